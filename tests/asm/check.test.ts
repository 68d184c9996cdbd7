import fc from "fast-check";
import { expect, test } from "vitest";
import { checkAssembly } from "../../src/asm/check.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { FENCE_LINE, fenceText } from "./support.ts";

function faultyLines(code, up, down, options) {
  const text = `${code.replaceAll(" | ", "\n")}\n`;
  return checkAssembly(text, getModel(up), getModel(down), options).map(({ line }) => line);
}

test("acquire and release forms count for what they are", () => {
  const around = (code) => faultyLines(`dmb ish | ${code} | dmb ish | ret`, "x86", "aarch64");
  expect(around("ldapr x0, [x1] | ldapr x0, [x2] | stlr x0, [x3] | stlr x0, [x4]")).toEqual([]);
  expect(around("ldr x0, [x1] | ldapr x0, [x2]")).toEqual([3]);
  expect(around("stlr x0, [x1] | str q0, [x2]")).toEqual([3]);
  const loop = (store) =>
    `ldr x0, [x2] | dmb ishld | str x0, [x1] | dmb ish | 1: ldaxr w0, [x1] | ${store} | cbnz w2, 1b`;
  expect(around(loop("stlxr w2, w0, [x1]"))).toEqual([]);
  expect(around(`${loop("stlxr w2, w0, [x1]")} | ldr x0, [x3]`)).toEqual([9]);
});

test("a back edge is followed, and a locked instruction does not order a weak store", () => {
  expect(faultyLines("mfence | 1: movl y, %eax | movl $1, x | jne 1b | mfence | ret", "sc", "x86")).toEqual([2]);
  expect(
    faultyLines("mfence | movnti %eax, x | lock notb -136(%rsp) | movl $1, y | mfence | ret", "sc", "x86"),
  ).not.toEqual([]);
});

const STATEMENTS = {
  x86: "movl $1, x | movl y, %eax | incl x | pushq %rax | lock incl x | movnti %eax, x | rep movsb | call g | ret | mfence | frob | jmp g | jne @ | jmp @ | nop | nop",
  aarch64:
    "str x0, [x1] | ldr x0, [x1] | ldr x0, [sp] | ldadd w0, w1, [x2] | stadd w0, [x2] | ldar x0, [x1] | dmb ishld | bl g | ret" +
    " | 9: ldxr w0, [x1]\ncbz w0, @\nstxr w2, w0, [x1]\ncbnz w2, 9b | cbz x0, @ | b @ | .inst 0xb9000020 | nop",
};

/** Two functions of random statements, with jumps among their labels. */
function programs(on) {
  const statement = fc.tuple(fc.constantFrom(...STATEMENTS[on].split(" | ")), fc.nat(3));
  const part = fc.array(statement, { minLength: 1, maxLength: 3 });
  return fc.array(part, { minLength: 4, maxLength: 4 }).map((parts) => {
    const lines = parts.flatMap((own, i) => [
      ...(i % 2 === 0 ? [`.globl f${i}`, `f${i}:`] : []),
      `.L${i}:`,
      ...own.map(([text, label]) => text.replace("@", `.L${label}`)),
    ]);
    return `${lines.join("\n")}\n${"nop\n".repeat(8)}ret\n`;
  });
}

// `fence` throws where the checker rejects its output.
test.for([
  ["sc", "x86"],
  ["x86", "aarch64"],
])("random %s code on %s passes the checker under every option", ([up, on]) => {
  const scope = fc.constantFrom([], ["all"], ["f0"], ["f2"]);
  const options = fc.record({ raceFree: scope, privateStack: scope, objective: fc.constantFrom("time", "size") });
  fc.assert(
    fc.property(programs(on), options, (input, own) => {
      expect(faultyLines(fenceText(input, up, on, own).text, up, on, own)).toEqual([]);
    }),
    { numRuns: Number(process.env.RUNS ?? 25) },
  );
});

test("without any one of its fences, random code is rejected", () => {
  fc.assert(
    fc.property(programs("x86"), (code) => {
      // Weak accesses get their fences by rule, and not by need.
      const lines = fenceText(code.replace(/movnti|frob/g, "nop #"), "sc", "x86").text.split("\n");
      for (const [index, line] of lines.entries()) {
        if (FENCE_LINE.test(line))
          expect(faultyLines(lines.toSpliced(index, 1).join("\n"), "sc", "x86")).not.toEqual([]);
      }
    }),
    { numRuns: Number(process.env.RUNS ?? 25) },
  );
});
