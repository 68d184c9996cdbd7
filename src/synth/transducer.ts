import type { Shim, Transition } from "./shim.ts";

/** The two paths through a compare-and-swap, in the order of `outcomesOf`. */
export const CAS_PATHS = ["succeeds", "fails"] as const;
export type CasPath = (typeof CAS_PATHS)[number];

/** One way to translate an input. */
export interface Move extends Transition {
  /** It serves only a compare-and-swap that takes this path. */
  readonly when?: CasPath | undefined;
}

/**
 * What verification holds to two models: a shim, or a translator's mapping. A mapping has one state and no `unknown`,
 * takes only the inputs that it lists, and may list several moves for one. Each occurrence may take any of them.
 */
export interface Transducer extends Pick<Shim, "start" | "resume" | "dependencies" | "policy"> {
  readonly unknown?: number | undefined;
  readonly states: readonly { readonly on: Readonly<Record<string, Transition | readonly Move[]>> }[];
}

/** None where the state does not take the input. */
export function movesOf({ states }: Transducer, state: number, input: string): readonly Move[] {
  const { on } = states[state];
  if (!Object.hasOwn(on, input)) return [];
  const moves = on[input];
  return "emit" in moves ? [moves] : moves;
}
