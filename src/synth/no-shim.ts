import { NegativeFinding } from "../text/errors.ts";

/** The downstream model has no way to enforce some ordering that the upstream model requires. */
export class NoShimError extends NegativeFinding {
  override readonly name: string = "NoShimError";
  /** Each as `ROW -> COLUMN`, in the notation of model files. */
  readonly cells: readonly string[];

  constructor(upstream: string, downstream: string, cells: readonly string[]) {
    super(`no shim for ${upstream} on ${downstream}: no fence of ${downstream} enforces ${cells.join(", ")}`);
    this.cells = cells;
  }
}
