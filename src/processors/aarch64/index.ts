import type { Processor } from "../../isa/processor.ts";
import { assembly } from "./assembly.ts";
import { calibration } from "./calibration.ts";
import { table } from "./instructions.ts";
import { llvm } from "./llvm.ts";

export const aarch64: Processor = {
  name: "AArch64",
  models: ["aarch64"],
  fullFence: "dmb.ish",
  table,
  assembly,
  calibration,
  llvm,
};
