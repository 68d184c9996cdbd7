import { expect, test } from "vitest";
import { getModel } from "../../src/model/catalogue.ts";
import { prove } from "../../src/prove/prove.ts";
import { mutants, mutate } from "../verify/mutants.ts";
import { crossCheck } from "./random.ts";
import { ATOMIC_STORES } from "./support.ts";

test.each(["mappings", "weakened hosts", "strengthened guests"])("no proof of random %s has a counterexample", (kind) =>
  crossCheck(kind, { guests: ATOMIC_STORES, seeds: Number(process.env.SEEDS ?? 10), size: 2 }),
);

test.each([
  ["aarch64", {}],
  ["aarch64", { fencesOnly: true }],
  ["riscv", {}],
  ["power", {}],
])("no mutant of x86 on %s with %o that has a counterexample is proved", (downstream, options) => {
  const killed = [...mutants("x86", downstream, options)].filter(({ plan }) => plan);
  const kinds = killed.map(
    ({ shim, state, input, weaker }) =>
      prove(mutate(shim, state, input, weaker), getModel("x86"), getModel(downstream)).kind,
  );
  expect([...new Set(kinds)]).toEqual(["failed"]);
});
