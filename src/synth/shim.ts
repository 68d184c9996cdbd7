export const SHIM_FORMAT = "armor-shim/1";
export const POLICIES = ["optimal", "paper"] as const;
export type Policy = (typeof POLICIES)[number];

export interface Transition {
  /** Downstream operations in order: any fences, then the access if the input is one. */
  readonly emit: readonly string[];
  readonly next: number;
}

/** An ordering, not yet enforced, of an earlier load or store before a later access of some upstream kind. */
export interface Pending {
  readonly from: "ld" | "st";
  readonly to: string;
  /** The paper's level, in lower case as in its Figure 12; `*` where that depends on how the state was reached. */
  readonly level: string;
}

export interface State {
  readonly pending: readonly Pending[];
  /** A transition for every input. */
  readonly on: Readonly<Record<string, Transition>>;
}

export interface ShimInput {
  readonly name: string;
  readonly type: "access" | "fence" | "flush";
}

export interface ShimOutput {
  readonly name: string;
  readonly type: "access" | "fence";
  readonly asm?: string | undefined;
  /** An access that carries an ordering of its own, such as an acquire. */
  readonly orders?: boolean | undefined;
}

/** A state machine that turns a stream of upstream operations into downstream ones. Plain data, as in its JSON. */
export interface Shim {
  readonly format: typeof SHIM_FORMAT;
  readonly upstream: string;
  readonly downstream: string;
  readonly policy: Policy;
  readonly assumptions: readonly string[];
  /** Whether the shim relies on the translator to preserve dependencies. */
  readonly dependencies: boolean;
  readonly inputs: readonly ShimInput[];
  /** Only what some transition emits. */
  readonly outputs: readonly ShimOutput[];
  /** The state at the start of a thread, and after `flush`. */
  readonly start: number;
  /** The state in which every ordering is pending, for code that is entered from anywhere. */
  readonly unknown: number;
  /** Fences to emit on entering `unknown`. Only the paper's policy needs any, where it has no such state. */
  readonly resume: readonly string[];
  readonly states: readonly State[];
}
