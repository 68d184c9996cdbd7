import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Disassembly } from "../../src/asm/survey/disassembly.ts";
import { survey } from "../../src/asm/survey/survey.ts";
import { rivalsOn } from "../../src/cli/rivals.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { getProfile } from "../../src/synth/costs.ts";
import { armor, mustRun, needTools, ROOT, scratch } from "../support/run.ts";

const [LOAD, STORE] = ["mov    (%rdi),%eax", "mov    %eax,(%rdi)"];

/** Surveys functions of one-byte instructions, which start at 0x100, 0x200 and so on. */
function surveyed(functions, on = "aarch64", options = {}) {
  const text = Object.entries(functions).flatMap(([name, lines], index) => {
    const start = 0x100 * (index + 1);
    return [
      "",
      `${start.toString(16)} <${name}>:`,
      ...lines.map((line, i) => `  ${(start + i).toString(16)}:\t${line}`),
    ];
  });
  const code = new Disassembly();
  // In pieces that end within lines, as a pipe gives them.
  for (const piece of `${text.join("\n")}\n`.match(/[\s\S]{1,7}/g)) code.feed(piece);
  const downstream = getModel(on);
  return survey(code, [], downstream, { costs: getProfile(), rivals: rivalsOn(downstream, undefined), ...options });
}

function counts(result) {
  return Object.fromEntries(result.functions.map(({ name, accesses, fences }) => [name, `${fences} for ${accesses}`]));
}

test("a load after a store needs no fence, and a return pays for its own load", () => {
  const result = surveyed({ f: [STORE, LOAD, STORE, "lea    0x8(%rdi),%rax", "ret"] });
  // st ld [dmb ish] st ld [dmb ish]
  expect(result.schemes.map(({ name, fences, ordered, cost }) => [name, fences, ordered, cost])).toEqual([
    ["armor", 2, 0, 40],
    ["armor-ordered", expect.any(Number), expect.any(Number), expect.any(Number)],
    ["paper", 2, 0, 40],
    ["qemu", 4, 0, 56],
    ["risotto", 4, 0, 36],
    ["fex", 0, 4, 22],
  ]);
  expect(result.schemes[1].cost).toBeLessThan(40);
  expect(result).toMatchObject({ accesses: 4, fences: 2, instructions: 5 });
});

test("direct calls and jumps pay nothing and their targets assume everything; indirect ones pay everything", () => {
  const result = surveyed({
    caller: ["call   200 <callee>", STORE, "jmp    301 <shared+0x1>"],
    callee: [LOAD, "ud2"],
    shared: [STORE, LOAD, "ud2"],
    indirect: ["call   *%rax", STORE, "jmp    *%rax", LOAD, "ud2"],
    kernel: [STORE, "syscall", LOAD, "ud2"],
    barrier: ["mfence", LOAD, "ud2"],
  });
  expect(counts(result)).toEqual({
    caller: "0 for 2",
    callee: "1 for 1",
    shared: "1 for 2",
    indirect: "2 for 3",
    kernel: "2 for 2",
    barrier: "1 for 1",
  });
});

test("one fence before a branch serves both ways, and a loop fences its own accesses", () => {
  const result = surveyed({
    fork: [LOAD, "je     104 <fork+0x4>", LOAD, "ud2", STORE, "ud2"],
    loop: [STORE, "jne    200 <loop>", "ud2"],
    update: ["addl   $0x1,0x10(%rip)        # 900 <n>", "ud2"],
  });
  expect(counts(result)).toEqual({ fork: "1 for 3", loop: "1 for 1", update: "0 for 2" });
});

test("instructions that differ in numbers alone are alike, and no others are", () => {
  // The first two have the same hash.
  const odd = ["nop", "nn\xf3", "nop", "movl   $0x1,0x10(%rax)", "movl   $0xfe,0x8(%rax)", "movl   $0xfe,%eax"];
  const code = new Disassembly();
  code.feed([...odd, "bnd jmp 0x1f0", "jne,pt add <f>"].map((line, i) => `  ${i}:\t${line}\n`).join(""));
  expect(code.effects.map(({ control, accesses }) => control ?? accesses[0].operation).join(" ")).toBe(
    "unknown st st jump jump",
  );
  expect(code.targets.slice(-2)).toEqual([0x1f0, 0xadd]);
});

test("a scheme that is missing or unsound is marked", () => {
  const notes = Object.fromEntries(surveyed({ f: [LOAD, "ret"] }, "power").schemes.map((own) => [own.name, own]));
  expect(notes.qemu).toMatchObject({ fences: 2, note: expect.stringContaining("unsound") });
  expect(notes.fex).toEqual({ name: "fex", note: "no scheme is known for power" });
});

test("nothing is needed where the target is as strong", () => {
  expect(surveyed({ f: ["call   100 <f>", STORE, "syscall", "lock incl (%rax)", "ret"] }, "x86").fences).toBe(0);
});

test("an unknown instruction is fenced on both sides, and counted", () => {
  const result = surveyed({ f: [STORE, "(bad)", LOAD, "ud2"] });
  expect(result).toMatchObject({ fences: 2, unknown: { "(bad)": 1 } });
});

test("assumptions hold by function or by address, for every scheme, and are stated", () => {
  const body = ["push   %rbp", "mov    %rsp,%rbp", "mov    %eax,-0x4(%rbp)", STORE, STORE, STORE, "ud2"];
  const functions = { a: body, b: body, c: body };
  const result = surveyed(functions, "aarch64", { privateStack: ["a"], raceFree: ["0x200-0x205"] });
  // In b, the last store is still ordered after the race-free ones.
  expect(counts(result)).toEqual({ a: "2 for 5", b: "1 for 5", c: "4 for 5" });
  expect(result.functions.map(({ exempt, schemes }) => [exempt, schemes.qemu.fences])).toEqual([
    [2, 3],
    [4, 1],
    [0, 5],
  ]);
  expect(result.assumptions.slice(-2).join(" ")).toMatch(/In a, no other thread.*In 0x200-0x205, plain accesses/);
  expect(() => surveyed(functions, "aarch64", { raceFree: ["0x900-0xa00"] })).toThrow(/no code in/);
});

test("a stripped program has the functions and the counts of the whole one", (context) => {
  needTools(context, "x86_64-linux-gnu-gcc", "x86_64-linux-gnu-strip", "objdump");
  const cwd = scratch();
  const source = join(ROOT, "examples/dekker/dekker.c");
  mustRun("x86_64-linux-gnu-gcc", ["-O1", "-c", source, "-o", "object"], { cwd });
  mustRun("x86_64-linux-gnu-gcc", ["-pthread", "-nostartfiles", "-e", "main", "object", "-o", "whole"], { cwd });
  mustRun("x86_64-linux-gnu-strip", ["whole", "-o", "stripped"], { cwd });
  const run = (file, input) => JSON.parse(armor(["survey", file, "--on", "riscv", "--json"], { cwd, input }).stdout);
  const [object, whole, stripped] = [run("object"), run("whole"), run("-", readFileSync(join(cwd, "stripped")))];
  const withoutNames = ({ functions }) => functions.map(({ name, ...rest }) => rest);
  expect(withoutNames(stripped)).toEqual(withoutNames(whole));

  const [linked, unlinked] = [whole, object].map(({ functions }) => functions.find(({ name }) => name === "count"));
  expect(linked.accesses).toBeGreaterThan(10);
  expect(unlinked.accesses).toBe(linked.accesses);
});
