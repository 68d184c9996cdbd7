import type { Machine } from "./machine.ts";
import type { Pair } from "./pair.ts";
import type { Pending } from "./shim.ts";

/** What a policy decides. The machine starts in state 0, and its inputs are the accesses, the fences and `flush`. */
export interface PolicyResult {
  readonly pair: Pair;
  readonly machine: Machine;
  readonly unknown: number;
  readonly resume: readonly string[];
  /** By state, and in each by the states that were merged into it; in any order and with repeats. */
  readonly pending: readonly (readonly (readonly Pending[])[])[];
}
