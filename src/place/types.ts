import type { ShimOptions } from "../synth/options.ts";
import type { ShimInput, ShimOutput } from "../synth/shim.ts";

declare const opaque: unique symbol;

/** The orderings owed at a point in the code. Equal states of one placer are the same object, so one can key a `Map`. */
export interface PlaceState {
  readonly [opaque]: true;
}

/**
 * A way for control to leave the graph. Every debt is paid before each. `call` comes back in the placer's `entry`
 * state, `foreign-call` and `syscall` in `unknown`. What follows a `jump` or a `return` is the way on if it is not taken.
 */
export type Transfer = "call" | "foreign-call" | "syscall" | "jump" | "return";

/** An upstream input by name, a downstream fence that is in the code already, or a transfer of control. */
export type Operation = string | { readonly fence: string } | { readonly transfer: Transfer };

export interface Block {
  /** Without the direct branch that may close the block. */
  readonly operations: readonly Operation[];
  /** Indexes of blocks. A block with none pays every debt at its end, unless it ends in a transfer. */
  readonly successors: readonly number[];
  /**
   * How the block is reached other than by the graph's edges: with nothing due, from `anywhere` by a call or an
   * indirect jump, or from `foreign` code. The first block is reached from `anywhere` unless it says otherwise, and so
   * is one that has no predecessor or that no entry leads to.
   */
  readonly entry?: "start" | "anywhere" | "foreign" | undefined;
}

export interface PlacedBlock {
  readonly entry: PlaceState;
  readonly exit: PlaceState;
  /** For each operation, the fences to put before it, then its downstream form if it is an access. */
  readonly emit: readonly (readonly string[])[];
  /** Fences to put after the last operation, and before the direct branch that may close the block. */
  readonly tail: readonly string[];
  /** Of `emit` and `tail`, by the cost profile. */
  readonly cost: number;
}

export interface PlaceOptions extends Omit<ShimOptions, "policy"> {
  /** Assume that whatever calls, returns or jumps into this code has paid every debt, as placed code does. */
  readonly allTranslated?: boolean | undefined;
}

export interface Placer {
  readonly inputs: readonly ShimInput[];
  /** All that downstream has, with assembly spellings. */
  readonly outputs: readonly ShimOutput[];
  /** What must hold for the placed code to be sound. */
  readonly assumptions: readonly string[];
  /** Nothing is due. */
  readonly start: PlaceState;
  /** Every debt is assumed. */
  readonly unknown: PlaceState;
  /** For code that can be reached from anywhere: `unknown`, or `start` under `allTranslated`. */
  readonly entry: PlaceState;
  /** Places a whole control-flow graph. The result has the order of `blocks`. */
  place(blocks: readonly Block[]): PlacedBlock[];
  /** Places one block: the cheapest way that can be chained to `exit`, or without it the best for typical code. */
  placeBlock(operations: readonly Operation[], entry: PlaceState, exit?: PlaceState): PlacedBlock;
  /** The state that owes what either does. */
  join(a: PlaceState, b: PlaceState): PlaceState;
  /** Whether a block that ends in `exit` may jump straight to one placed for `entry`. */
  canChain(exit: PlaceState, entry: PlaceState): boolean;
  /** The cheapest fences that make it so: none where `canChain` holds. To flush, chain to `start`. */
  chainFences(exit: PlaceState, entry: PlaceState): readonly string[];
}
