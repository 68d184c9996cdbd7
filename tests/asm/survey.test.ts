import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { Disassembly } from "../../src/asm/survey/disassembly.ts";
import { BinaryLowering } from "../../src/asm/survey/lowering.ts";
import { survey } from "../../src/asm/survey/survey.ts";
import { rivalsOn } from "../../src/cli/rivals.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { getProfile } from "../../src/synth/costs.ts";
import { armor, mustRun, needTools, ROOT, scratch } from "../support/run.ts";

const layout = { unwound: [], readOnly: [[0x800, 0x900]] };
const [LOAD, STORE] = ["mov    (%rdi),%eax", "mov    %eax,(%rdi)"];

/** Functions of one-byte instructions, which start at 0x100, 0x200 and so on. */
function disassembled(functions) {
  const text = Object.entries(functions).flatMap(([name, lines], index) => {
    const start = 0x100 * (index + 1);
    return [
      "",
      `${start.toString(16)} <${name}>:`,
      ...lines.map((line, i) => `  ${(start + i).toString(16)}:\t${line}`),
    ];
  });
  const code = new Disassembly(layout);
  // In pieces that end within lines, as a pipe gives them.
  for (const piece of `${text.join("\n")}\n`.match(/[\s\S]{1,7}/g)) code.feed(piece);
  return code;
}

function surveyed(functions, on = "aarch64", options = {}) {
  const downstream = getModel(on);
  return survey(disassembled(functions), downstream, {
    costs: getProfile(),
    rivals: rivalsOn(downstream, undefined),
    ...options,
  });
}

function row(result, name) {
  const { fences, ordered, cost } = result.schemes.find((scheme) => scheme.name === name);
  return [fences, ordered, cost];
}

/** Each function's blocks: the entry and operations of each, with ` | ` between them. */
function lowered(functions, options = {}) {
  const lowering = new BinaryLowering(disassembled(functions), options);
  const show = (operation) => operation.transfer ?? (operation.repeated ? `(${operation.repeated})*` : operation);
  return Object.fromEntries(
    lowering.functions.map((own) => {
      const blocks = [];
      lowering.lower(own, blocks);
      const texts = blocks.map(({ entry, operations }) => [...(entry ? [`${entry}:`] : []), ...operations.map(show)]);
      return [own.name, texts.map((words) => words.join(" ")).join(" | ")];
    }),
  );
}

test("each way between functions keeps to the convention", () => {
  expect(
    lowered({
      caller: ["call   200 <callee>", "call   *%rax", "jne    301 <shared+0x1>", STORE, "jmp    200 <callee>"],
      callee: [LOAD, "ret"],
      shared: [STORE, LOAD, "ud2"],
      switching: ["jmp    *%rax", LOAD, "ud2"],
      unannounced: ["ret", LOAD, "ud2"],
      linked: ["jmp    *0x10(%rip)        # 800 <f@GOT>"],
      pointer: ["jmp    *0x10(%rip)        # 900 <hook>"],
      unresolved: ["jmp    0 <x>\t1: R_X86_64_PC32\t.text+0x4"],
      kernel: [STORE, "syscall", "mfence", "(bad)", LOAD],
    }),
  ).toEqual({
    caller: "anywhere: st call st call | call | st call",
    callee: "anywhere: ld ld return",
    shared: "anywhere: st | anywhere: ld call",
    switching: "anywhere: flush jump | start: ld call",
    unannounced: "anywhere: ld return | anywhere: ld call",
    linked: "anywhere: call",
    pointer: "anywhere: ld flush jump",
    unresolved: "anywhere: flush jump",
    kernel: "anywhere: st syscall mfence foreign-call ld | call",
  });
});

test("vector, x87 and string accesses have no acquire or release form, for us or for a rival", () => {
  const f = ["vmovdqu (%rsi),%ymm0", "movsd  %xmm0,(%rdi)", "fldt   (%rsi)", "rep movsb %ds:(%rsi),%es:(%rdi)", "ud2"];
  expect(lowered({ f }).f).toBe("anywhere: ld.plain st.plain ld.plain (ld,st)* call");
  const result = surveyed({ f });
  for (const name of ["armor-ordered", "fex"]) {
    expect(row(result, name)[0]).toBeGreaterThan(1);
    expect(row(result, name)[1]).toBe(0);
  }
  expect(row(result, "fex-default")).toEqual([0, 0, 0]);
});

