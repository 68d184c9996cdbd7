/** The language of control-flow graphs. The placer and the checker have it in common, and nothing that decides an ordering. */

/**
 * A way for control to leave the graph. Without a `Convention`, nothing may be due at any of them. `call` comes back as
 * the convention says, `foreign-call` and `syscall` with every ordering pending. What follows a `jump` or a `return` is
 * the way on if it is not taken.
 */
export type Transfer = "call" | "foreign-call" | "syscall" | "jump" | "return";

export type Operation =
  /** An upstream access or fence, or `flush`. `ld.plain` and `st.plain` have no acquire or release form. */
  | string
  /** A downstream fence that is in the code already. */
  | { readonly fence: string }
  | { readonly transfer: Transfer };

/** An `Operation`, or an access that no input describes. */
export type GraphOperation =
  | Operation
  /** One instruction that makes each of these plain accesses any number of times, or never, in no order among them. */
  | { readonly repeated: readonly ("ld" | "st")[] }
  /** An access that downstream's program order does not hold for. It needs a full fence on both sides. */
  | { readonly weak: "ld" | "st" }
  /** An access to memory that no other thread touches, or a load from memory that none writes. It needs no ordering. */
  | { readonly private: "ld" | "st" };

export interface Block<Member extends GraphOperation = Operation> {
  /** Without the direct branch that may close the block. */
  readonly operations: readonly Member[];
  /** Indexes of blocks. A block with none flushes at its end, unless it ends in a transfer. */
  readonly successors: readonly number[];
  /**
   * How the block is reached other than by the graph's edges: with nothing due, from `anywhere` by a call or an
   * indirect jump, or from `foreign` code. The first block is reached from `anywhere` unless it says otherwise, and so
   * is one that has no predecessor or that no entry leads to.
   */
  readonly entry?: "start" | "anywhere" | "foreign" | undefined;
  /** No fence may stand at its end, as inside an exclusive pair. */
  readonly noTail?: boolean | undefined;
  /** How often it runs, in any unit. Give every block a weight, or none to have them estimated from the loops. */
  readonly weight?: number | undefined;
}

export type GraphBlock = Block<GraphOperation>;

/**
 * What all translated code agrees on: the plain accesses whose orderings may still be pending when control passes
 * between functions. An empty list means a flush. A `jump` leaves only what both lists allow.
 */
export interface Convention {
  /** At a `call`, and so at a block that is entered from `anywhere`. */
  readonly call: readonly ("ld" | "st")[];
  /** At a `return`, and so after a `call`. */
  readonly return: readonly ("ld" | "st")[];
}

/** The downstream operations of one block. */
export interface EmittedBlock {
  /** For each operation, the fences to put before it, then its downstream form if it is an access. */
  readonly emit: readonly (readonly string[])[];
  /** Fences to put after the last operation, and before the direct branch that may close the block. */
  readonly tail: readonly string[];
}
