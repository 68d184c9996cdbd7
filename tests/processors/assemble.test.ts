import { expect, test } from "vitest";
import { getModel } from "../../src/model/catalogue.ts";
import { PROCESSORS } from "../../src/processors/index.ts";
import { needTools, run } from "../support/run.ts";

/** For each processor, the assembler's options and every shape of operands that one of its mnemonics may take. */
const ASSEMBLERS = {
  "x86-64": [["-triple=x86_64"], ["%eax, (%rdi)"]],
  AArch64: [
    ["-triple=aarch64", "-mattr=+lse,+rcpc"],
    ["x0, [x1]", "x0, x2, [x1]", "w0, x2, [x1]", "x0, x1, x2", "x0, x1", "x0, .", "."],
  ],
  "RISC-V": [
    ["-triple=riscv64", "-mattr=+a,+experimental-zacas,+experimental-zalasr"],
    ["a0, (a1)", "a0, a2, (a1)", "a0, a1, .", "a0, ."],
  ],
  Power: [["-triple=powerpc64le"], ["3, 0(4)", "3, 4, 5", "3, 4", "."]],
  ARMv7: [["-triple=armv7"], ["r0, [r1]", "r0, r2, [r1]", "r0, r1", "."]],
  LoongArch: [["-triple=loongarch64"], ["$a0, $a1, 0", "$a0, $a1, $a2", "$a0, 0"]],
};

/** Those of the instructions that assemble with none of the operands. A fence is whole as it stands. */
function refused({ name }, accesses, fences) {
  const [options, shapes] = ASSEMBLERS[name];
  const lines = [
    ...accesses.flatMap((mnemonic) => shapes.map((operands) => [mnemonic, `${mnemonic} ${operands}`])),
    ...fences.map((fence) => [fence, fence]),
  ];
  const { stderr } = run("llvm-mc-19", options, { input: lines.map(([, line]) => `${line}\n`).join("") });
  const failed = new Set([...stderr.matchAll(/^<stdin>:(\d+):\d+: error/gm)].map(([, line]) => line - 1));
  const assembles = (text) => lines.some(([own], index) => own === text && !failed.has(index));
  return [...accesses, ...fences].filter((text) => !assembles(text));
}

test.for(PROCESSORS)("the asm of every operation of $name assembles", (processor, context) => {
  needTools(context, "llvm-mc-19");
  for (const { accesses, fences } of processor.models.map((name) => getModel(name))) {
    expect([...accesses, ...fences].filter(({ asm, only }) => !asm && only !== "upstream")).toEqual([]);
    const mnemonics = new Set(accesses.flatMap(({ asm }) => asm?.split("; ") ?? []));
    const whole = fences.map(({ asm }) => asm);
    expect(refused(processor, [...mnemonics, "amoOP"], whole)).toEqual(["amoOP"]);
  }
});
