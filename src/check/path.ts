/** One way through a thread, with the values of its reads left open. */

import type { Conventions } from "../isa/conventions.ts";
import type { Condition, Operand, Size, Target } from "../isa/instruction.ts";
import { calculate, flagsOf, signExtend, testFlags, truncate } from "./arithmetic.ts";
import { type Event, type EventDetails, makeEvent, NO_SOURCES, type Sources } from "./execution.ts";
import { combine, type Expression, type Unknown } from "./expression.ts";

/** A value with the events that it depends on. `picks` includes `sources`. */
export interface Tracked {
  readonly value: Expression;
  readonly sources: Sources;
  readonly picks: Sources;
}

export function untracked(value: Expression): Tracked {
  return { value, sources: NO_SOURCES, picks: NO_SOURCES };
}

export const ZERO = untracked(0n);

export function merge(a: Sources, b: Sources): Sources {
  if (a.length === 0 || a === b) return b;
  return b.length === 0 ? a : [...a, ...b.filter((source) => !a.includes(source))];
}

/** A value that depends on all that `a` and `b` do. */
export function derived(value: Expression, a: Tracked, b: Tracked = ZERO): Tracked {
  return { value, sources: merge(a.sources, b.sources), picks: merge(a.picks, b.picks) };
}

/** A value that was chosen by a test of `by`. */
export function picked(chosen: Tracked, by: Tracked): Tracked {
  return { value: chosen.value, sources: chosen.sources, picks: merge(chosen.picks, by.picks) };
}

/** Why a path stops: at the end of the code, at the bound on loops, or at an access that is to no variable. */
export type Ending = "complete" | "loop" | "no-variable" | "inside-variable";

export interface Constraint {
  /** 1 or 0. */
  readonly test: Expression;
  readonly holds: boolean;
  readonly instruction: number;
}

type Operator = Parameters<typeof calculate>[0];

export class Path {
  readonly thread: number;
  readonly conventions: Conventions;
  readonly events: Event[] = [];
  /** For each event, the value that it reads or writes, and its step. */
  readonly values: Expression[] = [];
  readonly steps: number[] = [];
  /** For each step, the index of its instruction. */
  readonly executed: number[] = [];
  /** The steps at which a select took its second operand, or a compare-and-swap had its result picked. */
  readonly otherWays: number[] = [];
  /** What must be so for the thread to take this path. */
  readonly constraints: Constraint[] = [];
  readonly registers: (Tracked | undefined)[];
  ending: Ending = "complete";
  /** The index of the current instruction, or of the last. */
  at = 0;
  flags: Tracked;
  /** What the branches so far depend on. */
  control = ZERO;
  reservation: { readonly variable: string; readonly read: number } | undefined = undefined;
  reservedBy = ZERO;
  /** What the thread's last write to each variable depends on. */
  lastWrites: Map<string, Tracked> | undefined = undefined;
  private readonly equalities: { readonly flags: Unknown; readonly equal: boolean }[] = [];
  /** Takes one of `count` ways at a fork. Another path will take each other way. */
  readonly choose: (count: number) => number;

  constructor(
    thread: number,
    conventions: Conventions,
    registers: readonly (Tracked | undefined)[],
    choose: Path["choose"],
  ) {
    this.thread = thread;
    this.conventions = conventions;
    this.registers = registers.slice();
    this.flags = untracked(conventions.initialFlags);
    this.choose = choose;
  }

  get(operand: Operand): Tracked {
    return typeof operand === "bigint" ? untracked(BigInt.asUintN(64, operand)) : (this.registers[operand] ?? ZERO);
  }

  set(target: Target, tracked: Tracked): void {
    if (target !== null) this.registers[target] = tracked;
  }

  /** Gives the event's position. */
  emit(kind: Event["kind"], name: string, value: Expression, more: EventDetails): number {
    more.ctrl = this.control.sources;
    more.pickCtrl = this.control.picks;
    this.values.push(value);
    this.steps.push(this.executed.length - 1);
    return this.events.push(makeEvent(this.thread, kind, name, more)) - 1;
  }

  require(test: Expression, holds: boolean): void {
    this.constraints.push({ test, holds, instruction: this.at });
  }

  /** Whether a test gives 1 on this path. */
  decide(test: Expression): boolean {
    if (typeof test === "bigint") return test === 1n;
    const holds = this.choose(2) === 0;
    this.require(test, holds);
    return holds;
  }

  /** A loop tests again what its compare-and-swap has tested. Remembering the answer spares the paths that disagree. */
  passes(condition: Condition, { value }: Tracked): boolean {
    const test = (): boolean => this.decide(combine((flags) => testFlags(condition, flags), value));
    if (typeof value !== "object" || !value.comparesBytes || (condition !== "eq" && condition !== "ne")) return test();
    const { left, right, comparesBytes } = value;
    const earlier = this.equalities.find(
      ({ flags }) =>
        flags.comparesBytes === comparesBytes &&
        (flags.left === left ? flags.right === right : flags.left === right && flags.right === left),
    );
    if (earlier) return earlier.equal === (condition === "eq");
    const holds = test();
    this.equalities.push({ flags: value, equal: holds === (condition === "eq") });
    return holds;
  }

  takeOtherWay(): void {
    this.otherWays.push(this.executed.length - 1);
  }

  width(size: Size): Size {
    return this.conventions.ignoresSize ? 8 : size;
  }

  narrowed(tracked: Tracked, size: Size): Tracked {
    if (this.width(size) === 8 || (typeof tracked.value === "object" && tracked.value.bytes <= size)) return tracked;
    const value = combine((whole) => truncate(whole, size), tracked.value);
    if (typeof value === "object") value.bytes = size;
    return derived(value, tracked);
  }

  extended(tracked: Tracked, size: Size): Tracked {
    return derived(
      combine((value) => signExtend(value, size), tracked.value),
      tracked,
    );
  }

  calculate(op: Operator, a: Tracked, b: Tracked, size: Size): Tracked {
    // The idioms that make a dependency but no change of value. Seeing through them lets addresses be known early.
    const cancels = a.value === b.value && (op === "xor" || op === "sub");
    const zero = cancels || (op === "and" && (a.value === 0n || b.value === 0n));
    const width = this.width(size);
    return derived(zero ? 0n : combine((x, y) => calculate(op, x, y, width), a.value, b.value), a, b);
  }

  flagsAfter(op: Operator, a: Tracked, b: Tracked, size: Size): Tracked {
    const width = this.width(size);
    const [left, right] = a.value === b.value && (op === "xor" || op === "sub") ? [0n, 0n] : [a.value, b.value];
    const flags = combine((x, y) => flagsOf(op, x, y, width), left, right);
    if (op === "sub" && typeof flags === "object") flags.comparesBytes = width;
    return derived(flags, a, b);
  }
}
