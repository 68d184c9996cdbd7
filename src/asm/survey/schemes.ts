import type { Model } from "../../model/model.ts";
import { formsOf } from "../../model/operations.ts";
import {
  type Convention,
  createChecker,
  createPlacer,
  type GraphBlock,
  type GraphOperation,
  type PlaceOptions,
} from "../../place/index.ts";
import type { CostProfile } from "../../synth/costs.ts";
import { buildShim } from "../../synth/synthesise.ts";
import type { CodeNode } from "../code.ts";
import type { LoweredBlock } from "../lower.ts";
import { SURVEYED } from "../target.ts";
import { machineRunner } from "./paper.ts";
import { type Rival, rivalCounter } from "./rival.ts";
import { addTo, priceList, type Tally } from "./tally.ts";

type Blocks = readonly LoweredBlock<CodeNode>[];

/** Takes blocks, and returns what adds the downstream operations of one of them to a tally. */
type Counter = (blocks: Blocks) => (index: number, tally: Tally) => void;

export interface Scheme {
  readonly name: string;
  readonly note: string | undefined;
  /** Missing where there is no such scheme. */
  readonly count?: Counter | undefined;
  readonly convention?: Convention | undefined;
}

export interface SchemeOptions extends Pick<PlaceOptions, "level" | "objective"> {
  readonly costs: CostProfile;
  readonly rivals: readonly Rival[];
}

function adder(priceOf: (name: string) => Tally): (tally: Tally, operations: readonly string[]) => void {
  // Many of the lists are frozen, and iterating those is slow.
  return (tally, operations) => {
    for (let i = 0; i < operations.length; i++) addTo(tally, priceOf(operations[i]));
  };
}

/** Ours. Upstream's full fence becomes `full` in its place, so that no convention has to allow for one. */
function placing(
  upstream: Model,
  downstream: Model,
  options: PlaceOptions & { readonly costs: CostProfile },
  full: readonly string[],
  sample: Blocks,
): Pick<Scheme, "count" | "convention"> {
  const add = adder(priceList(downstream, options.costs));
  const replace = (operation: GraphOperation): GraphOperation[] =>
    operation === SURVEYED.fullFence ? full.map((fence) => ({ fence })) : [operation];
  const withFull = (block: GraphBlock): GraphBlock =>
    block.operations.includes(SURVEYED.fullFence) ? { ...block, operations: block.operations.flatMap(replace) } : block;
  const fenceless = { ...upstream, fences: [] };
  const convention = createPlacer(fenceless, downstream, options).cheapestConvention(sample.map(withFull));
  const placer = createPlacer(fenceless, downstream, { ...options, convention });
  const checker = createChecker(fenceless, downstream, { ...options, convention });
  const count: Counter = (blocks) => {
    const graph = blocks.map(withFull);
    const placed = placer.place(graph);
    const [fault] = checker.check(graph, placed);
    if (fault)
      throw new Error(`the checker rejects the placement in ${blocks[fault.block].last.function}: ${fault.reason}`);
    return (index, tally) => {
      const { emit, tail } = placed[index];
      if (graph[index] !== blocks[index]) {
        for (const operation of blocks[index].operations) if (operation === SURVEYED.fullFence) add(tally, full);
      }
      for (let i = 0; i < emit.length; i++) add(tally, emit[i]);
      add(tally, tail);
    };
  };
  return { count, convention };
}

function paperCounter(upstream: Model, downstream: Model, { costs, level }: SchemeOptions): Counter {
  const priceOf = priceList(downstream, costs);
  const add = adder(priceOf);
  const run = machineRunner(buildShim(upstream, downstream, { policy: "paper", level }), (operations) =>
    operations.reduce((sum, name) => sum + priceOf(name).cost, 0),
  );
  return (blocks) => {
    const emitFor = run(blocks);
    return (index, tally) => emitFor(index, (operations) => add(tally, operations));
  };
}

/** Ours with fences only is the first. Each of ours takes the convention that is cheapest for `sample`. */
export function schemesFor(upstream: Model, downstream: Model, options: SchemeOptions, sample: Blocks): Scheme[] {
  const { costs, level, objective, rivals } = options;
  const keeping = createPlacer(upstream, downstream, { costs, level, fencesOnly: true, keepFences: true });
  const [full] = keeping.placeBlock([SURVEYED.fullFence], keeping.unknown, keeping.start).emit;
  const ours = (fencesOnly: boolean) =>
    placing(upstream, downstream, { costs, level, objective, fencesOnly }, full, sample);
  const hasOrdered = formsOf(downstream, "ld", level).length > 1 || formsOf(downstream, "st", level).length > 1;
  const theirs = (rival: Rival): Counter => {
    const count = rivalCounter(rival, downstream, level, priceList(downstream, costs));
    return (blocks) => (index, tally) => count(blocks[index], tally);
  };
  return [
    { name: "armor", note: "fences only", ...ours(true) },
    hasOrdered
      ? { name: "armor-ordered", note: "with acquire loads and release stores", ...ours(false) }
      : { name: "armor-ordered", note: `${downstream.name} has no acquire load or release store` },
    { name: "paper", note: "keeps its state at run time", count: paperCounter(upstream, downstream, options) },
    ...rivals.map((rival) => ({ name: rival.name, note: rival.note, count: rival.sequences && theirs(rival) })),
  ];
}
