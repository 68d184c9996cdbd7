import type { AxiomScope } from "../isa/axioms.ts";
import type { Instruction } from "../isa/instruction.ts";
import { PROCESSORS } from "./index.ts";

const PAIRS = new Map(PROCESSORS.flatMap(({ axioms }) => Object.entries(axioms?.fences ?? {})));

/** As in `["RR", "WW"]`, for a fence of any dialect. It is empty for one that orders nothing by itself. */
export function pairsOrderedBy(fence: string): string[] | undefined {
  return PAIRS.get(fence)?.split(" ").filter(Boolean);
}

/** Whether a processor's axioms give an instruction a meaning. */
export function defines({ fences, definesAccess }: AxiomScope, instruction: Instruction): boolean {
  if (instruction.kind === "fence") return Object.hasOwn(fences, instruction.name);
  return !("address" in instruction) || definesAccess(instruction);
}
