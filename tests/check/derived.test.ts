import fc from "fast-check";
import { expect, test } from "vitest";
import { explain } from "../../src/check/explain.ts";
import { deriveModel } from "../../src/check/models/derived.ts";
import { shippedAxioms } from "../../src/check/models/index.ts";
import { isReachable, outcomesOf } from "../../src/check/outcomes.ts";
import { getModel, readLitmus, readModel, runLitmus } from "../../src/index.ts";
import { armor, ROOT } from "../support/run.ts";
import { asTest, programs } from "./machine.ts";
import { everyShape, shapeText } from "./shapes.ts";

function expectAgreement(name, litmus) {
  const [derived, written] = [deriveModel(getModel(name)), shippedAxioms(name)];
  expect(outcomesOf(litmus, { model: derived })).toEqual(outcomesOf(litmus, { model: written }));
}

// The tables of PSO and RMO have no access as strong as a locked instruction.
const UNLOCKED = ["copy", "fence", "storeIfSet"];

test.each([["sc"], ["tso"], ["x86"], ["ibm370"], ["pso", UNLOCKED], ["rmo", UNLOCKED]])(
  "the tables of %s mean what its definition does, on random programs",
  (name, kinds) => {
    fc.assert(
      fc.property(programs(kinds), (program) => expectAgreement(name, asTest(program))),
      { numRuns: 60 },
    );
  },
);

test.each([
  ["tso", "X86_64"],
  ["pso", "X86_64"],
  ["rmo", "RISCV"],
  ["power", "PPC"],
  ["armv7", "ARM"],
  ["aarch64", "AArch64"],
  ["riscv", "RISCV"],
])("the tables of %s mean what its definition does, on every shape in %s", (name, dialect) => {
  for (const text of everyShape(dialect)) expectAgreement(name, readLitmus(text));
});

function model(stores, ...ppo) {
  return readModel(`format: armor-model/1\nname: tso\nstores: ${stores}\nppo: |\n  ${ppo.join("\n  ")}\n`, "m.yaml");
}

/** All in order but store to load, with the given cells for another core's store before a store, and after one. */
const perObserver = (stores, a, b) =>
  model(
    "non-atomic",
    ". ld/same ld/diff BC:ld st BC:st",
    "ld X X - X -",
    "AC:ld - - - - -",
    `st L - - ${stores} ${b}`,
    `AC:st - - - ${a} -`,
  );

const MODELS = {
  "unordered stores": perObserver("-", "-", "-"),
  "per-observer stores": perObserver("N", "-", "-"),
  "A-cumulativity": perObserver("N", "N", "-"),
  "B-cumulativity": perObserver("N", "-", "N"),
  "stores that wait for all observers": perObserver("M", "-", "-"),
  "multi-copy stores": model("multi-copy", ". ld/same ld/diff st", "ld X X X", "st L - M"),
};

test.each([
  ["unordered stores", "MP WRC ISA2 R IRIW"],
  ["per-observer stores", "WRC ISA2 R IRIW"],
  ["A-cumulativity", "R IRIW"],
  ["B-cumulativity", "WRC R IRIW"],
  ["stores that wait for all observers", "WRC R IRIW"],
  ["multi-copy stores", "R"],
])("a user's model with %s allows %s", (name, shapes) => {
  const allowed = (shape) => runLitmus(readLitmus(shapeText("X86_64", shape, [])), { model: MODELS[name] }).ok;
  expect(["MP", "LB", "CoRR", "WRC", "ISA2", "R", "IRIW"].filter(allowed).join(" ")).toBe(shapes);
});

test("single-copy stores cannot be read early", () => {
  const text =
    "X86 T\n{}\nP0|P1;\nMOV [x],$1|MOV [y],$1;\nMOV EAX,[x]|MOV EAX,[y];\nMOV EBX,[y]|MOV EBX,[x];\nexists 0:EBX=0 /\\ 1:EBX=0";
  const ok = (stores, level) =>
    runLitmus(readLitmus(text), { model: model(stores, ". ld/same ld/diff st", "ld X X X", `st L - ${level}`) }).ok;
  expect([ok("multi-copy", "M"), ok("single-copy", "S")]).toEqual([true, false]);
});

test("an open cell orders nothing, unless it is taken at its most", () => {
  const open = model("multi-copy", ". ld/same ld/diff st", "ld X X X", "st L ? M");
  const sb = readLitmus(shapeText("X86_64", "SB", []));
  expect(["least", "most"].map((bound) => isReachable(sb, { model: deriveModel(open, bound) }))).toEqual([true, false]);
});

test("acquire and release take their rows and columns", () => {
  const text =
    "AArch64 T\n{0:X1=x;0:X2=y;1:X1=y;1:X2=x;0:X0=1;1:X0=1}\nP0|P1;\nSTLR W0,[X1]|STLR W0,[X1];\nLDAR W3,[X2]|LDAR W3,[X2];\nexists 0:X3=0 /\\ 1:X3=0";
  expect(["rcsc", "rcpc"].map((name) => runLitmus(readLitmus(text), { model: name }).ok)).toEqual([false, true]);
  expect(() => runLitmus(readLitmus(text, "f"), { model: "alpha" })).toThrow(
    'f:4: the model alpha gives no meaning to "STLR W0,[X1]"',
  );
});

test("a test's fence stands for the weakest of the model's that do its work", () => {
  const mp = readLitmus(shapeText("PPC", "MP", ["eieio", "lwsync"]));
  const { cycle } = explain(mp, { model: deriveModel(getModel("alpha")) }).violation;
  expect(cycle.map(({ relation }) => relation)).toEqual(["wmb", "rf", "mb", "fr"]);
  expect(() => runLitmus(readLitmus(shapeText("X86_64", "SB", ["mfence"])), { model: "pc" })).toThrow(
    'gives no meaning to "mfence"',
  );
});

test("--model takes a file", () => {
  const { stdout } = armor(["run", "examples/litmus/mp-power.litmus", "--model", "examples/models/accelerator.yaml"], {
    cwd: ROOT,
  });
  expect(stdout).toContain("Observation MP+lwsync+addr Sometimes 1 3");
});
