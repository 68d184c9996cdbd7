import type { GraphBlock } from "../checker/graph.ts";
import { nestLoops, type Part } from "./loops.ts";

/** A branch is taken to stay in its loop this many times as often as to leave it. */
const STAYS_IN_LOOP = 7;
/** For a loop that has no way out, or hardly any. */
const MAX_ITERATIONS = 64;
/** However many branches lead to a block, it counts for this much. */
const LEAST = 2 ** -10;

/**
 * How often each block from `from` up to `to` runs, if each entry is taken once. No edge may leave that range.
 *
 * Flow is conserved, as in a real profile: a block runs as often as the edges into it. A loop is run through once, and
 * if a share p of what came in returns to its header, all its blocks are scaled by 1 / (1 - p).
 */
export function estimateWeights(blocks: readonly GraphBlock[], from = 0, to: number = blocks.length): number[] {
  const indexes: number[] = [];
  for (let index = from; index < to; index++) indexes.push(index - from);
  const successors = indexes.map((index) => blocks[from + index].successors.map((successor) => successor - from));
  const predecessors = indexes.map((): number[] => []);
  for (const index of indexes) for (const successor of successors[index]) predecessors[successor].push(index);
  const isEntry = (index: number): boolean =>
    blocks[from + index].entry !== undefined || from + index === 0 || predecessors[index].length === 0;
  const whole = nestLoops(successors, [...indexes.filter(isEntry), ...indexes.filter((index) => !isEntry(index))]);

  // Each block's position in the order of the parts, and the positions that its innermost loop spans.
  const order: number[] = [];
  const position = new Int32Array(indexes.length);
  const loopOf = new Array<{ from: number; to: number }>(indexes.length);
  const number = (parts: readonly Part[]): void => {
    const loop = { from: order.length, to: 0 };
    for (const part of parts) {
      if (Array.isArray(part)) number(part);
      else {
        position[part] = order.push(part) - 1;
        loopOf[part] = loop;
      }
    }
    loop.to = order.length;
  };
  number(whole);
  const odds = (source: number, target: number): number =>
    loopOf[source].from <= position[target] && position[target] < loopOf[source].to ? STAYS_IN_LOOP : 1;
  const allOdds = indexes.map((index) => successors[index].reduce((sum, target) => sum + odds(index, target), 0));

  const weights = indexes.map(() => 0);
  /** What comes to a block by the edges from some positions. */
  const flow = (target: number, first: number, end: number): number => {
    let sum = 0;
    for (const source of predecessors[target]) {
      if (first <= position[source] && position[source] < end)
        sum += (weights[source] * odds(source, target)) / allOdds[source];
    }
    return sum;
  };
  const spread = (part: Part): void => {
    if (!Array.isArray(part)) {
      weights[part] = Math.max(LEAST, Number(isEntry(part)) + flow(part, 0, position[part]));
      return;
    }
    part.forEach(spread);
    const header = part[0] as number;
    const loop = loopOf[header];
    const members = order.slice(loop.from, loop.to);
    const entering = members.reduce((sum, member) => sum + Number(isEntry(member)) + flow(member, 0, loop.from), 0);
    const leaving = 1 - flow(header, loop.from, loop.to) / Math.max(entering, weights[header]);
    for (const member of members) weights[member] /= Math.max(leaving, 1 / MAX_ITERATIONS);
  };
  whole.forEach(spread);
  return weights;
}
