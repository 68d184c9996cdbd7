import type { Processor } from "../../isa/processor.ts";
import { calibration } from "./calibration.ts";
import { table } from "./instructions.ts";
import { llvm } from "./llvm.ts";

export const armv7: Processor = {
  name: "ARMv7",
  models: ["armv7"],
  fullFence: "dmb",
  table,
  calibration,
  llvm,
};
