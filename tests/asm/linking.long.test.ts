import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { armor, mustRun, needTools, ROOT, run, scratch } from "../support/run.ts";
import { exclusiveLoops, readDisassembly, unorderedPairs } from "./oracle.ts";
import { fenceText } from "./support.ts";

function needX86(context, ...tools) {
  needTools(context, "gcc", ...tools);
  if (process.arch !== "x64") context.skip("needs an x86-64 machine");
}

test.for(["-O0", "-O2"])("LoongArch code from clang %s is fenced, and computes the same", (level, context) => {
  needTools(context, "clang-19", "ld.lld-19", "llvm-objdump-19", "qemu-loongarch64");
  // QEMU 7 has no vector unit.
  const flags = ["--target=loongarch64-linux-gnu", "-mno-lsx"];
  const input = mustRun("clang-19", [...flags, level, "-S", join(ROOT, "tests/asm/freestanding.c"), "-o", "-"]);
  const { text, warnings } = fenceText(input, "x86", "loongarch", { orderReadOnly: true });
  expect(warnings).toEqual([]);
  const cwd = scratch({ "plain.s": input, "fenced.s": text });
  const [plain, fenced] = ["plain", "fenced"].map((name) => {
    mustRun("clang-19", [...flags, "-c", `${name}.s`], { cwd });
    mustRun("ld.lld-19", ["-e", "t_start", `${name}.o`, "-o", name], { cwd });
    const listing = mustRun("llvm-objdump-19", ["-d", "--no-show-raw-insn", name], { cwd });
    // llvm-objdump gives a branch's distance, and then its target as an offset from a symbol.
    const starts = new Map([...listing.matchAll(/^0*(\w+) <(.*)>:$/gm)].map(([, at, own]) => [own, Number(`0x${at}`)]));
    const absolute = listing.replace(/-?\d+ <([^+>]*)(?:\+(\w+))?>$/gm, (_, own, offset = 0) => {
      return `${(starts.get(own) + Number(offset)).toString(16)} <${own}>`;
    });
    const output = mustRun("qemu-loongarch64", [name], { cwd, encoding: "hex" });
    return { output, code: readDisassembly(absolute, "loongarch") };
  });
  expect(plain.output).toHaveLength(16);
  expect(fenced.output).toBe(plain.output);
  expect(unorderedPairs(plain.code, "x86", "loongarch").length).toBeGreaterThan(10);
  expect(unorderedPairs(fenced.code, "x86", "loongarch")).toEqual([]);
  expect(exclusiveLoops(fenced.code).flatMap((loop) => loop.filter(({ orders }) => orders))).toEqual([]);
});

test("a program with split stacks links with gold, and runs through many segments", (context) => {
  needX86(context, "ld.gold");
  const source = `#include <stdio.h>
    __attribute__((noinline)) long large(long n) { volatile long a[900]; a[n % 900] = n; return a[n % 900]; }
    __attribute__((noinline)) long down(long n) { volatile long own = large(n); return n ? down(n - 1) + own : 0; }
    int main(void) { printf("%ld", down(400000)); }`;
  const input = mustRun("gcc", ["-O2", "-fsplit-stack", "-S", "-x", "c", "-", "-o", "-"], { input: source });
  const cwd = scratch({ "fenced.s": fenceText(input, "sc", "x86").text });
  mustRun("gcc", ["-fsplit-stack", "-fuse-ld=gold", "fenced.s", "-o", "program"], { cwd });
  expect(mustRun(join(cwd, "program"), [])).toBe(`${(400_000 * 400_001) / 2}`);
});

test("the locked fence leaves flags and the whole red zone alone, and a stack pointer that holds data", (context) => {
  needX86(context);
  const code = `.globl main
    main: movq $7, -128(%rsp); movq $1, -8(%rsp); xorl %eax, %eax; stc
      movq %rax, cell(%rip); movq -128(%rsp), %rcx; adcq -8(%rsp), %rcx
      movq %rsp, %rdx; movq $3, %rsp; movq %rsp, cell(%rip); addq cell(%rip), %rcx; movq %rdx, %rsp
      movl %ecx, %eax; ret
    .lcomm cell, 8\n.section .note.GNU-stack\n`;
  const { text, substituted, inserted } = fenceText(code, "sc", "x86");
  expect([substituted, inserted]).toEqual([1, { mfence: 2 }]);
  const cwd = scratch({ "fenced.s": text });
  mustRun("gcc", ["fenced.s", "-o", "program"], { cwd });
  expect(run(join(cwd, "program"), []).status).toBe(7 + 1 + 1 + 3);
});

test("one run of callgrind serves fence and survey, and is refused once the code has changed", (context) => {
  needX86(context, "valgrind", "objdump");
  const code = `.globl main\n.type main, @function
    main: movl $1000, %ecx
    1: movl %ecx, cell(%rip)
      cmpl $500, %ecx
      jne 3f
    2: movl cell(%rip), %eax
    3: decl %ecx
      jnz 1b
      xorl %eax, %eax
      ret
    .lcomm cell, 8\n.section .note.GNU-stack\n`;
  const cwd = scratch({ "hot.s": code, "moved/hot.s": code.replace("main: ", "main:\nnop\n") });
  mustRun("gcc", ["-g", "hot.s", "-o", "hot"], { cwd });
  mustRun("gcc", ["moved/hot.s", "-o", "moved/hot"], { cwd });
  mustRun("valgrind", ["--tool=callgrind", "--dump-instr=yes", "--callgrind-out-file=run.out", "./hot"], { cwd });
  const profiled = (...args) => armor([...args, "--profile", "run.out"], { cwd });

  expect(profiled("fence", "hot.s", "--as", "sc", "--on", "x86", "-o", "out.s").stderr).toBe("");
  expect(readFileSync(join(cwd, "out.s"), "utf8")).toMatch(/jne 3f\n(?:\tlock.*\n +2:| +2: lock)/);
  const { functions } = JSON.parse(profiled("survey", "hot", "--on", "aarch64", "--json").stdout);
  // A thousand stores, one load, and the return's load.
  expect(functions.find(({ name }) => name === "main").schemes.qemu.executed.fences).toBe(1002);
  for (const args of [
    ["fence", "moved/hot.s", "--as", "sc", "--on", "x86"],
    ["survey", "moved/hot", "--on", "aarch64"],
  ]) {
    expect(profiled(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/run.out: .*other code/) });
  }
});
