import type { Value } from "../litmus/test.ts";
import { LimitError } from "../text/errors.ts";

const DEEPEST = 2000;

/** A value that depends on what some reads see. */
export class Unknown {
  /** Absent for a read, whose operands are then its thread and its position there. */
  readonly apply: ((left: Value, right: Value) => Value) | undefined;
  readonly left: Expression | number;
  readonly right: Expression | number;
  /** The value is known to fit in so many bytes. */
  bytes = 8;
  /** For the flags of a comparison of the operands, its width. Otherwise 0. */
  comparesBytes = 0;
  /** The value as last worked out, and in which round. */
  value: Value | undefined = undefined;
  round = -1;

  constructor(apply: Unknown["apply"], left: Expression | number, right: Expression | number) {
    this.apply = apply;
    this.left = left;
    this.right = right;
  }
}

export type Expression = Value | Unknown;

export function readResult(thread: number, position: number): Unknown {
  return new Unknown(undefined, thread, position);
}

/** Works the result out at once where the operands are known. */
export function combine(
  apply: (left: Value, right: Value) => Value,
  left: Expression,
  right: Expression = 0n,
): Expression {
  return typeof left === "object" || typeof right === "object" ? new Unknown(apply, left, right) : apply(left, right);
}

/** Evaluates expressions under choices that keep changing. */
export class Evaluator {
  private round = 0;
  private readonly seenBy: (thread: number, position: number) => Expression | undefined;

  /** `seenBy` gives what a read sees, if that has been chosen. */
  constructor(seenBy: Evaluator["seenBy"]) {
    this.seenBy = seenBy;
  }

  /** To be called when a choice has changed. */
  forget(): void {
    this.round++;
  }

  /** Gives `undefined` while a choice is open, and for a value that rests on itself: out of thin air. */
  evaluate(expression: Expression | undefined, depth = 0): Value | undefined {
    if (typeof expression !== "object") return expression;
    if (expression.round === this.round) return expression.value;
    if (depth > DEEPEST)
      throw new LimitError(`a value rests on a chain of more than the limit of ${DEEPEST} operations`);
    expression.round = this.round;
    expression.value = undefined;
    const { apply, left, right } = expression;
    if (!apply) expression.value = this.evaluate(this.seenBy(left as number, right as number), depth + 1);
    else {
      const a = this.evaluate(left as Expression, depth + 1);
      const b = a === undefined ? a : this.evaluate(right as Expression, depth + 1);
      if (a !== undefined && b !== undefined) expression.value = apply(a, b);
    }
    return expression.value;
  }
}
