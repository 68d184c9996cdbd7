/**
 * SC, IBM 370, and SPARC's TSO, PSO and RMO. In each, all other threads see a write at the same moment, so a model
 * is the program order that it preserves. They run any dialect: a fence orders its pairs, as a `membar` does.
 */
import { acquires, type Program, releases } from "../execution.ts";
import { type AxiomaticModel, acyclic } from "../model.ts";
import type { Relation } from "../relation.ts";
import { fenceOrder, ofKinds, pairsOrderedBy } from "./fences.ts";

export const sc: AxiomaticModel = {
  name: "sc",
  defines: () => true,
  axioms:
    ({ po }) =>
    ({ rf, co, fr }) =>
      acyclic("sequential consistency", po.or(rf, co, fr)),
};

function annotationOrder(program: Program): Relation {
  const { po, M } = program;
  const release = program.where(releases);
  const acquire = po.from(program.where(acquires)).to(M).as("acquire");
  const waitsForRelease = program.where(({ order }) => order === "acquire" || order === "both");
  return acquire.or(po.from(M).to(release).as("release"), po.from(release).to(waitsForRelease).as("release-acquire"));
}

function preserving(name: string, preserved: (program: Program) => Relation): AxiomaticModel {
  return {
    name,
    defines: (instruction) => instruction.kind !== "fence" || pairsOrderedBy(instruction.name) !== undefined,
    axioms(program) {
      const always = program.poLoc.to(program.W).or(fenceOrder(program), annotationOrder(program));
      // An atomic instruction is both a load and a store.
      const ppo = program.joinHalves(always.or(preserved(program)));
      return ({ rfe, co, fr }) => acyclic("memory order", ppo.or(rfe, co, fr));
    },
  };
}

/** A compare-and-swap waits for earlier stores even when it fails. */
function totalStoreOrder(program: Program): Relation {
  const { po, M } = program;
  const atomic = program.where((event) => event.atomic === "amo");
  return ofKinds(program, po, "RR RW WW").or(po.from(M).to(atomic));
}

export const tso = preserving("tso", totalStoreOrder);

export const pso = preserving("pso", (program) => ofKinds(program, program.po, "RR RW"));

/** A load may not read its own thread's write early. */
export const ibm370 = preserving("ibm370", (program) => totalStoreOrder(program).or(program.poLoc));

export const rmo: AxiomaticModel = {
  ...preserving("rmo", (program) => {
    const { poLoc, R, W } = program;
    const dependency = program.relation("addr").or(program.relation("data"), program.relation("ctrl").to(W));
    // Dependence order is transitive, also through a store and a later load of the same variable.
    return dependency.or(dependency.to(W).seq(poLoc).to(R));
  }),
  loadLoadHazard: true,
};
