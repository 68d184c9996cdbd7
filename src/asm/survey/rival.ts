/** Other translators' schemes, each at its best: fences with no ordered access between them are merged in a block. */
import { fencesOf } from "../../model/levels.ts";
import { FLUSH, type Model, SAME_SUFFIX } from "../../model/model.ts";
import { compareTables, join } from "../../most/algebra.ts";
import type { CodeNode } from "../code.ts";
import { synchronises } from "../effect.ts";
import type { LoweredBlock } from "../lower.ts";
import { addTo, emptyTally, type Tally } from "./tally.ts";

/** A translator's fixed sequence of downstream operations for each upstream operation. */
export interface Rival {
  readonly name: string;
  /** Missing where the translator has no scheme for the target. */
  readonly sequences?: Readonly<Record<string, readonly string[]>> | undefined;
  /** It orders no access through the stack pointer. */
  readonly skipsStack?: boolean | undefined;
  readonly note?: string | undefined;
}

/** Fences in a row, as a node of the trie of all such rows. */
interface FenceRun {
  readonly names: readonly string[];
  readonly merged: Tally;
  readonly longer: Map<string, FenceRun>;
}

/**
 * The fewest fences that order all that `names` do, and the least cost. Each figure is the best on its own: on AArch64,
 * `dmb ishld; dmb ishst` counts as the one fence that `dmb ish` would be, at the lower cost of the two.
 */
function merge(
  names: readonly string[],
  downstream: Model,
  level: string | undefined,
  priceOf: (name: string) => Tally,
): Tally {
  const tableOf = (own: readonly string[]) =>
    downstream.fences
      .filter(({ name }) => own.includes(name))
      .reduce((sum, { table }) => join(sum, table), downstream.ppo);
  const needed = tableOf(names);
  const ways = [
    names,
    ...fencesOf(downstream, level).map(({ name }) => [name]),
    ...names.map((name) => names.filter((own) => own !== name)),
  ].filter((way) => way.length > 0 && ["stronger", "equal"].includes(compareTables(tableOf(way), needed).relation));
  const costs = ways.map((way) => way.reduce((sum, name) => sum + priceOf(name).cost, 0));
  return { fences: Math.min(...ways.map(({ length }) => length)), ordered: 0, cost: Math.min(...costs) };
}

/** Returns what adds a block's operations under the rival's scheme to a tally. */
export function rivalCounter(
  { sequences = {}, skipsStack }: Rival,
  downstream: Model,
  level: string | undefined,
  priceOf: (name: string) => Tally,
): (block: LoweredBlock<CodeNode>, tally: Tally) => void {
  const all = new Map(Object.entries({ ...sequences, [`st${SAME_SUFFIX}`]: sequences.st, [FLUSH]: [] }));
  const none: FenceRun = { names: [], merged: emptyTally(), longer: new Map() };
  const extend = (run: FenceRun, name: string): FenceRun => {
    if (run.names.includes(name)) return run;
    const names = [...run.names, name];
    const merged = names.length === 1 ? priceOf(name) : merge(names, downstream, level, priceOf);
    const longer = { names, merged, longer: new Map() };
    run.longer.set(name, longer);
    return longer;
  };
  const take = (before: FenceRun, input: string, tally: Tally): FenceRun => {
    const sequence = all.get(input) as readonly string[];
    let run = before;
    for (let i = 0; i < sequence.length; i++) {
      const price = priceOf(sequence[i]);
      if (price.fences > 0) run = run.longer.get(sequence[i]) ?? extend(run, sequence[i]);
      else {
        addTo(tally, run.merged);
        addTo(tally, price);
        run = none;
      }
    }
    return run;
  };
  return ({ operations, accesses }, tally) => {
    let run = none;
    for (let i = 0; i < operations.length; i++) {
      const operation = operations[i];
      const access = accesses[i];
      if (skipsStack && access?.base === "stack" && !synchronises(access)) continue;
      if (typeof operation === "string") run = take(run, operation, tally);
      else if ("repeated" in operation) for (const own of operation.repeated) run = take(run, `${own}.plain`, tally);
      else {
        addTo(tally, run.merged);
        run = none;
      }
    }
    addTo(tally, run.merged);
  };
}
