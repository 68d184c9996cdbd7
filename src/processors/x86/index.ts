import type { Processor } from "../../isa/processor.ts";
import { fromIntel, PREFIX, table } from "./instructions.ts";

export const x86: Processor = {
  name: "x86-64",
  models: ["x86"],
  fullFence: "mfence",
  table,
  prefix: PREFIX,
  normalise: fromIntel,
};
