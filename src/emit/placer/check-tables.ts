import { createChecker } from "../../checker/checker.ts";
import type { EmittedBlock, GraphBlock, GraphOperation } from "../../checker/graph.ts";
import type { Pair } from "../../synth/pair.ts";
import { NegativeFinding } from "../../text/errors.ts";
import type { MoveTable, PlacerOptions, PlacerTables } from "./tables.ts";

/**
 * Holds the tables against the placement checker, as one graph with a block for each state and one for each move. Every
 * path through any placement that is made from the tables is a path through this graph.
 */
export function checkTables(tables: PlacerTables, { upstream, downstream }: Pair, options: PlacerOptions): void {
  const { states, tail, noFence, modes } = tables;
  const refuse = (reason: string): never => {
    throw new NegativeFinding(`the placer for ${upstream.name} on ${downstream.name} is unsound: ${reason}`);
  };
  // The C code counts on these moves, and does not look whether they are there.
  if (!tail.every((row) => row.every(Boolean))) refuse("a state cannot be flushed");
  for (const { convention, entry, operations } of modes) {
    if (!operations.every(({ moves }) => moves.every((row) => row.at(-1)))) refuse("an operation has no move");
    const fromState = states.map((): number[] => []);
    const blocks: GraphBlock[] = fromState.map((successors, state) => ({
      operations: [],
      successors,
      entry: state === states.length - 1 ? "foreign" : "start",
    }));
    blocks.push({ operations: [], successors: [states.indexOf(entry)], entry: "anywhere" });
    // A block that leads nowhere must end in the first state.
    fromState[0].push(blocks.push({ operations: [], successors: [] }) - 1);
    const placed: EmittedBlock[] = blocks.map(() => ({ emit: [], tail: [] }));
    const add = (table: MoveTable, operation?: GraphOperation): void => {
      for (const [from, row] of table.entries()) {
        // A move that a greater state has too is checked there, by way of `noFence`.
        const greater = table === noFence ? [] : table.filter((_, other) => other > from && noFence[from][other]);
        const own = row.map((move, to) => (greater.some((other) => other[to] === move) ? undefined : move));
        for (const move of new Set(own)) {
          if (!move) continue;
          const successors = own.flatMap((other, to) => (other === move ? to : []));
          fromState[from].push(blocks.push({ operations: operation ? [operation] : [], successors }) - 1);
          placed.push(operation ? { emit: [move.emit], tail: [] } : { emit: [], tail: move.emit });
        }
      }
    };
    add(tail);
    add(noFence);
    for (const { moves, operation } of operations) add(moves, operation);
    const { level, fencesOnly, dependencies } = options;
    const checker = createChecker(upstream, downstream, { level, fencesOnly, dependencies, convention });
    const [fault] = checker.check(blocks, placed);
    if (fault) refuse(fault.reason);
  }
}
