import type { Processor } from "../../isa/processor.ts";
import { assembly } from "./assembly.ts";
import { axioms } from "./axioms.ts";
import { calibration } from "./calibration.ts";
import { table } from "./instructions.ts";
import { dialect } from "./litmus.ts";
import { llvm } from "./llvm.ts";
import { target } from "./target.ts";

export const aarch64: Processor = {
  name: "AArch64",
  models: ["aarch64"],
  fullFence: "dmb.ish",
  table,
  assembly,
  calibration,
  llvm,
  dialects: [dialect],
  target,
  axioms,
};
