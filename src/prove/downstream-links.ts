/** Downstream's edges as paths of links. Each path is sure to give its edge, and some that would are left out. */
import type { Alphabet } from "./alphabet.ts";
import { ANY, edge, NOTHING, sequence, star, union } from "./expression.ts";
import {
  commonRelations,
  type DependencySteps,
  type Linked,
  NO_DEPENDENCIES,
  pickRelations,
  throughMemory,
} from "./links.ts";
import { CO, Fact, type Facts, FR, INTERNAL, includes, PO, PO_LOC, RF, RMW } from "./pairs.ts";

function dependencySteps(alphabet: Alphabet): DependencySteps {
  const { reads, writes, accesses, inLoops, exclusives, ofRmw, ofCas, ofFailedCas } = alphabet.classes;
  const { status, operandIsAddress, armDependencies } = alphabet.conventions;
  const { inside } = commonRelations(alphabet);
  const statuses = status === "write" ? writes : 0n;
  // Arm's compare-and-swap may return the value that it expected, which only a pick links to its read.
  const picked = armDependencies ? ofCas & ~ofFailedCas & ~inLoops : 0n;
  const results = (reads & ~picked) | (exclusives & statuses);
  const branchedOn = inLoops & ((reads & ofCas) | statuses);
  return {
    addr: union(edge(results, "addr", accesses), edge(results, "data", operandIsAddress ? ofRmw & ~inLoops : 0n)),
    data: union(edge(results, "data", writes), inside(ofRmw, "feeds")),
    ctrl: union(edge(results, "ctrl", ANY), edge(branchedOn, "po", ANY), inside(branchedOn)),
  };
}

function pickSteps(alphabet: Alphabet, plain: DependencySteps): DependencySteps {
  const { reads, writes, accesses, inLoops, ofCas } = alphabet.classes;
  const { inside } = commonRelations(alphabet);
  return {
    addr: union(plain.addr, edge(reads, "pick-addr", accesses)),
    data: union(plain.data, edge(reads, "pick-data", writes), inside(ofCas & ~inLoops)),
    ctrl: union(plain.ctrl, edge(reads, "pick-ctrl", ANY)),
  };
}

export function downstreamLinks(alphabet: Alphabet): (facts: Facts) => Linked {
  const { inLoops } = alphabet.classes;
  const { armDependencies } = alphabet.conventions;
  const { inside, po, poLoc, pair, rfi, coi, fri, rfe, coe, fre } = commonRelations(alphabet);
  const steps = dependencySteps(alphabet);
  const flow = star(armDependencies ? throughMemory(alphabet, steps, rfi) : NOTHING);
  const picks = armDependencies ? pickRelations(alphabet, pickSteps(alphabet, steps), rfi) : NO_DEPENDENCIES;

  /** Paths, each with all that is sure of its ends. */
  const paths: [Facts, Linked][] = [
    [RMW | PO, pair],
    [RF | PO | Fact.noWriteBetween, rfi],
    [CO | PO, coi],
    [Fact.addr | PO, sequence(flow, steps.addr)],
    [Fact.ctrl | PO, sequence(flow, steps.ctrl)],
    [Fact.pickAddr | PO, picks.addr],
    [Fact.pickCtrl | PO, picks.ctrl],
    [FR | INTERNAL, fri],
    [Fact.data | INTERNAL, sequence(flow, steps.data)],
    [Fact.pick | INTERNAL, picks.data],
    [RMW | Fact.noWriteBetween | Fact.amo, inside(~inLoops)],
    [RMW | Fact.noWriteBetween | PO, inside(inLoops)],
    [RF | Fact.ext | Fact.distinct, rfe],
    [CO | Fact.ext, coe],
    [FR | Fact.ext, fre],
  ];
  return (facts) => {
    if (includes(PO, facts) && facts & Fact.po) return po;
    if (includes(PO_LOC, facts) && facts & Fact.po) return poLoc;
    return union(...paths.filter(([sure]) => includes(sure, facts)).map(([, path]) => path));
  };
}
