import type { Convention } from "../../checker/graph.ts";
import { getProfile } from "../../synth/costs.ts";
import { graphRules } from "../../synth/graph-rules.ts";
import type { ShimOptions } from "../../synth/options.ts";
import { includes, type PendingSet } from "../../synth/pending-sets.ts";
import type { Choice, SearchSpace } from "../../synth/search-space.ts";
import { type Choices, type Linkage, linkageOf, operationsOf, type PlacerOperation } from "./operations.ts";
import { BOUNDARIES, cheapestLinkage, choicesAlong, sampleOf, withTails } from "./sample.ts";
import { chooseStates, padStates } from "./states.ts";

export interface PlacerOptions extends Omit<ShimOptions, "plainInputs"> {
  /** What the flag `KEEPS_CONVENTION` assumes. By default it is the cheapest for typical code. */
  readonly convention?: Convention | undefined;
}

/** By the state before and the state after: the cheapest move that leaves no more than that, if there is one. */
export type MoveTable = readonly (readonly (Omit<Choice, "next"> | undefined)[])[];

export interface TabulatedOperation extends PlacerOperation {
  readonly moves: MoveTable;
}

/** All that the C placer knows of a pair. README.md here has the method. */
export interface PlacerTables {
  /** The first is `start` and the last is `unknown`. */
  readonly states: readonly PendingSet[];
  readonly tail: MoveTable;
  /** Takes a state for one that includes it. */
  readonly noFence: MoveTable;
  /** Without the convention, then with it. */
  readonly modes: readonly (Pick<Linkage, "convention" | "entry"> & {
    readonly operations: readonly TabulatedOperation[];
  })[];
}

/** A move that is sound with more pending is sound with less. Using those too makes every cost-to-go monotone. */
function tabulate(states: readonly PendingSet[], choices: Choices): MoveTable {
  return states.map((from) => {
    const sound = states
      .filter((state) => includes(state, from))
      .flatMap((state) => choices(state))
      .sort((a, b) => a.cost - b.cost || a.emit.length - b.emit.length);
    return states.map((to) => sound.find(({ next }) => includes(to, next)));
  });
}

export function placerTables(space: SearchSpace, { costs, convention }: PlacerOptions): PlacerTables {
  const operations = operationsOf(space);
  const sample = sampleOf(space, getProfile(costs));
  const agreed = convention === undefined ? cheapestLinkage(space, operations, sample) : linkageOf(space, convention);
  const linkages = [linkageOf(space, undefined), agreed];
  const named = linkages.flatMap(({ entry, transfers }) => [entry, ...transfers.flatMap(({ after }) => after ?? [])]);
  // A repeated access leaves one of these. They are too rare for the sample, and too dear to take for `unknown`.
  named.push(...BOUNDARIES.map(graphRules(space).boundary));
  const code = withTails(
    space,
    linkages.flatMap((linkage) => choicesAlong(sample, operations, linkage)),
  );
  const states = padStates(chooseStates(space, named, code));
  const withMoves = (own: PlacerOperation): TabulatedOperation => ({ ...own, moves: tabulate(states, own.choices) });
  const common = operations.map(withMoves);
  return {
    states,
    tail: tabulate(states, space.fenceMoves),
    noFence: tabulate(states, (next) => [{ emit: [], cost: 0, next }]),
    modes: linkages.map(({ convention, entry, transfers }) => ({
      convention,
      entry,
      operations: [...common, ...transfers.map(withMoves)],
    })),
  };
}
