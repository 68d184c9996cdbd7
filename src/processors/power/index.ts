import type { Processor } from "../../isa/processor.ts";
import { assembly } from "./assembly.ts";
import { calibration } from "./calibration.ts";
import { table } from "./instructions.ts";
import { llvm } from "./llvm.ts";

export const power: Processor = {
  name: "Power",
  models: ["power"],
  fullFence: "sync",
  table,
  assembly,
  calibration,
  llvm,
};
