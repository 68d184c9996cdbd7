import type { MemoryInstruction } from "./instruction.ts";

export const ALL_PAIRS = "RR RW WR WW";

/** The instructions of litmus tests that a processor's axioms give a meaning, whichever dialect they were read from. */
export interface AxiomScope {
  /**
   * Each fence, with the pairs of an earlier and a later access that it orders, as in `RR WW`. Another model reads a
   * fence by these. They are not taken from the tables, since the axioms are what the tables are checked against.
   */
  readonly fences: Readonly<Record<string, string>>;
  readonly definesAccess: (access: MemoryInstruction) => boolean;
}
