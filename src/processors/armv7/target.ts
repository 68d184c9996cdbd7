import type { Target } from "../../isa/target.ts";
import { dialect } from "./litmus.ts";

export const target: Target = {
  dialect,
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
};
