/** What a translation may write in a dialect: what herd7 7.57 can run of it. */
import type { Dialect } from "./dialect.ts";
import type { Arithmetic, Condition, Size, Update } from "./instruction.ts";

export interface Target {
  readonly dialect: Dialect;
  readonly word: Size;
  /** The sizes of plain accesses, of atomic ones and of arithmetic, in ascending order. */
  readonly accessSizes: readonly Size[];
  readonly atomicSizes: readonly Size[];
  readonly arithmeticSizes: readonly Size[];
  /** Operations whose right operand can be a register, and a number. */
  readonly withRegister: readonly Arithmetic[];
  readonly withNumber: readonly Arithmetic[];
  /** The least and the greatest number that any instruction can hold. */
  readonly numbers: readonly [bigint, bigint];
  readonly conditions: readonly Condition[];
  /** Read-modify-writes that are one instruction and give the old value. */
  readonly updates: readonly Update[];
  /** A plain access can add two registers for its address. */
  readonly indexes: boolean;
  readonly zeroRegister: boolean;
  /** How many retry loops in a tiny test herd7 can unroll in seconds. Each multiplies its work. */
  readonly mostLoops: number;
  /** For a model that has no dialect: the barriers that may stand for its fences, from the weakest to the full one. */
  readonly standIns?: readonly string[];

  /** Atomics are locked instructions, whose compare-and-swap works on an accumulator. There are no exclusive pairs. */
  readonly locked?: boolean;
  /** A compare-and-swap is one instruction unless the shim asks for a loop. */
  readonly casInstruction?: boolean;
  /** A store-exclusive reports in the flags, and not in a register. */
  readonly statusInFlags?: boolean;
  /** Arithmetic overwrites its left operand and sets the flags. */
  readonly twoOperands?: boolean;
  /** An access can name its variable, and a store can hold its number. */
  readonly directOperands?: boolean;
  /** An index can be a signed 32-bit register. */
  readonly narrowIndexes?: boolean;
  /** The usual narrow load extends its sign. */
  readonly signedLoads?: boolean;
  /** A store can release without staying before a later acquire. */
  readonly releasePc?: boolean;
  readonly selects?: boolean;
  /** The comparisons that a branch can make itself: all, or those for equality with zero. */
  readonly compareBranch?: "all" | "zero";
  /** The size that every comparison must name. */
  readonly compareSize?: Size;
}

/** The smallest of the sizes that holds `size`, or else the largest. */
export function fit(sizes: readonly Size[], size: Size): Size {
  return sizes.find((known) => known >= size) ?? sizes[sizes.length - 1];
}
