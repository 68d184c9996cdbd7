import type { Processor } from "../../isa/processor.ts";
import { table } from "./instructions.ts";

export const riscv: Processor = {
  name: "RISC-V",
  models: ["riscv", "riscv-ztso"],
  fullFence: "fence.rw.rw",
  table,
};
