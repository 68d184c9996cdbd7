import type { Target } from "../../isa/target.ts";
import { x86_64 } from "./litmus.ts";

export const target: Target = {
  dialect: x86_64,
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
  locked: true,
  twoOperands: true,
  directOperands: true,
};
