import type { CostProfile } from "./costs.ts";
import type { Policy } from "./shim.ts";

export interface ShimOptions {
  /** `optimal` by default. `paper` is Algorithm 1 as published. */
  readonly policy?: Policy | undefined;
  /** A feature level of the downstream model; by default its highest. */
  readonly level?: string | undefined;
  /** Use no acquire or release forms. */
  readonly fencesOnly?: boolean | undefined;
  /** Also take `ld.plain` and `st.plain`: accesses that have no acquire or release form. */
  readonly plainInputs?: boolean | undefined;
  /** Emit a fence for each upstream fence, in its place. */
  readonly keepFences?: boolean | undefined;
  /** Set to false for a translator that may drop address, data or control dependencies. */
  readonly dependencies?: boolean | undefined;
  /** A profile, or the name of a shipped one. */
  readonly costs?: CostProfile | string | undefined;
}
