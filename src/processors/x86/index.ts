import type { Processor } from "../../isa/processor.ts";
import { assembly } from "./assembly.ts";
import { axioms } from "./axioms.ts";
import { calibration } from "./calibration.ts";
import { fromIntel, PREFIX, table } from "./instructions.ts";
import { x86_32, x86_64 } from "./litmus.ts";
import { llvm } from "./llvm.ts";
import { target } from "./target.ts";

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
  dialects: [x86_32, x86_64],
  target,
  axioms,
};
