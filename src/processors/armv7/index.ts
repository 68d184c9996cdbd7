import type { Processor } from "../../isa/processor.ts";
import { table } from "./instructions.ts";

export const armv7: Processor = {
  name: "ARMv7",
  models: ["armv7"],
  fullFence: "dmb",
  table,
};
