import type { Processor } from "../../isa/processor.ts";
import { axioms } from "./axioms.ts";
import { calibration } from "./calibration.ts";
import { table } from "./instructions.ts";
import { dialect } from "./litmus.ts";
import { llvm } from "./llvm.ts";
import { target } from "./target.ts";

export const armv7: Processor = {
  name: "ARMv7",
  models: ["armv7"],
  fullFence: "dmb",
  table,
  calibration,
  llvm,
  dialects: [dialect],
  target,
  axioms,
};
