import { NegativeFinding } from "../text/errors.ts";

const CELLS_NAMED = 16;

/** The downstream model has no way to enforce some ordering that the upstream model requires. */
export class NoShimError extends NegativeFinding {
  override readonly name: string = "NoShimError";
  /** Each as `ROW -> COLUMN`, in the notation of model files. */
  readonly cells: readonly string[];

  constructor(upstream: string, downstream: string, cells: readonly string[]) {
    const more = cells.length > CELLS_NAMED ? ` and ${cells.length - CELLS_NAMED} more cells` : "";
    const named = cells.slice(0, CELLS_NAMED).join(", ");
    super(`no shim for ${upstream} on ${downstream}: no fence of ${downstream} enforces ${named}${more}`);
    this.cells = cells;
  }
}
