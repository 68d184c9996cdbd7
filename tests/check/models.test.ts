import { expect, test } from "vitest";
import { explain, explanationLines } from "../../src/check/explain.ts";
import { shippedAxioms } from "../../src/check/models/index.ts";
import { isReachable, outcomesOf } from "../../src/check/outcomes.ts";
import { readLitmus } from "../../src/litmus/read.ts";
import { shapeText } from "./shapes.ts";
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
