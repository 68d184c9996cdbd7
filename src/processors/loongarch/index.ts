import type { Processor } from "../../isa/processor.ts";
import { assembly } from "./assembly.ts";
import { calibration } from "./calibration.ts";
import { table } from "./instructions.ts";
import { llvm } from "./llvm.ts";

export const loongarch: Processor = {
  name: "LoongArch",
  models: ["loongarch"],
  fullFence: "dbar.rw.rw",
  table,
  assembly,
  calibration,
  llvm,
};
