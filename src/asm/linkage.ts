/** Calling conventions: who orders the accesses on the two sides of a transfer of control. */
import type { Control } from "../isa/assembly.ts";
import { FLUSH } from "../model/model.ts";
import type { Block, Operation } from "../place/index.ts";

export interface Linkage {
  /** Whether the code on the other side of a transfer was placed too, and relies on this side. */
  readonly isClosed: boolean;
  /** Of a block that is reached from outside the graph. */
  readonly entry: NonNullable<Block["entry"]>;
  /** For each way out of the graph. A `jump` is a direct one. */
  readonly transfers: Readonly<Record<Control, readonly Operation[]>>;
}

const JUMP: Operation = { transfer: "jump" };
const CALL: Operation = { transfer: "call" };
const FOREIGN_CALL: Operation = { transfer: "foreign-call" };

/** For a file that may be linked with code that was never fenced: flush on the way out, assume the worst on the way in. */
export const OPEN: Linkage = {
  isClosed: false,
  entry: "foreign",
  transfers: {
    call: [FOREIGN_CALL],
    trap: [FOREIGN_CALL],
    unknown: [FOREIGN_CALL],
    jump: [JUMP],
    indirect: [JUMP],
    return: [JUMP],
    stop: [JUMP],
  },
};

/**
 * For a process that is translated whole, under the placer's `Convention`. A tail call is a call that does not come
 * back. An indirect jump flushes, because nothing in a binary says which instructions it may lead to.
 */
export const CLOSED: Linkage = {
  isClosed: true,
  entry: "anywhere",
  transfers: {
    call: [CALL],
    trap: [{ transfer: "syscall" }],
    unknown: [FOREIGN_CALL],
    jump: [CALL],
    indirect: [FLUSH, JUMP],
    return: [{ transfer: "return" }],
    stop: [CALL],
  },
};
