import { ArmorError, InputError, NegativeFinding } from "../text/errors.ts";

/** A failure as plain data, which can cross from a worker. */
export interface Problem {
  readonly reason: string;
  readonly line?: number | undefined;
  /** The input was good, and the answer is no. */
  readonly isFinding?: boolean;
}

export type Outcome<Value> =
  { readonly value: Value; readonly problem?: undefined } | { readonly value?: undefined; readonly problem: Problem };

export function problemOf(error: unknown): Problem {
  if (error instanceof InputError) return { reason: error.reason, line: error.location.line };
  if (error instanceof ArmorError) return { reason: error.message, isFinding: error instanceof NegativeFinding };
  return { reason: `internal error, please report it: ${error}` };
}

export function outcomeOf<Value>(compute: () => Value): Outcome<Value> {
  try {
    return { value: compute() };
  } catch (error) {
    return { problem: problemOf(error) };
  }
}
