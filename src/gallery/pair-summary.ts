import type { Model } from "../model/model.ts";
import type { ShimOptions } from "../synth/options.ts";
import { longRunCost } from "../synth/synthesise.ts";
import { synthesise } from "../verify/checked-shim.ts";
import type { Verdict } from "../verify/verdict.ts";
import { quickVerdict } from "../verify/verify.ts";

/** What the matrix shows of a pair. */
export interface PairSummary {
  readonly states: number;
  readonly cost: number;
  readonly verdict?: Verdict | undefined;
}

export function summarise(upstream: Model, downstream: Model, options: ShimOptions = {}): PairSummary {
  const shim = synthesise(upstream, downstream, options);
  const cost = Number(longRunCost(shim, downstream, options.costs).toFixed(2));
  return { states: shim.states.length, cost, verdict: quickVerdict(shim, upstream, downstream).verdict };
}
