import { FLUSH } from "../../model/model.ts";
import type { GraphBlock, GraphOperation } from "../../place/index.ts";
import type { Shim } from "../../synth/shim.ts";

/** The states that the machine may be in at some point. */
interface StateSet {
  readonly states: readonly number[];
  readonly steps: Map<string, { readonly emit: readonly string[]; readonly next: StateSet }>;
  readonly unions: Map<StateSet, StateSet>;
}

type Emit = (operations: readonly string[]) => void;

/** The paper's machines use plain forms only. */
const WITH_ANY_FORM: Readonly<Record<string, string>> = { "ld.plain": "ld", "st.plain": "st" };

/**
 * Runs a machine over blocks, as the paper does: it keeps its state at run time, so joins cost nothing. An access is
 * charged what it needs on the dearest way to it. The result emits for one block.
 */
export function machineRunner(
  shim: Shim,
  cost: (operations: readonly string[]) => number,
): (blocks: readonly GraphBlock[]) => (index: number, emit: Emit) => void {
  const known = new Map<string, StateSet>();
  const positionOf = (members: readonly number[]): StateSet => {
    const states = [...new Set(members)].sort((a, b) => a - b);
    const position = known.get(states.join()) ?? { states, steps: new Map(), unions: new Map() };
    known.set(states.join(), position);
    return position;
  };
  const [nowhere, start, unknown, any] = [[], [shim.start], [shim.unknown], [...shim.states.keys()]].map(positionOf);
  // A machine of one state forgets nothing at a transfer, and so needs no convention.
  const isStateless = shim.states.length === 1;

  const take = (position: StateSet, input: string, emit?: Emit): StateSet => {
    let step = position.steps.get(input);
    if (!step) {
      const ways = position.states.map((state) => shim.states[state].on[input]);
      const dearest = ways.map((way) => way.emit).sort((a, b) => cost(b) - cost(a))[0] ?? [];
      step = { emit: dearest, next: positionOf(ways.map(({ next }) => next)) };
      position.steps.set(input, step);
    }
    if (input !== FLUSH || !isStateless) emit?.(step.emit);
    return step.next;
  };
  const resume = (emit?: Emit): StateSet => {
    if (!isStateless) emit?.(shim.resume);
    return unknown;
  };
  const perform = (position: StateSet, operation: GraphOperation, emit?: Emit): StateSet => {
    if (typeof operation === "string") return take(position, WITH_ANY_FORM[operation] ?? operation, emit);
    if ("repeated" in operation) return operation.repeated.reduce((at, input) => take(at, input, emit), position);
    if (!("transfer" in operation)) return position;
    // The state goes along with a call, and the callee is charged for the worst.
    if (operation.transfer !== "call") take(position, FLUSH, emit);
    return operation.transfer === "syscall" || operation.transfer === "foreign-call" ? resume(emit) : start;
  };
  const through = ({ operations, entry }: GraphBlock, arriving: StateSet, emit?: Emit): StateSet => {
    let position = entry === "foreign" ? resume(emit) : entry === "anywhere" ? any : arriving;
    for (let i = 0; i < operations.length; i++) position = perform(position, operations[i], emit);
    return position;
  };
  const union = (a: StateSet, b: StateSet): StateSet => {
    if (a === b || a === nowhere) return b;
    const both = a.unions.get(b) ?? positionOf([...a.states, ...b.states]);
    a.unions.set(b, both);
    return both;
  };

  return (blocks) => {
    const entries = blocks.map(({ entry }) => (entry ? start : nowhere));
    const queue = blocks.map((_, index) => index);
    const isDone = new Uint8Array(blocks.length);
    for (const index of queue) {
      isDone[index] = 1;
      const exit = through(blocks[index], entries[index]);
      for (const successor of blocks[index].successors) {
        const entry = union(entries[successor], exit);
        if (entry !== entries[successor] && isDone[successor]) {
          isDone[successor] = 0;
          queue.push(successor);
        }
        entries[successor] = entry;
      }
    }
    return (index, emit) => void through(blocks[index], entries[index] === nowhere ? start : entries[index], emit);
  };
}
