import type { Processor } from "../../isa/processor.ts";
import { table } from "./instructions.ts";

export const power: Processor = {
  name: "Power",
  models: ["power"],
  fullFence: "sync",
  table,
};
