import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import type { Outlook } from "./outlook.ts";
import type { Route } from "./routes.ts";
import { NO_TAIL, PAY, type State, type States } from "./states.ts";
import type { Block } from "./types.ts";

/** A loop, or the whole graph. Its nodes have the positions `from` up to `to`. */
export interface Region {
  readonly from: number;
  to: number;
  readonly parent: Region | undefined;
  /** Every edge between them goes forwards, or back to the first. */
  readonly parts: (Node | Region)[];
  /** The edges into a loop whose source, outside every other loop that it leaves, can take a fence in its tail. */
  readonly entrances: { readonly source: Node; readonly target: Node }[];
}

/** A block, and the placement's working notes on it. */
export interface Node {
  /** Of its operations, then of its tail. */
  readonly codes: readonly number[];
  readonly successors: Node[];
  readonly predecessors: Node[];
  /** False where control may not come out at the end of the last operation. */
  readonly takesTail: boolean;
  /** What it may leave, whatever its successors accept. */
  readonly limit: State;
  /** What arrives other than by an edge. */
  outside: State | undefined;
  position: number;
  region: Region | undefined;
  /** Tarjan's numbers. */
  visit: number;
  low: number;
  entry: State;
  /** Whether `route` is yet to be chosen for this `entry`. */
  stale: boolean;
  route: Route | undefined;
  /** From its start, and from its end. */
  within: Outlook | undefined;
  beyond: Outlook | undefined;
}

export function contains({ from, to }: Region, { position }: Node): boolean {
  return from <= position && position < to;
}

function nodeOf({ operations, successors, entry }: Block, states: States): Node {
  if (!Array.isArray(operations) || !Array.isArray(successors)) {
    throw new InputError("a block needs lists of operations and of successors");
  }
  const codes = operations.map((operation) => states.codeOf(operation));
  const last = operations.at(-1);
  const transfer = typeof last === "object" && "transfer" in last ? last.transfer : undefined;
  // A call with several successors may come back to any of them.
  const takesTail = !transfer || (transfer !== "jump" && transfer !== "return" && successors.length === 1);
  codes.push(takesTail ? PAY : NO_TAIL);
  return {
    codes,
    successors: [],
    predecessors: [],
    takesTail,
    limit: successors.length > 0 || transfer ? states.unknown : states.start,
    outside: entry === undefined ? undefined : entryState(entry, states),
    position: -1,
    region: undefined,
    visit: 0,
    low: 0,
    entry: states.none,
    stale: true,
    route: undefined,
    within: undefined,
    beyond: undefined,
  };
}

function entryState(entry: NonNullable<Block["entry"]>, states: States): State {
  const kinds = { start: states.start, anywhere: states.entry, foreign: states.unknown };
  if (Object.hasOwn(kinds, entry)) return kinds[entry];
  throw new InputError(unknownName("entry", String(entry), Object.keys(kinds)));
}

/** Code that the graph gives no way into must be entered in some way that it does not show. */
function markEntries(nodes: readonly Node[], anywhere: State): void {
  for (const node of nodes) if (node === nodes[0] || node.predecessors.length === 0) node.outside ??= anywhere;
  const reached = nodes.filter(({ outside }) => outside);
  for (const node of reached) node.visit = 1;
  for (const node of reached) {
    for (const successor of node.successors) if (!successor.visit) successor.visit = reached.push(successor);
  }
  for (const node of nodes) if (!node.visit) node.outside = anywhere;
}

export function readGraph(blocks: readonly Block[], states: States): Node[] {
  let index = 0;
  try {
    const nodes: Node[] = [];
    for (; index < blocks.length; index++) nodes.push(nodeOf(blocks[index] ?? {}, states));
    for (index = 0; index < blocks.length; index++) {
      for (const successor of blocks[index].successors) {
        const target = Number.isInteger(successor) ? nodes[successor] : undefined;
        if (!target) throw new InputError(`its successor ${successor} is not the index of a block`);
        nodes[index].successors.push(target);
        target.predecessors.push(nodes[index]);
      }
    }
    markEntries(nodes, states.entry);
    return nodes;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`block ${index}: ${error.reason}`) : error;
  }
}
