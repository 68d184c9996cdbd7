import type { Counterexample } from "./cycles/counterexample.ts";
import type { FailingStream } from "./monitor/explore.ts";

/**
 * - `proved`: sound for any number of threads of any length.
 * - `bounded`: no test within the bound fails.
 * - `unsound`: there is a counterexample, or a step that is no translation of its input.
 * - `undecided`: there is no counterexample, but the checks do not cover everything or do not agree.
 */
export type Verdict = "proved" | "bounded" | "unsound" | "undecided";

export type Counts = Record<
  "bodies" | "classes" | "unsharedClasses" | "cycles" | "forbidden" | "tests" | "refused",
  number
>;

export interface Verification {
  readonly upstream: string;
  readonly downstream: string;
  readonly verdict: Verdict;
  /** True for `proved` and `bounded` only. */
  readonly sound: boolean;
  /** What a sound verdict takes for granted. */
  readonly assumptions?: readonly string[];
  /** Why a proof was tried in vain. */
  readonly whyNotProved?: string;
  readonly whyUndecided?: readonly string[];
  /** A shortest stream that the monitor rejects. */
  readonly failingStream?: FailingStream;
  /** That stream was run as litmus tests, and its translation orders all that upstream does. */
  readonly failingStreamIsHarmless?: boolean;
  /** Of the search. Its `counts` are zero where a proof made it needless. */
  readonly bound: { readonly threads: number; readonly size: number; readonly shard?: string };
  /** Models that were judged by their tables, as they have no cat file. */
  readonly derived: readonly string[];
  /** Inputs that only the monitor covers, as no litmus test can make them. */
  readonly untested: readonly string[];
  readonly counts: Readonly<Counts>;
  /** The smallest of each shape, and the smallest of all first. */
  readonly counterexamples: readonly Counterexample[];
}
