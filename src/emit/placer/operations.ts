import type { Convention, GraphOperation, Transfer } from "../../checker/graph.ts";
import { FLUSH } from "../../model/model.ts";
import { PLAIN_SUFFIX } from "../../model/operations.ts";
import { graphRules } from "../../synth/graph-rules.ts";
import type { PendingSet } from "../../synth/pending-sets.ts";
import type { Choice, Rule, SearchSpace } from "../../synth/search-space.ts";
import { cached } from "../../text/cached.ts";

/** The sound ways on from a state, cheapest first. */
export type Choices = (state: PendingSet) => readonly Choice[];

/** Something that a block of the C placer may hold. */
export interface PlacerOperation {
  readonly operation: GraphOperation;
  readonly choices: Choices;
  /** The state that a transfer goes on in. */
  readonly after?: PendingSet;
}

/** The transfers under a convention, or under none. */
export interface Linkage {
  readonly convention: Convention | undefined;
  /** The state of a block that is entered from anywhere. */
  readonly entry: PendingSet;
  readonly transfers: readonly PlacerOperation[];
}

/** The C code tells transfers by their numbers: they come last, and those that may not come back last of all. */
const TRANSFERS: readonly Transfer[] = ["call", "foreign-call", "syscall", "jump", "return"];
const ACCESSES = ["ld", "st"] as const;

function choicesBy(space: SearchSpace, rules: readonly Rule[]): Choices {
  const known = new Map<PendingSet, readonly Choice[]>();
  return (state) => cached(known, state, () => space.choices(state, rules));
}

/** Every operation but the transfers, in the order of their numbers. The inputs come first. */
export function operationsOf(space: SearchSpace): PlacerOperation[] {
  const rules = graphRules(space);
  const plain = ACCESSES.filter((access) => space.rules.has(access + PLAIN_SUFFIX));
  const repeats = [...plain.map((access) => [access]), ...(plain.length > 1 ? [plain] : [])];
  const by = (operation: GraphOperation, own: readonly Rule[]): PlacerOperation => ({
    operation,
    choices: choicesBy(space, own),
  });
  return [
    ...[...space.rules].map(([input, own]) => by(input, own)),
    by(FLUSH, [rules.transfer(space.start, space.start)]),
    ...repeats.map((repeated) => by({ repeated }, [rules.repeated(repeated)])),
    ...ACCESSES.map((access) => by({ private: access }, [rules.private(access)])),
    ...space.pair.downstream.fences.map(({ name }) => by({ fence: name }, [rules.existingFence(name)])),
  ];
}

export function linkageOf(space: SearchSpace, convention: Convention | undefined): Linkage {
  const { entry, transfers } = graphRules(space).convention(convention);
  return {
    convention,
    entry,
    transfers: TRANSFERS.map((transfer) => ({
      operation: { transfer },
      choices: choicesBy(space, [transfers[transfer]]),
      after: transfers[transfer].arising,
    })),
  };
}
