import { includes, type PendingSet } from "../../synth/pending-sets.ts";
import type { SearchSpace } from "../../synth/search-space.ts";
import type { Choices } from "./operations.ts";
import { cheapestRoute, type SampleRoute } from "./sample.ts";

/** The C code's time for an operation grows with the square of the number of states. Eight fill a vector register. */
const STATE_COUNTS = [8, 16];
/** The share of the sample's cost that fewer states may add. */
const TOLERANCE = 0.02;
/** How many of the most visited states are considered. */
const CANDIDATES = 32;

/** The states on a cheapest route through some code, the most visited first. */
function visitedStates(start: PendingSet, code: readonly Choices[]): PendingSet[] {
  const visits = new Map<PendingSet, number>();
  for (let route: SampleRoute | undefined = cheapestRoute(start, code); route; route = route.before) {
    visits.set(route.state, (visits.get(route.state) ?? 0) + 1);
  }
  return [...visits].sort(([, a], [, b]) => b - a).map(([state]) => state);
}

/** Prices code that begins in the first of `states`, for a placer that keeps only some of them. */
function pricer(states: readonly PendingSet[], code: readonly Choices[]): (kept: readonly number[]) => number {
  const operations = [...new Set(code)];
  const backwards = code.map((choices) => operations.indexOf(choices)).reverse();
  const prices = operations.map((choices) =>
    states.map((from) => states.map((to) => choices(from).find(({ next }) => includes(to, next))?.cost ?? Infinity)),
  );
  const isAbove = states.map((all) => states.map((some) => all !== some && includes(all, some)));
  return (kept) => {
    const arcs = prices.map((price) =>
      kept.flatMap((from) =>
        kept
          .filter((to) => price[from][to] < Infinity)
          .filter((to) => !kept.some((less) => isAbove[to][less] && price[from][less] <= price[from][to]))
          .map((to) => ({ from, to, cost: price[from][to] })),
      ),
    );
    let [after, before] = [new Float64Array(states.length), new Float64Array(states.length)];
    for (const operation of backwards) {
      before.fill(Infinity);
      for (const { from, to, cost } of arcs[operation]) before[from] = Math.min(before[from], cost + after[to]);
      [after, before] = [before, after];
    }
    return after[0];
  };
}

/**
 * The few states that the C placer works with, each after all that it includes. It has all of `named`.
 *
 * Any choice is sound, since a state may always be taken for one that has more pending. For a cheap one, take the states
 * that a cheapest route through a sample visits, and drop the one that is missed least, again and again.
 */
export function chooseStates(
  space: SearchSpace,
  named: readonly PendingSet[],
  sample: readonly Choices[],
): PendingSet[] {
  const { start, unknown, sets, forgetAddress } = space;
  const fixed = new Set([start, unknown, ...named]);
  // A state that knows nothing of the last address can stand for several that do.
  const visited = visitedStates(start, sample).flatMap((state) => [state, state | sets.apply(forgetAddress, state)]);
  const states = [...new Set([...fixed, ...visited])].slice(0, CANDIDATES);
  const priceOf = pricer(states, sample);
  let kept = states.map((_, index) => index);
  const allowed = priceOf(kept) * (1 + TOLERANCE);
  for (const count of STATE_COUNTS.toReversed()) {
    let fewer = kept;
    while (fewer.length > count) {
      fewer = fewer
        .slice(fixed.size)
        .map((dropped) => fewer.filter((index) => index !== dropped))
        .map((rest) => ({ rest, price: priceOf(rest) }))
        .reduce((best, other) => (other.price <= best.price ? other : best)).rest;
    }
    if (kept.length > Math.max(...STATE_COUNTS) || priceOf(fewer) <= allowed) kept = fewer;
  }
  return kept.map((index) => states[index]).sort((a, b) => Number(a > b) - Number(a < b));
}

/** The same states, with the last repeated to fill the vectors. */
export function padStates(states: readonly PendingSet[]): PendingSet[] {
  const length = STATE_COUNTS.find((count) => count >= states.length) as number;
  return Array.from({ length }, (_, index) => states[Math.min(index, states.length - 1)]);
}
