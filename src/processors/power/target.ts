import type { Target } from "../../isa/target.ts";
import { dialect } from "./litmus.ts";

export const target: Target = {
  dialect,
  word: 8,
  accessSizes: [1, 2, 4, 8],
  atomicSizes: [4],
  arithmeticSizes: [8],
  withRegister: ["add", "sub", "and", "or", "xor", "mul", "div"],
  withNumber: ["add", "or", "xor", "mul"],
  numbers: [0n, 32767n],
  conditions: ["eq", "ne", "lt", "ge", "gt", "le"],
  updates: [],
  indexes: true,
  zeroRegister: false,
  mostLoops: 2,
  statusInFlags: true,
  // herd7 has only `cmpw`, and compares whole registers with it.
  compareSize: 4,
};
