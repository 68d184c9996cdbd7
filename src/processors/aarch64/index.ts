import type { Processor } from "../../isa/processor.ts";
import { table } from "./instructions.ts";

export const aarch64: Processor = {
  name: "AArch64",
  models: ["aarch64"],
  fullFence: "dmb.ish",
  table,
};
