import type { GraphBlock } from "../checker/graph.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import type { Codes } from "./codes.ts";
import type { Outlook } from "./cost-to-go.ts";
import type { Route } from "./routes.ts";
import { NO_TAIL, type State, type States, TAIL } from "./states.ts";

const ENTRIES = ["start", "anywhere", "foreign"] as const;

/** A loop, or the whole graph. Its nodes have the positions `from` up to `to`. */
export interface Region {
  readonly from: number;
  to: number;
  readonly parent: Region | undefined;
  /** Every edge between them goes forwards, or back to the first. */
  readonly parts: (Node | Region)[];
  readonly entrances: Entrance[];
  isTightened: boolean;
}

/** An edge into a loop, from a block in whose tail a fence would run in no loop but those around this one. */
interface Entrance {
  readonly source: Node;
  readonly target: Node;
}

/** A block, and the placement's working notes on it. */
export interface Node {
  /** Of its operations, then of its tail. */
  readonly codes: readonly number[];
  readonly successors: Node[];
  predecessors: Node[];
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

function nodeOf({ operations, successors, entry, noTail }: GraphBlock, states: States, codes: Codes): Node {
  const last = operations.at(-1);
  const transfer = typeof last === "object" && last !== null && "transfer" in last ? last.transfer : undefined;
  // A call with several successors may come back to any of them.
  const takesTail = !noTail && (!transfer || (transfer !== "jump" && transfer !== "return" && successors.length === 1));
  if (!takesTail && !transfer && successors.length === 0)
    throw new InputError("it leads nowhere, so it needs its tail to flush in");
  return {
    codes: codes.ofBlock(operations, takesTail ? TAIL : NO_TAIL),
    successors: new Array<Node>(successors.length),
    predecessors: [],
    takesTail,
    limit: successors.length > 0 || transfer ? states.unknown : states.start,
    outside: entry === undefined ? undefined : entryState(entry, states, codes),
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

function entryState(entry: NonNullable<GraphBlock["entry"]>, states: States, codes: Codes): State {
  const state = [states.start, codes.entry, states.unknown][ENTRIES.indexOf(entry)];
  if (state) return state;
  throw new InputError(unknownName("entry", String(entry), ENTRIES));
}

/** Code that the graph gives no way into must be entered in some way that it does not show. */
function markEntries(nodes: readonly Node[], anywhere: State): void {
  const reached: Node[] = [];
  for (const node of nodes) {
    if (node.predecessors.length === 0) node.outside ??= anywhere;
    if (node.outside) node.visit = reached.push(node);
  }
  for (const node of reached) {
    for (const successor of node.successors) if (!successor.visit) successor.visit = reached.push(successor);
  }
  for (const node of nodes) if (!node.visit) node.outside = anywhere;
}

/** Where each run of blocks ends that no edge leaves or enters. Placing the runs one by one keeps the memory small. */
export function independentRuns(blocks: readonly GraphBlock[]): number[] {
  const reach = new Int32Array(blocks.length);
  for (let index = 0; index < blocks.length; index++) {
    const block = blocks[index];
    if (!Array.isArray(block?.operations) || !Array.isArray(block.successors)) {
      throw new InputError(`block ${index}: it needs lists of operations and of successors`);
    }
    for (const successor of block.successors) {
      if (!(Number.isInteger(successor) && successor >= 0 && successor < blocks.length)) {
        throw new InputError(`block ${index}: its successor ${successor} is not the index of a block`);
      }
      const lower = Math.min(index, successor);
      reach[lower] = Math.max(reach[lower], index, successor);
    }
  }
  const ends: number[] = [];
  for (let index = 0, furthest = 0; index < blocks.length; index++) {
    furthest = Math.max(furthest, reach[index]);
    if (furthest <= index) ends.push(index + 1);
  }
  return ends;
}

/** The nodes of one independent run. */
export function readGraph(
  blocks: readonly GraphBlock[],
  from: number,
  to: number,
  states: States,
  codes: Codes,
): Node[] {
  const nodes: Node[] = [];
  try {
    for (let index = from; index < to; index++) nodes.push(nodeOf(blocks[index], states, codes));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`block ${from + nodes.length}: ${error.reason}`) : error;
  }
  for (let index = from; index < to; index++) {
    const node = nodes[index - from];
    const { successors } = blocks[index];
    for (let i = 0; i < successors.length; i++) {
      const successor = nodes[successors[i] - from];
      node.successors[i] = successor;
      // Most blocks have one predecessor, and a first push would make room for many.
      if (successor.predecessors.length === 0) successor.predecessors = [node];
      else successor.predecessors.push(node);
    }
  }
  if (from === 0) nodes[0].outside ??= codes.entry;
  markEntries(nodes, codes.entry);
  return nodes;
}
