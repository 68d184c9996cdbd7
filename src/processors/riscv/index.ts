import type { Processor } from "../../isa/processor.ts";
import { assembly } from "./assembly.ts";
import { calibration } from "./calibration.ts";
import { table } from "./instructions.ts";
import { llvm } from "./llvm.ts";

export const riscv: Processor = {
  name: "RISC-V",
  models: ["riscv", "riscv-ztso"],
  fullFence: "fence.rw.rw",
  table,
  assembly,
  calibration,
  llvm,
};
