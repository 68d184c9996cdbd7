import type { Convention, EmittedBlock, GraphBlock, GraphOperation } from "../checker/graph.ts";
import type { ShimOptions } from "../synth/options.ts";
import type { ShimInput, ShimOutput } from "../synth/shim.ts";

declare const opaque: unique symbol;

/** The orderings pending at a point in the code. Equal states of one placer are the same object, so one can key a `Map`. */
export interface PlaceState {
  readonly [opaque]: true;
}

export interface PlacedBlock extends EmittedBlock {
  readonly entry: PlaceState;
  readonly exit: PlaceState;
  /** Of one run through `emit` and `tail`, by the cost profile. */
  readonly cost: number;
}

export interface PlaceOptions extends Omit<ShimOptions, "policy" | "plainInputs"> {
  /** Assume that whatever calls, returns or jumps into this code has flushed: the convention of two empty lists. */
  readonly allTranslated?: boolean | undefined;
  /** Assume that all code keeps to it. Without one, code flushes on its way out and assumes nothing on its way in. */
  readonly convention?: Convention | undefined;
  /** `time`, the default, is the least cost by the blocks' weights. `size` is the fewest bytes added. */
  readonly objective?: "time" | "size" | undefined;
}

export interface Placer {
  readonly inputs: readonly ShimInput[];
  /** All that downstream has, with assembly spellings. */
  readonly outputs: readonly ShimOutput[];
  /** What must hold for the placed code to be sound. */
  readonly assumptions: readonly string[];
  /** Nothing is due. */
  readonly start: PlaceState;
  /** Every ordering is pending. */
  readonly unknown: PlaceState;
  /** For code that can be reached from anywhere: `unknown`, or what the convention allows at a call. */
  readonly entry: PlaceState;
  /** Places a whole control-flow graph. The result has the order of `blocks`. */
  place(blocks: readonly GraphBlock[]): PlacedBlock[];
  /** The convention under which some sample code costs least, to give to a new placer. */
  cheapestConvention(sample: readonly GraphBlock[]): Convention;
  /** Places one block: the cheapest way that can be chained to `exit`, or without it the best for typical code. */
  placeBlock(operations: readonly GraphOperation[], entry: PlaceState, exit?: PlaceState): PlacedBlock;
  /** The state in which all is pending that is in either. */
  join(a: PlaceState, b: PlaceState): PlaceState;
  /** Whether a block that ends in `exit` may jump straight to one placed for `entry`. */
  canChain(exit: PlaceState, entry: PlaceState): boolean;
  /** The cheapest fences that make it so: none where `canChain` holds. To flush, chain to `start`. */
  chainFences(exit: PlaceState, entry: PlaceState): readonly string[];
}
