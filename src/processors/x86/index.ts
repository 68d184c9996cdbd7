import type { Processor } from "../../isa/processor.ts";
import { assembly } from "./assembly.ts";
import { calibration } from "./calibration.ts";
import { fromIntel, PREFIX, table } from "./instructions.ts";
import { llvm } from "./llvm.ts";

export const x86: Processor = {
  name: "x86-64",
  models: ["x86"],
  fullFence: "mfence",
  table,
  prefix: PREFIX,
  normalise: fromIntel,
  assembly,
  calibration,
  llvm,
};
