import { expect, test } from "vitest";
import { mutants } from "./mutants.ts";

/** Whether only upstream fences lead to a state from the start. */
const followsStart = ({ states, start }, state) =>
  [start, states[start].on.ld.next].some((from) => states[from].on.mfence.next === state);

/** docs/verification.md explains each class. */
function classOf({ shim, state, input, failing, plan }) {
  if (plan) return failing ? "killed" : "missed by the monitor";
  if (!failing) return followsStart(shim, state) ? "flushed history" : "unexplained";
  if (failing.steps.some((step) => step.input.endsWith(".same"))) return "same address";
  return input === "rmw" && /before the read of rmw/.test(failing.reason) ? "atomic read" : "unexplained";
}

test.each([
  ["aarch64", {}, {}],
  ["aarch64", { fencesOnly: true }, {}],
  ["riscv", {}, {}],
  ["power", {}, {}],
])("weakening x86 on %s %o gives a counterexample, or is of a known class", (downstream, options, expected) => {
  const counts = {};
  for (const mutant of mutants("x86", downstream, options))
    counts[classOf(mutant)] = (counts[classOf(mutant)] ?? 0) + 1;
  expect(counts).toEqual(expected);
});
