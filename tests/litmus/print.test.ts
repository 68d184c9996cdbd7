import fc from "fast-check";
import { expect, test } from "vitest";
import { printLitmus } from "../../src/litmus/print.ts";
import { readLitmus } from "../../src/litmus/read.ts";
import { herdAccepts, printInstruction, readInstruction } from "../../src/litmus/spelling.ts";
import { DIALECTS } from "../../src/processors/dialects.ts";
import { instructionOf, testIn } from "./arbitrary.ts";

const NAMES = Object.keys(DIALECTS);

test.each(NAMES)("a printed %s test reads back the same", (name) => {
  fc.assert(
    fc.property(testIn(name), (original) => {
      const { source: _, ...readBack } = readLitmus(printLitmus(original));
      expect(readBack).toEqual(original);
    }),
  );
});

test.each(NAMES)("every row of %s prints what reads back the same", (name) => {
  const dialect = DIALECTS[name];
  for (const row of dialect.rows()) {
    for (const instruction of fc.sample(instructionOf(dialect, row), 3)) {
      const readBack = readInstruction(dialect, printInstruction(dialect, instruction), () => -1);
      expect(readBack).toEqual(instruction);
    }
  }
});

const load = { kind: "load", target: 1, address: { base: 2 }, size: 4, order: "plain" };
const cas = {
  kind: "cas",
  target: 0,
  expected: 0,
  source: 2,
  address: { base: "x" },
  size: 8,
  order: "both",
  setsFlags: true,
};

test.each([
  ["AArch64", { ...load, order: "acquire-pc" }, "LDAPR W1,[X2]"],
  ["AArch64", { ...load, address: { base: 2, index: 3, narrow: true } }, "LDR W1,[X2,W3,SXTW]"],
  ["AArch64", { kind: "fence", name: "dmb.ishld" }, "DMB ISHLD"],
  ["ARM", { kind: "fence", name: "dmb.st" }, "DMB ST"],
  ["PPC", { ...load, kind: "load-exclusive" }, "lwarx r1,r0,r2"],
  ["RISCV", { ...load, signed: true }, "lw x1,0(x2)"],
  ["RISCV", { kind: "fence", name: "fence.r.rw" }, "fence r,rw"],
  ["X86", load, "MOV EBX,[ECX]"],
  ["X86_64", cas, "lock cmpxchgq (x),%rcx"],
])("%s spells %o", (name, instruction, text) => {
  expect(printInstruction(DIALECTS[name], instruction)).toBe(text);
  expect(herdAccepts(DIALECTS[name], instruction)).toBe(true);
});

test.each([
  ["PPC", { ...load, order: "acquire" }],
  ["PPC", { ...load, address: { base: 2, index: 3, narrow: true } }],
  ["AArch64", { ...load, order: "acquire", address: { base: 2, offset: 4n } }],
  ["X86_64", { ...cas, expected: 1 }],
  ["RISCV", { kind: "fence", name: "mfence" }],
])("%s prints nothing weaker in place of %o", (dialect, instruction) => {
  const litmus = {
    dialect,
    name: "T",
    initial: [],
    threads: [[instruction]],
    quantifier: "exists",
    condition: { kind: "and", terms: [] },
  };
  expect(() => printLitmus(litmus)).toThrow(`${dialect} has no instruction for`);
});

test("an instruction that herd7 lacks is printed, and known as such", () => {
  const exclusive = { ...load, kind: "load-exclusive", size: 8 };
  expect(printInstruction(DIALECTS.PPC, exclusive)).toBe("ldarx r1,r0,r2");
  expect(herdAccepts(DIALECTS.PPC, exclusive)).toBe(false);
});
