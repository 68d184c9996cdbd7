import type { ShimOptions } from "../synth/options.ts";
import type { Verdict } from "../verify/verdict.ts";
import { HOME, optionsOf } from "./link.ts";
import type { Outcome } from "./outcome.ts";
import type { PairSummary } from "./pair-summary.ts";
import pairs from "./pairs.json" with { type: "json" };

export const VERDICT_MEANINGS: Readonly<Record<Verdict, string>> = {
  proved: "proved for all programs",
  bounded: "no counterexample among small tests",
  unsound: "unsound",
  undecided: "undecided",
};

/** The catalogue's pairs under the default options take minutes to verify, so `npm run generate:pairs` does it ahead. */
export function storedPair(up: string, down: string, options: ShimOptions): Outcome<PairSummary> | undefined {
  const isDefault = JSON.stringify(options) === JSON.stringify(optionsOf(HOME));
  return isDefault ? (pairs as Record<string, Outcome<PairSummary>>)[`${up} on ${down}`] : undefined;
}
