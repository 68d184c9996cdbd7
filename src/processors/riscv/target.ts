import type { Target } from "../../isa/target.ts";
import { dialect } from "./litmus.ts";

export const target: Target = {
  dialect,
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
  signedLoads: true,
  releasePc: true,
  compareBranch: "all",
};
