import fc from "fast-check";
import { expect, test } from "vitest";
import { explain } from "../../src/check/explain.ts";
import { shippedAxioms } from "../../src/check/models/index.ts";
import { isReachable, outcomesOf } from "../../src/check/outcomes.ts";
import { withOutcome } from "../../src/litmus/read.ts";
import { asTest, interpret, programs } from "./machine.ts";

const statesOf = (litmus, name) =>
  outcomesOf(litmus, { model: shippedAxioms(name) })
    .states.map(String)
    .sort();

// Random programs seldom tell IBM 370 from TSO: that takes a load of one's own store on both threads.
const forwarding = ["xy", "yx"].map(([own, other]) => [
  { kind: "store", v: own, n: 1 },
  { kind: "load", v: own, r: "rax" },
  { kind: "load", v: other, r: "rbx" },
]);

test.each([
  ["sc", "sc", undefined],
  ["x86", "tso", "sc"],
  ["tso", "tso", "ibm370"],
  ["ibm370", "ibm370", "sc"],
  ["pso", "pso", "tso"],
])("%s has the final states of the %s machine", (model, machine, stronger) => {
  let weak = 0;
  fc.assert(
    fc.property(programs(), (program) => {
      const litmus = asTest(program);
      const states = statesOf(litmus, model);
      expect(states).toEqual(interpret(program, machine));
      if (stronger && states.length > statesOf(litmus, stronger).length) weak++;
    }),
    { numRuns: 90, examples: [[forwarding]] },
  );
  if (stronger) expect(weak).toBeGreaterThan(0);
});

test("the pruned search and the explanation agree with the full one", () => {
  fc.assert(
    fc.property(programs(), (program) => {
      const litmus = asTest(program);
      const allowed = statesOf(litmus, "x86");
      const { places, states } = outcomesOf(litmus, { model: shippedAxioms("rmo") });
      for (const values of states.slice(0, 12)) {
        const question = withOutcome(litmus, values.map((value, index) => `${places[index]}=${value};`).join(" "));
        const expected = allowed.includes(String(values));
        expect(isReachable(question)).toBe(expected);
        const cycle = explain(question).violation?.cycle ?? [];
        expect(cycle.length === 0).toBe(expected);
        expect(cycle.map(({ to }) => to)).toEqual(cycle.map((_, index) => cycle[(index + 1) % cycle.length].from));
      }
    }),
    { numRuns: 60 },
  );
});
