import type { Processor } from "../../isa/processor.ts";
import { table } from "./instructions.ts";

export const loongarch: Processor = {
  name: "LoongArch",
  models: ["loongarch"],
  fullFence: "dbar.rw.rw",
  table,
};
