import type { Convention } from "../../checker/graph.ts";
import { SAME_SUFFIX } from "../../model/model.ts";
import { PLAIN_SUFFIX } from "../../model/operations.ts";
import { type CostProfile, probabilities } from "../../synth/costs.ts";
import { includes, type PendingSet } from "../../synth/pending-sets.ts";
import type { Choice, SearchSpace } from "../../synth/search-space.ts";
import { cached } from "../../text/cached.ts";
import { type Choices, type Linkage, linkageOf, type PlacerOperation } from "./operations.ts";

const LENGTH = 1000;
/** The share of a sample that each idiom takes, near its share of a C library. The profile's mix gives the rest. */
const IDIOMS: readonly (readonly [share: number, operations: readonly string[]])[] = [
  [0.05, ["call"]],
  [0.05, ["return"]],
  [0.04, [`ld${PLAIN_SUFFIX}`]],
  [0.04, [`st${PLAIN_SUFFIX}`]],
  [0.02, ["ld", `st${SAME_SUFFIX}`]],
];
const TAIL = { every: 8, price: 0.5 };
/** How many routes through a sample are followed at once. */
const BEAM = 16;

/** Typical code, the same each time, as the names of inputs and transfers. */
export function sampleOf({ inputs }: SearchSpace, profile: CostProfile): string[] {
  const rest = 1 - IDIOMS.reduce((sum, [share]) => sum + share, 0);
  const all = [...IDIOMS, ...probabilities(profile, inputs).map((share, i) => [share * rest, [inputs[i]]] as const)];
  let seed = 1;
  return Array.from({ length: LENGTH }).flatMap(() => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    let left = seed / 2 ** 32;
    for (const [share, operations] of all) {
      left -= share;
      if (left < 0) return operations;
    }
    return [];
  });
}

/** A sample's operations, without those that the pair lacks. */
export function choicesAlong(
  sample: readonly string[],
  operations: readonly PlacerOperation[],
  { transfers }: Linkage,
): Choices[] {
  const byName = new Map(
    [...transfers, ...operations].map(({ operation, choices }) => [
      typeof operation === "string" ? operation : "transfer" in operation && operation.transfer,
      choices,
    ]),
  );
  return sample.flatMap((name) => byName.get(name) ?? []);
}

/** In a graph, one fence in a tail often serves several paths. Tails at a discount show the states that such fences leave. */
export function withTails({ fenceMoves }: SearchSpace, code: readonly Choices[]): Choices[] {
  const known = new Map<PendingSet, Choice[]>();
  const tail: Choices = (state) =>
    cached(known, state, () => fenceMoves(state).map((move) => ({ ...move, cost: move.cost * TAIL.price })));
  return code.flatMap((choices, index) => (index % TAIL.every === 0 ? [tail, choices] : [choices]));
}

export interface SampleRoute {
  readonly state: PendingSet;
  readonly cost: number;
  readonly before?: SampleRoute;
}

/** By beam search. Every state is taken to include `start`, which merges the many that differ only in what is not due. */
export function cheapestRoute(start: PendingSet, code: readonly Choices[]): SampleRoute {
  let routes: SampleRoute[] = [{ state: start, cost: 0 }];
  for (const choices of code) {
    const longer = routes
      .flatMap((before) =>
        choices(before.state).map(({ cost, next }) => ({ state: next | start, cost: before.cost + cost, before })),
      )
      .sort((a, b) => a.cost - b.cost || Number(a.state - b.state));
    routes = [];
    for (const route of longer) {
      if (routes.length < BEAM && !routes.some(({ state }) => includes(route.state, state))) routes.push(route);
    }
  }
  return routes[0];
}

export const BOUNDARIES: readonly Convention["call"][] = [[], ["st"], ["ld"], ["ld", "st"]];

/** Of the conventions that treat calls and returns alike, the one under which the sample costs least. */
export function cheapestLinkage(
  space: SearchSpace,
  operations: readonly PlacerOperation[],
  sample: readonly string[],
): Linkage {
  return BOUNDARIES.map((accesses) => linkageOf(space, { call: accesses, return: accesses }))
    .map((linkage) => ({ linkage, cost: cheapestRoute(space.start, choicesAlong(sample, operations, linkage)).cost }))
    .reduce((best, other) => (other.cost < best.cost ? other : best)).linkage;
}
