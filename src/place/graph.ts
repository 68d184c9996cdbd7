import type { GraphBlock, GraphOperation, Transfer } from "../checker/graph.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import type { Codes } from "./codes.ts";
import type { Route } from "./routes.ts";
import { NO_TAIL, type State, type States, TAIL } from "./states.ts";

const ENTRIES = ["start", "anywhere", "foreign"] as const;

/** A block, and what has been chosen for it. */
export interface Node {
  readonly index: number;
  /** Of its operations, then of its tail. The tail of a block that leads nowhere is a flush. */
  readonly codes: readonly number[];
  readonly successors: Node[];
  predecessors: Node[];
  /** What arrives other than by an edge. */
  outside: State | undefined;
  entry: State;
  route: Route | undefined;
}

/** The indexes of some blocks, up to but not including `to`. */
export type Run = readonly [from: number, to: number];

export function transferOf(operation: GraphOperation | undefined): Transfer | undefined {
  return typeof operation === "object" && operation !== null && "transfer" in operation
    ? operation.transfer
    : undefined;
}

function nodeOf(index: number, block: GraphBlock, states: States, codes: Codes): Node {
  const { operations, successors, entry, noTail } = block;
  const transfer = transferOf(operations.at(-1));
  // A call with several successors may come back to any of them, past the tail.
  const reachesTail = !transfer || (transfer !== "jump" && transfer !== "return" && successors.length === 1);
  const flushes = !transfer && successors.length === 0;
  if (flushes && noTail) throw new InputError("it leads nowhere, so it needs a tail to flush in");
  const outside = entry && [states.start, codes.entry, states.unknown][ENTRIES.indexOf(entry)];
  if (entry !== undefined && !outside) throw new InputError(unknownName("entry", String(entry), ENTRIES));
  return {
    index,
    codes: codes.ofBlock(operations, flushes ? codes.flush : reachesTail && !noTail ? TAIL : NO_TAIL),
    successors: new Array<Node>(successors.length),
    predecessors: [],
    outside,
    entry: states.unknown,
    route: undefined,
  };
}

/** Code that the graph gives no way into must be entered in some way that it does not show. */
function markEntries(nodes: readonly Node[], anywhere: State): void {
  const isReached = new Uint8Array(nodes.length);
  const reached: Node[] = [];
  const reach = (node: Node): void => {
    if (!isReached[node.index]) reached.push(node);
    isReached[node.index] = 1;
  };
  for (const node of nodes) {
    if (node.predecessors.length === 0) node.outside ??= anywhere;
    if (node.outside) reach(node);
  }
  for (const node of reached) node.successors.forEach(reach);
  for (const node of nodes) if (!isReached[node.index]) node.outside = anywhere;
}

function validate(blocks: readonly GraphBlock[], index: number): void {
  const block = blocks[index];
  const fail = (reason: string): never => {
    throw new InputError(`block ${index}: ${reason}`);
  };
  if (!Array.isArray(block?.operations) || !Array.isArray(block.successors)) {
    fail("it needs lists of operations and of successors");
  }
  for (const successor of block.successors) {
    if (!(Number.isInteger(successor) && successor >= 0 && successor < blocks.length)) {
      fail(`its successor ${successor} is not the index of a block`);
    }
  }
  const { weight } = block;
  if ((weight === undefined) !== (blocks[0].weight === undefined)) fail("give every block a weight, or none");
  if (weight !== undefined && !(Number.isFinite(weight) && weight >= 0)) {
    fail(`its weight must be a finite number of at least 0, not ${String(weight)}`);
  }
}

/** The runs of blocks that no edge leaves or enters. Placing them one by one keeps the memory small. */
export function independentRuns(blocks: readonly GraphBlock[]): Run[] {
  if (!Array.isArray(blocks)) throw new InputError("a graph must be a list of blocks");
  const reach = new Int32Array(blocks.length);
  for (let index = 0; index < blocks.length; index++) {
    validate(blocks, index);
    for (const successor of blocks[index].successors) {
      const lower = Math.min(index, successor);
      reach[lower] = Math.max(reach[lower], index, successor);
    }
  }
  const runs: Run[] = [];
  for (let index = 0, furthest = 0; index < blocks.length; index++) {
    furthest = Math.max(furthest, reach[index]);
    if (furthest <= index) runs.push([runs.at(-1)?.[1] ?? 0, index + 1]);
  }
  return runs;
}

/** The nodes of one independent run, numbered from 0. */
export function readGraph(
  blocks: readonly GraphBlock[],
  from: number,
  to: number,
  states: States,
  codes: Codes,
): Node[] {
  const nodes: Node[] = [];
  try {
    for (let index = from; index < to; index++) nodes.push(nodeOf(index - from, blocks[index], states, codes));
  } catch (error) {
    throw error instanceof InputError ? new InputError(`block ${from + nodes.length}: ${error.reason}`) : error;
  }
  for (const node of nodes) {
    const { successors } = blocks[from + node.index];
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
