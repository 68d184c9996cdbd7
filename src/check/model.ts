import type { Conventions } from "../isa/conventions.ts";
import type { Instruction } from "../isa/instruction.ts";
import type { Candidate } from "./candidate.ts";
import type { Edge } from "./cycle.ts";

/** What a model is known to require of each variable's accesses. The search offers no candidate that breaks it. */
export interface Pruning {
  /** Two accesses of one thread, of which one is a store, are seen in program order. Without this the rest is unused. */
  readonly coherent: boolean;
  /** So are two loads. */
  readonly loadsInOrder: boolean;
  /** So are the read and the write of one instruction. */
  readonly halvesInOrder: boolean;
  /** When no other thread may write between the two halves of an atomic pair. */
  readonly atomicity: "always" | "until-own-write" | "none";
}

export interface Violation {
  readonly axiom: string;
  /** An axiom that forbids something other than a cycle gives a path, or no edges. */
  readonly cycle: readonly Edge[];
}

/** Judges the candidates of one choice of paths. A model's next judge ends its use. */
export interface CandidateJudge {
  /** In how many ways the model allows the candidate, which its pruning must have let through. Mostly 0 or 1. */
  allowed(): number;
  /** The flags that it raised, if it was allowed. */
  readonly flags: readonly string[];
  /** The first axiom that it breaks. It must be forbidden, and may be one that pruning would drop. */
  violation(): Violation;
}

export interface AxiomaticModel {
  readonly name: string;
  /** If this names a dialect, the model is only for tests of that processor. */
  readonly architecture?: string | undefined;
  /** Whether the model gives this access or fence a meaning. */
  defines(instruction: Instruction): boolean;
  pruning(conventions: Conventions): Pruning;
  /** The judge keeps what rests on the paths alone, and follows the candidate as its other choices change. */
  judge(candidate: Candidate): CandidateJudge;
}
