/** A forward dataflow analysis that finds every ordering that a placement leaves unenforced. See README.md here. */
import { getModel } from "../model/catalogue.ts";
import type { Model } from "../model/model.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import type { EmittedBlock, GraphBlock } from "./graph.ts";
import { Lattice, type TransferFunction, type Unmet } from "./lattice.ts";
import { type CheckOptions, PlacementReader } from "./reader.ts";

export interface PlacementFault {
  readonly block: number;
  /** The index of an operation in the block. One past the last stands for the block's tail. */
  readonly operation: number;
  readonly reason: string;
}

export interface PlacementChecker {
  /** The faults in order, at most one for an operation. There are none if the placement is sound on every path. */
  check(blocks: readonly GraphBlock[], placed: readonly EmittedBlock[]): PlacementFault[];
}

/** The transfer functions of all blocks in a row. Those of block `b` run from `starts[b]` up to `starts[b + 1]`. */
interface Program {
  readonly functions: TransferFunction[];
  /** The operation that each belongs to. */
  readonly operations: number[];
  readonly starts: number[];
}

function readBlock(reader: PlacementReader, block: GraphBlock, placed: EmittedBlock, program: Program): void {
  const { functions } = program;
  const { operations, successors } = block;
  if (placed?.emit?.length !== operations.length || !Array.isArray(placed.tail)) {
    throw new InputError("its placement needs a list in `emit` for each operation, and a `tail`");
  }
  for (let index = 0; index < operations.length; index++) {
    if (!Array.isArray(placed.emit[index])) throw new InputError("each member of `emit` must be a list");
    reader.read(operations[index] ?? {}, placed.emit[index], functions);
    while (program.operations.length < functions.length) program.operations.push(index);
  }
  const last = operations.at(-1);
  const transfer = typeof last === "object" && "transfer" in last ? last.transfer : undefined;
  // A call with several successors may come back to any of them, past the tail.
  const mayBeSkipped =
    transfer !== undefined && (transfer === "jump" || transfer === "return" || successors.length > 1);
  if (placed.tail.length > 0 && block.noTail) functions.push(reader.wrong("this block takes no tail"));
  else if (!mayBeSkipped) reader.read(undefined, placed.tail, functions);
  if (successors.length === 0 && !transfer) functions.push(reader.end);
  while (program.operations.length < functions.length) program.operations.push(operations.length);
}

function readGraph(reader: PlacementReader, blocks: readonly GraphBlock[], placed: readonly EmittedBlock[]): Program {
  if (!Array.isArray(blocks) || placed?.length !== blocks.length) {
    throw new InputError("the graph and its placement must be lists of the same length");
  }
  const program: Program = { functions: [], operations: [], starts: [0] };
  const entries = Object.keys(reader.entries);
  for (const [index, block] of blocks.entries()) {
    try {
      if (!Array.isArray(block?.operations) || !Array.isArray(block.successors)) {
        throw new InputError("it needs lists of operations and of successors");
      }
      for (const successor of block.successors) {
        if (!Number.isInteger(successor) || successor < 0 || successor >= blocks.length) {
          throw new InputError(`its successor ${successor} is not the index of a block`);
        }
      }
      if (block.entry !== undefined && !entries.includes(block.entry)) {
        throw new InputError(unknownName("entry", String(block.entry), entries));
      }
      readBlock(reader, block, placed[index], program);
    } catch (error) {
      throw error instanceof InputError ? new InputError(`block ${index}: ${error.reason}`) : error;
    }
    program.starts.push(program.functions.length);
  }
  return program;
}

function analyse(
  lattice: Lattice,
  { entries }: PlacementReader,
  blocks: readonly GraphBlock[],
  program: Program,
): PlacementFault[] {
  const arriving = new Array<Unmet | undefined>(blocks.length).fill(undefined);
  const isQueued = new Uint8Array(blocks.length);
  const queue: number[] = [];
  /** By the index of the step. Sets only grow, so a fault that is met once stays. */
  const faults = new Map<number, PlacementFault>();
  const arrive = (block: number, unmet: Unmet): void => {
    const joined = lattice.join(arriving[block] ?? unmet, unmet);
    if (joined === arriving[block]) return;
    arriving[block] = joined;
    if (!isQueued[block]) queue.push(block);
    isQueued[block] = 1;
  };
  const reachFixedPoint = (): void => {
    for (const block of queue) {
      isQueued[block] = 0;
      let unmet = arriving[block] as Unmet;
      for (let step = program.starts[block]; step < program.starts[block + 1]; step++) {
        const { unmet: after, fault } = lattice.apply(program.functions[step], unmet);
        if (fault) faults.set(step, { block, operation: program.operations[step], reason: fault });
        unmet = after;
      }
      for (const successor of blocks[block].successors) arrive(successor, unmet);
    }
    queue.length = 0;
  };

  const hasPredecessor = new Uint8Array(blocks.length);
  for (const { successors } of blocks) for (const successor of successors) hasPredecessor[successor] = 1;
  for (const [index, { entry }] of blocks.entries()) {
    if (entry || index === 0 || !hasPredecessor[index]) arrive(index, entries[entry ?? "anywhere"]);
  }
  reachFixedPoint();
  // Code that no entry leads to must be entered in some way that the graph does not show.
  for (let index = 0; index < blocks.length; index++) if (!arriving[index]) arrive(index, entries.anywhere);
  reachFixedPoint();
  return [...faults].sort(([a], [b]) => a - b).map(([, fault]) => fault);
}

/** Checks any placement of `upstream` code on `downstream`. One checker gets faster as it checks more graphs. */
export function createChecker(
  upstream: Model | string,
  downstream: Model | string,
  options: CheckOptions = {},
): PlacementChecker {
  const lattice = new Lattice();
  const reader = new PlacementReader(lattice, getModel(upstream), getModel(downstream), options);
  return { check: (blocks, placed) => analyse(lattice, reader, blocks, readGraph(reader, blocks, placed)) };
}
