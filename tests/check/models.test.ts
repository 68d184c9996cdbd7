import { expect, test } from "vitest";
import { explain, explanationLines } from "../../src/check/explain.ts";
import { shippedAxioms } from "../../src/check/models/index.ts";
import { isReachable, outcomesOf } from "../../src/check/outcomes.ts";
import { readLitmus } from "../../src/litmus/read.ts";
import { codeText, shapeText } from "./shapes.ts";
import { CORNERS, VERDICTS } from "./verdicts.ts";

test.each(VERDICTS)(
  "under $model, $dialect $shape with $links is $verdict",
  ({ dialect, model, shape, verdict, links }) => {
    const litmus = readLitmus(shapeText(dialect, shape, links));
    const options = { model: shippedAxioms(model) };
    expect(outcomesOf(litmus, options).observation).toBe(verdict === "allowed" ? "Sometimes" : "Never");
    expect(explain(litmus, options).violation === undefined).toBe(verdict === "allowed");

    // The same again, behind so many other stores that relations take several words.
    const padding = Array.from({ length: 40 }, (_, index) => ({
      kind: "store",
      source: 1n,
      address: { base: `pad${index}` },
      size: 4,
      order: "plain",
    }));
    const padded = { ...litmus, threads: litmus.threads.with(0, [...padding, ...litmus.threads[0]]) };
    expect(isReachable(padded, options)).toBe(verdict === "allowed");
  },
);

test.each(CORNERS)("$dialect: $what", ({ text, allowed }) => {
  expect(outcomesOf(readLitmus(text)).ok).toBe(allowed);
  expect(isReachable(readLitmus(text))).toBe(allowed);
});

test("an x86 exchange reads the write just before its own", () => {
  const text = "X86 T\n{}\nP0 | P1;\nMOV [x],$1 | XCHG [x],EAX;\nexists (1:EAX=1 /\\ x=1)";
  expect(outcomesOf(readLitmus(text)).states).toEqual([
    ["0", "1"],
    ["1", "0"],
  ]);
});

test.each([
  ["power", "X86_64", "mfence"],
  ["x86", "PPC", "lwsync"],
  ["riscv", "AArch64", "DMB ISH"],
  ["armv7", "AArch64", "SWP W0,W2,[X1]"],
  ["aarch64", "RISCV", "fence rw,rw"],
])("%s refuses %s's %s", (name, dialect, instruction) => {
  const litmus = readLitmus(`${dialect} T\n{}\nP0;\n${instruction};`, "f");
  expect(() => outcomesOf(litmus, { model: shippedAxioms(name) })).toThrow(
    `f:4: the model ${name} gives no meaning to "${instruction}"; these do: `,
  );
});

test.each([
  [
    shapeText("X86_64", "SB", ["mfence", "mfence"]),
    '"total-store-order" by the cycle a -mfence-> c -fr-> d -mfence-> f -fr-> a',
  ],
  [
    shapeText("PPC", "WRC", ["lwsync", "addr"]),
    '"observation" by the cycle a -rf-> b -lwsync-> d -rf-> e -addr-> f -fr-> a',
  ],
  [
    shapeText("RISCV", "LB", ["data", "ctrl"]),
    '"global-memory-order" by the cycle a -data-> b -rf-> c -ctrl-> d -rf-> a',
  ],
  [shapeText("AArch64", "CoRR", ["po"]), '"coherence" by the cycle a -rf-> b -po-loc-> c -fr-> a'],
  [
    "X86 T\n{}\nP0 | P1;\nLOCK INC [x] | MOV [x],$5;\nexists x=1",
    '"atomicity" by the cycle a -fr-> c -co-> b -rmw^-1-> a',
  ],
  ["X86 T\n{}\nP0;\nMOV [x],$5;\nexists x=1", "no execution computes these values"],
  ["X86 T\n{}\nP0;\nMOV [x],$5;\nforall x=1", "x86 allows not ([x]=1). A witness:"],
])("an explanation names the axiom and its cycle (%#)", (text, line) => {
  expect(explanationLines(explain(readLitmus(text))).join("\n")).toContain(line);
});

const storeBuffering = (first, second) =>
  readLitmus(`RISCV T\n{ 0:x8=x; 0:x9=y; 1:x8=y; 1:x9=x; z=5; 0:x7=z; 1:x7=z; }
${codeText([0, 1].map(() => `li x1,1;${first};${second}`.split(";")))}\nexists 0:x2=0 /\\ 1:x2=0`);

test("the variant rcpc weakens the annotations of loads and stores only", () => {
  const options = { model: shippedAxioms("riscv", ["rcpc"]) };
  expect(isReachable(storeBuffering("sw.rl x1,0(x8)", "lw.aq x2,0(x9)"), options)).toBe(true);
  expect(isReachable(storeBuffering("amoswap.w.rl x0,x1,(x8)", "lr.w.aq x2,(x9)"), options)).toBe(false);
});

test.each([
  [5, false],
  [4, true],
])("an amocas that expects %i of 5 lets a store pass it: %s", (expected, passes) => {
  const cas = `sw x1,0(x8);li x3,${expected};li x4,5;amocas.w.aqrl x3,x4,(x7)`;
  expect(isReachable(storeBuffering(cas, "lw x2,0(x9)"))).toBe(passes);
});

test.each([
  ["AArch64", "uint32_t b=0x100; 0:X1=b", "STRB W0,[X1]", '"b" has 4 bytes and is accessed as 1'],
  ["AArch64", "int64_t b=-1; 0:X1=b", "LDR W0,[X1]", '"b" has 8 bytes and is accessed as 4'],
  ["X86_64", "uint64_t b=0x100000000", "movl $1,(b)", '"b" has 8 bytes and is accessed as 4'],
  ["RISCV", "0:x1=b; 0:x2=0x101", "sb x2,0(x1)", '"b" has 4 bytes and is accessed as 1'],
])("%s: with %s, %s is a mixed size", (dialect, initial, code, reason) => {
  const litmus = readLitmus(`${dialect} T\n{ ${initial} }\nP0;\n${code};\nexists b=1`, "f");
  expect(() => outcomesOf(litmus)).toThrow(`f:4: not modelled: mixed sizes, as ${reason}`);
});

test("a narrow access is run where the bytes that it misses stay zero", () => {
  const litmus = readLitmus("AArch64 T\n{ uint64_t b=7; 0:X1=b; 0:X0=0x1ff }\nP0;\nSTRB W0,[X1];\nexists b=255");
  expect(outcomesOf(litmus).states).toEqual([["255"]]);
});

test("retry loops around a compare-and-swap stay within the limit, and a lower limit names --unroll", () => {
  const increment = (label) =>
    `LDR W1,[X9];${label}:;MOV W2,W1;ADD W3,W1,#1;CAS W1,W3,[X9];CMP W2,W1;B.NE ${label}`.split(";");
  const litmus = readLitmus(
    `AArch64 T\n{ 0:X9=n; 1:X9=n; }\n${codeText([increment("A"), increment("B")])}\nforall n=2`,
  );
  expect(outcomesOf(litmus, { limit: 20_000 }).states).toEqual([["2"]]);
  expect(() => outcomesOf(litmus, { limit: 50 })).toThrow("or shorten its loops with --unroll 1");
});
