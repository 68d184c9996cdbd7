/** What herd7 7.57 can run in each dialect that we write. */
import type { Arithmetic, Condition, Size, Update } from "../litmus/instruction.ts";
import { CONDITIONS } from "../litmus/instruction.ts";
import type { DialectName } from "../litmus/test.ts";

export type TargetDialect = Exclude<DialectName, "X86">;

export interface Target {
  readonly dialect: TargetDialect;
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
}

const SIGNED: readonly Condition[] = ["eq", "ne", "lt", "ge", "gt", "le"];
const AARCH64_ARITHMETIC: readonly Arithmetic[] = ["add", "sub", "and", "or", "xor", "shl", "shr", "sar"];

export const TARGETS: Readonly<Record<TargetDialect, Target>> = {
  X86_64: {
    dialect: "X86_64",
    word: 8,
    accessSizes: [4, 8],
    atomicSizes: [4, 8],
    // herd7 does not cut the result of a 32-bit operation to size.
    arithmeticSizes: [8],
    withRegister: ["add", "or", "xor"],
    withNumber: ["add", "or", "xor"],
    numbers: [-(2n ** 31n), 2n ** 31n - 1n],
    conditions: ["eq", "ne", "ge", "gt", "le"],
    updates: ["swap"],
    indexes: false,
    zeroRegister: false,
    mostLoops: 1,
  },
  AArch64: {
    dialect: "AArch64",
    word: 8,
    accessSizes: [1, 2, 4, 8],
    atomicSizes: [1, 2, 4, 8],
    arithmeticSizes: [4, 8],
    withRegister: [...AARCH64_ARITHMETIC, "and-not"],
    withNumber: AARCH64_ARITHMETIC,
    numbers: [0n, 4095n],
    conditions: CONDITIONS,
    updates: ["swap", "add", "or", "xor", "and-not", "min", "max", "umin", "umax"],
    indexes: true,
    zeroRegister: true,
    mostLoops: 2,
  },
  RISCV: {
    dialect: "RISCV",
    word: 8,
    accessSizes: [1, 2, 4, 8],
    atomicSizes: [4, 8],
    arithmeticSizes: [8],
    withRegister: ["add", "sub", "and", "or", "xor", "shl", "less"],
    withNumber: ["add", "and", "or", "xor", "shl", "shr", "less"],
    numbers: [-2048n, 2047n],
    conditions: ["eq", "ne", "lt", "ge"],
    updates: ["swap", "add", "and", "or", "xor", "min", "max"],
    indexes: false,
    zeroRegister: true,
    mostLoops: 2,
  },
  PPC: {
    dialect: "PPC",
    word: 8,
    accessSizes: [1, 2, 4, 8],
    atomicSizes: [4],
    arithmeticSizes: [8],
    withRegister: ["add", "sub", "and", "or", "xor", "mul", "div"],
    withNumber: ["add", "or", "xor", "mul"],
    numbers: [0n, 32767n],
    conditions: SIGNED,
    updates: [],
    indexes: true,
    zeroRegister: false,
    mostLoops: 2,
  },
  ARM: {
    dialect: "ARM",
    word: 4,
    accessSizes: [4],
    atomicSizes: [4],
    arithmeticSizes: [4],
    withRegister: ["add", "sub", "xor"],
    withNumber: ["add", "sub", "and", "or"],
    numbers: [-(2n ** 31n), 2n ** 31n - 1n],
    conditions: ["eq", "ne"],
    updates: [],
    indexes: true,
    zeroRegister: false,
    mostLoops: 2,
  },
};

/** The smallest of the sizes that holds `size`, or else the largest. */
export function fit(sizes: readonly Size[], size: Size): Size {
  return sizes.find((known) => known >= size) ?? sizes[sizes.length - 1];
}