test("a load from read-only addresses is not ordered, unless that is asked for", () => {
  const at = (address) => `mov    0x10(%rip),%eax        # ${address} <x>`;
  const f = [at("7ff"), at("800"), at("8ff"), at("900"), "addl   $0x1,0x10(%rip)        # 800 <x>", "ud2"];
  expect(lowered({ f }).f).toBe("anywhere: ld ld ld st.same call");
  const [usual, strict] = [{}, { orderReadOnly: true }].map((options) => surveyed({ f }, "aarch64", options));
  expect([usual.readOnly, row(usual, "qemu")[0], strict.readOnly, row(strict, "qemu")[0]]).toEqual([2, 4, 0, 6]);
  expect([usual, strict].map(({ assumptions }) => /Read-only/.test(assumptions))).toEqual([true, false]);
});

test("a rival's neighbouring fences are merged within a block, at the lower count and the lower cost", () => {
  const [pair, parted] = [
    [LOAD, STORE, "ud2"],
    [LOAD, "jne    100 <f>", STORE, "ud2"],
  ];
  // `dmb ishld; dmb ishst` costs 18, and the one fence that would do costs 20.
  expect(row(surveyed({ f: pair }), "risotto")).toEqual([1, 0, 18]);
  expect(row(surveyed({ f: parted }), "risotto")).toEqual([2, 0, 18]);
  // `fence r,rw; fence rw,w` is `fence.tso`.
  expect(row(surveyed({ f: pair }, "riscv"), "arancini")).toEqual([1, 0, 14]);
  // An exempt access keeps no two fences apart.
  const spilling = [LOAD, "push   %rax", STORE, "ud2"];
  expect(row(surveyed({ f: spilling }, "aarch64", { privateStack: ["all"] }), "risotto")[0]).toBe(1);
});

test("FEX at its defaults is marked, and skips the stack but not an atomic on it", () => {
  const result = surveyed({ f: ["push   %rax", LOAD, "lock incl (%rsp)", "ret"] });
  expect([row(result, "fex")[1], row(result, "fex-default")[1]]).toEqual([4, 2]);
  expect(result.schemes.at(-1).note).toMatch(/unsound: stack, vector/);
});

test("the objective chooses between two cheap fences and one dear one", () => {
  const f = [...Array(10).fill([STORE, LOAD]).flat(), "ud2"];
  const [time, size] = ["time", "size"].map((objective) => row(surveyed({ f }, "aarch64", { objective }), "armor"));
  expect(size[0]).toBeLessThanOrEqual(11);
  expect(time[0]).toBeGreaterThan(size[0]);
  expect(time[2]).toBeLessThan(size[2]);
});

test("instructions that differ in numbers alone are alike, and no others are", () => {
  // The first two have the same hash.
  const odd = ["nop", "nn\xf3", "nop", "movl   $0x1,0x10(%rax)", "movl   $0xfe,0x8(%rax)", "movl   $0xfe,%eax"];
  const code = new Disassembly(layout);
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
  const [known, unknown] = ["nop", "(bad)"].map((middle) => surveyed({ f: [STORE, middle, LOAD, "ud2"] }, "riscv"));
  expect(unknown.fences).toBe(known.fences + 2);
  expect(unknown.unknown).toEqual({ "(bad)": 1 });
});

test("assumptions hold by function or by address, for every scheme, and are stated", () => {
  const body = ["push   %rbp", "mov    %rsp,%rbp", "mov    %eax,-0x4(%rbp)", STORE, STORE, STORE, "ud2"];
  const functions = { a: body, b: body, c: body };
  const result = surveyed(functions, "aarch64", { privateStack: ["a"], raceFree: ["0x200-0x205"] });
  // In b, the last store is still ordered after the race-free ones.
  expect(lowered(functions, { privateStack: ["a"], raceFree: ["0x200-0x205"] })).toEqual({
    a: "anywhere: st st st call",
    b: "anywhere: flush flush flush flush | foreign: st call",
    c: "anywhere: st st st st st call",
  });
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

test("read-only data is what the file says: constants, and the GOT under RELRO alone", (context) => {
  needTools(context, "x86_64-linux-gnu-gcc", "objdump");
  const cwd = scratch({
    "f.s": `.globl f\nf: movl constant(%rip), %eax; movl variable(%rip), %eax; movq outside@GOTPCREL(%rip), %rax; ret
      .section .rodata\nconstant: .long 1\n.data\nvariable: .long 1\n.section .note.GNU-stack\n`,
  });
  const readOnly = (...flags) => {
    mustRun("x86_64-linux-gnu-gcc", ["-nostdlib", ...flags, "f.s", "-o", "f"], { cwd });
    return JSON.parse(armor(["survey", "f", "--on", "aarch64", "--json"], { cwd }).stdout).readOnly;
  };
  expect([readOnly("-shared", "-Wl,-z,relro"), readOnly("-shared", "-Wl,-z,norelro"), readOnly("-c")]).toEqual([
    2, 1, 2,
  ]);
});

test("the paper's machine is charged at a function's entry for whatever its caller left", () => {
  expect(row(surveyed({ f: [STORE, "ud2"] }), "paper")[0]).toBe(1);
});
