import fc from "fast-check";
import { expect, test } from "vitest";
import { getModel } from "../../src/model/catalogue.ts";
import { minimise, recurrentStates } from "../../src/synth/machine.ts";
import { cheapestMachine } from "../../src/synth/optimal.ts";
import { exploreAlgorithm1 } from "../../src/synth/paper.ts";
import { APPENDIX_PAIRS } from "../support/appendix.ts";

/** The slow reference: no stream of any length tells state p of A from state q of B. */
function equivalent(a, p, b, q, seen = new Set()) {
  if (seen.has(`${p},${q}`)) return true;
  seen.add(`${p},${q}`);
  return a[p].every(
    ({ emit, next }, input) =>
      emit.join() === b[q][input].emit.join() && equivalent(a, next, b, b[q][input].next, seen),
  );
}

function expectMinimalAndEquivalent(full, roots) {
  const small = minimise(full, roots);
  for (const [index, root] of roots.entries())
    expect(equivalent(full, root, small.machine, small.roots[index])).toBe(true);
  const { machine } = small;
  expect(machine.some((_, p) => machine.some((_, q) => q < p && equivalent(machine, p, machine, q)))).toBe(false);
}

const machines = fc.integer({ min: 1, max: 9 }).chain((size) => {
  const transition = fc.record({ emit: fc.constantFrom([], [], [], ["f"]), next: fc.nat(size - 1) });
  return fc.array(fc.tuple(transition, transition), { minLength: size, maxLength: size });
});

test("a random machine minimises to an equivalent one with no two states alike", () => {
  fc.assert(
    fc.property(machines, (machine) => expectMinimalAndEquivalent(machine, [0, machine.length - 1])),
    { numRuns: 300 },
  );
});

test("the recurrent states reach each other and nothing else", () => {
  fc.assert(
    fc.property(machines, (machine) => {
      const recurrent = new Set(recurrentStates(machine));
      for (const state of recurrent) expect(new Set(minimise(machine, [state]).members.flat())).toEqual(recurrent);
    }),
  );
});

test("so do the appendix's machines", () => {
  for (const { upstream, downstream } of APPENDIX_PAIRS) {
    const { machine } = exploreAlgorithm1(getModel(upstream), getModel(downstream), { policy: "paper" });
    expectMinimalAndEquivalent(machine, [0]);
  }
});

test.each(["x86 aarch64", "x86 riscv", "aarch64 power"])("and the optimal machine for %s", (pair) => {
  const { machine, roots } = cheapestMachine(...pair.split(" ").map(getModel), {});
  expectMinimalAndEquivalent(machine, roots);
});
