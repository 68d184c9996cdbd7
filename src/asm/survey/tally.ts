import type { Model } from "../../model/model.ts";
import { type CostProfile, costOf } from "../../synth/costs.ts";
import { cached } from "../../text/cached.ts";

export interface Tally {
  fences: number;
  /** Accesses that carry an ordering of their own. */
  ordered: number;
  cost: number;
}

export function emptyTally(): Tally {
  return { fences: 0, ordered: 0, cost: 0 };
}

export function addTo(sum: Tally, { fences, ordered, cost }: Tally, times = 1): void {
  sum.fences += times * fences;
  sum.ordered += times * ordered;
  sum.cost += times * cost;
}

/** The tally of each downstream operation. */
export function priceList(downstream: Model, profile: CostProfile): (operation: string) => Tally {
  const prices = new Map<string, Tally>();
  const priceOf = (operation: string): Tally => {
    const isFence = downstream.fences.some(({ name }) => name === operation);
    const ordered = Number(!isFence && /\.(?:acq|rel)/.test(operation));
    return { fences: Number(isFence), ordered, cost: costOf(profile, downstream, operation) };
  };
  return (operation) => prices.get(operation) ?? cached(prices, operation, () => priceOf(operation));
}
