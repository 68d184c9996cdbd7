import type { Instruction } from "../litmus/instruction.ts";
import type { Communication, Program } from "./execution.ts";
import type { Relation } from "./relation.ts";

export interface Violation {
  readonly axiom: string;
  /** A relation with a cycle. */
  readonly relation: Relation;
}

/** Gives the first axiom that is broken. */
export type Axioms = (communication: Communication) => Violation | undefined;

/** An axiomatic model. All of them also require coherence and atomicity: see `judge`. */
export interface AxiomaticModel {
  readonly name: string;
  /** Two loads of one variable may see its values out of order. */
  readonly loadLoadHazard?: boolean;
  /** An exclusive pair need not be atomic once its own thread writes the variable in between. */
  readonly ownWriteEndsAtomicity?: boolean;
  /** Whether the model gives this access or fence a meaning. */
  defines(instruction: Instruction): boolean;
  /** Works out once what does not depend on communication. */
  axioms(program: Program): Axioms;
}

export function acyclic(axiom: string, relation: Relation): Violation | undefined {
  return relation.isAcyclic() ? undefined : { axiom, relation };
}

export function irreflexive(axiom: string, relation: Relation): Violation | undefined {
  return relation.isIrreflexive() ? undefined : { axiom, relation: relation.loops() };
}

/** The first axiom that a bare execution breaks, or `undefined` if the model allows it. */
export function judge(model: AxiomaticModel, program: Program, communication: Communication): Violation | undefined {
  const { poLoc, R, W } = program;
  const { rf, co, fr, fre, coe } = communication;
  const sameVariable = model.loadLoadHazard ? poLoc.minus(poLoc.from(R).to(R)) : poLoc;
  const rmw = program.relation("rmw");
  const atomic = model.ownWriteEndsAtomicity ? rmw.minus(poLoc.to(W).seq(poLoc)) : rmw;
  return (
    acyclic("coherence", sameVariable.or(rf, co, fr)) ??
    irreflexive("atomicity", fre.seq(coe).seq(atomic.inverse().as("rmw^-1"))) ??
    model.axioms(program)(communication)
  );
}
