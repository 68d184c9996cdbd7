import { type Arithmetic, CONDITIONS } from "../../isa/instruction.ts";
import type { Target } from "../../isa/target.ts";
import { dialect } from "./litmus.ts";

const ARITHMETIC: readonly Arithmetic[] = ["add", "sub", "and", "or", "xor", "shl", "shr", "sar"];

export const target: Target = {
  dialect,
  word: 8,
  accessSizes: [1, 2, 4, 8],
  atomicSizes: [1, 2, 4, 8],
  arithmeticSizes: [4, 8],
  withRegister: [...ARITHMETIC, "and-not"],
  withNumber: ARITHMETIC,
  numbers: [0n, 4095n],
  conditions: CONDITIONS,
  updates: ["swap", "add", "or", "xor", "and-not", "min", "max", "umin", "umax"],
  indexes: true,
  zeroRegister: true,
  mostLoops: 2,
  standIns: ["dmb.ishst", "dmb.ishld", "dmb.ish"],
  casInstruction: true,
  narrowIndexes: true,
  selects: true,
  compareBranch: "zero",
};
