import { FLUSH, type Model, SAME_SUFFIX } from "../../model/model.ts";
import { formsOf } from "../../model/operations.ts";
import { type Block, createPlacer, type Operation, type Placer } from "../../place/index.ts";
import { type CostProfile, costOf } from "../../synth/costs.ts";
import { assumptionsOf, buildShim } from "../../synth/synthesise.ts";
import { x86 } from "../processors/x86.ts";
import { machineRunner } from "./paper.ts";
import { shareFences } from "./sharing.ts";

/** A translator's fixed sequence of downstream operations for each x86 operation. */
export interface Rival {
  readonly name: string;
  /** Missing where the translator has no scheme for the target. */
  readonly sequences?: Readonly<Record<string, readonly string[]>> | undefined;
  readonly note?: string | undefined;
}

/** Takes blocks, and returns what passes on the downstream operations of one of them. */
type Run = (blocks: readonly Block[]) => (index: number, emit: (operations: readonly string[]) => void) => void;

interface Scheme {
  readonly name: string;
  readonly note: string | undefined;
  /** Missing where there is no such scheme. */
  readonly run?: Run | undefined;
}

interface Schemes {
  /** Ours with fences only is the first. */
  readonly schemes: readonly Scheme[];
  /** Fences that pay every debt. */
  readonly callee: readonly Operation[];
  readonly assumptions: readonly string[];
}

/** Every fence costs this many times the dearest one more, so that their number counts first and their cost in a tie. */
const SURCHARGE = 8;

function fewestFences(profile: CostProfile, downstream: Model): CostProfile {
  const costs = downstream.fences.map(({ name }) => [name.toLowerCase(), costOf(profile, downstream, name)] as const);
  const surcharge = SURCHARGE * Math.max(1, ...costs.map(([, cost]) => cost));
  const own = Object.fromEntries(costs.map(([name, cost]) => [name, cost + surcharge]));
  return { ...profile, costs: { [downstream.name.toLowerCase()]: own } };
}

/** An `mfence` becomes `full` in its place, so that it also orders what came before an indirect jump. */
function placing(placer: Placer, full: readonly string[]): Run {
  const lowered = (operation: Operation): Operation[] =>
    operation === x86.fullFence ? full.map((fence) => ({ fence })) : [operation];
  return (blocks) => {
    const placed = placer.place(
      blocks.map((block) =>
        block.operations.includes(x86.fullFence) ? { ...block, operations: block.operations.flatMap(lowered) } : block,
      ),
    );
    return (index, emit) => {
      for (const operation of blocks[index].operations) if (operation === x86.fullFence) emit(full);
      for (const operations of placed[index].emit) emit(operations);
      emit(placed[index].tail);
    };
  };
}

function stateless(sequences: NonNullable<Rival["sequences"]>): Run {
  const all = new Map(Object.entries({ ...sequences, [`st${SAME_SUFFIX}`]: sequences.st, [FLUSH]: [] }));
  return (blocks) => (index, emit) => {
    for (const operation of blocks[index].operations)
      if (typeof operation === "string") emit(all.get(operation) as readonly string[]);
  };
}

export function schemesFor(
  upstream: Model,
  downstream: Model,
  costs: CostProfile,
  level: string | undefined,
  rivals: readonly Rival[],
): Schemes {
  const fewest = { level, fencesOnly: true, costs: fewestFences(costs, downstream) };
  const keeping = createPlacer(upstream, downstream, { ...fewest, keepFences: true });
  const [full] = keeping.placeBlock([x86.fullFence], keeping.unknown, keeping.start).emit;
  const [fences, ordered] = [fewest, { level, costs }].map((options) =>
    placing(createPlacer({ ...upstream, fences: [] }, downstream, { ...options, allTranslated: true }), full),
  );
  const hasOrdered = formsOf(downstream, "ld", level).length > 1 || formsOf(downstream, "st", level).length > 1;
  const paper = machineRunner(buildShim(upstream, downstream, { policy: "paper", level }), (operations) =>
    operations.reduce((sum, name) => sum + costOf(costs, downstream, name), 0),
  );
  return {
    schemes: [
      { name: "armor", note: "fences only", run: (blocks) => fences(shareFences(blocks)) },
      {
        name: "armor-ordered",
        note: hasOrdered
          ? "with acquire loads and release stores"
          : `${downstream.name} has no acquire load or release store`,
        run: hasOrdered ? ordered : undefined,
      },
      { name: "paper", note: "keeps its state at run time", run: paper },
      ...rivals.map(({ name, note, sequences }) => ({ name, note, run: sequences && stateless(sequences) })),
    ],
    callee: full.map((fence) => ({ fence })),
    assumptions: assumptionsOf(upstream, downstream, { level, keepFences: true }),
  };
}
