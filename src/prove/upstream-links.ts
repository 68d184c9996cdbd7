/** Upstream's edges as paths of links. A path may stand for more pairs than its edge has, and never for fewer. */
import type { Alphabet } from "./alphabet.ts";
import {
  ANY,
  type Events,
  type Expression,
  edge,
  NOTHING,
  optional,
  sequence,
  star,
  test,
  union,
} from "./expression.ts";
import {
  commonRelations,
  type Dependency,
  type DependencySteps,
  type Link,
  type Linked,
  pickRelations,
  throughMemory,
} from "./links.ts";
import { Fact, type Facts, includes, PO_LOC } from "./pairs.ts";

/** Why an edge cannot be written in links. It matters only if some path of the relation needs the edge. */
export type Obstacle = "unordered" | "status" | "pick";

function dependencySteps(alphabet: Alphabet): DependencySteps {
  const { reads, writes, accesses, inLoops, exclusives, ofRmw, ofCas } = alphabet.classes;
  const { status, operandIsAddress, armDependencies } = alphabet.conventions;
  const { inside, pair } = commonRelations(alphabet);
  const statuses = status === "write" ? writes : 0n;
  const results = reads | (exclusives & statuses);
  // A loop's own branches are not the program's, so no translator has to keep them: they give only `po`.
  const branchedOn = inLoops & (reads | statuses);
  const operand = edge(results, "data", operandIsAddress ? (ofRmw | ofCas) & ~inLoops : 0n);
  const address = union(edge(results, "addr", accesses), operand);
  return {
    // Except on Arm, a store-exclusive's address depends on what that of its load does.
    addr: armDependencies ? address : sequence(address, optional(pair)),
    data: union(edge(results, "data", writes), inside(ofRmw, "feeds")),
    ctrl: union(edge(results, "ctrl", ANY), edge(branchedOn, "po", ANY), inside(inLoops)),
  };
}

/** A translator keeps a pick dependency as a branch, or else as what the host's select instruction gives. */
function pickSteps(alphabet: Alphabet, plain: DependencySteps, hostPicks: boolean): DependencySteps {
  const { reads, writes, accesses, ofCas } = alphabet.classes;
  const step = (kind: Dependency, to: Events): Linked =>
    union(plain[kind], edge(reads, "ctrl", to), edge(reads, hostPicks ? `pick-${kind}` : kind, to));
  return {
    addr: step("addr", accesses),
    data: union(step("data", writes), commonRelations(alphabet).inside(ofCas)),
    ctrl: step("ctrl", ANY),
  };
}

/** `hostPicks` says that downstream has pick dependencies too. */
export function upstreamLinks(alphabet: Alphabet, hostPicks: boolean): (facts: Facts) => Expression<Link | Obstacle> {
  const { reads, writes, firstHalves, inLoops, exclusives } = alphabet.classes;
  const { status, armDependencies } = alphabet.conventions;
  const { inside, po, poLoc, pair, rfi, coi, fri, rfe, coe, fre } = commonRelations(alphabet);
  const obstacle = (label: Obstacle): Expression<Obstacle> => edge(ANY, label, ANY);

  // By coherence, the next load after a store reads that store or a later one from another thread.
  const nextLoad = union(rfi, sequence(coe, rfe));
  const steps = dependencySteps(alphabet);
  // The status of a store-exclusive may depend on its address as well as on its write.
  const throughStatus = status === "write" ? sequence(steps.addr, test(writes & (exclusives | inLoops))) : NOTHING;
  const flow = star(union(throughStatus, armDependencies ? throughMemory(alphabet, steps, nextLoad) : NOTHING));
  const picks = pickRelations(alphabet, pickSteps(alphabet, steps, hostPicks), nextLoad);
  const hasUnknownFlow = status === "operands" && (exclusives | inLoops) !== 0n;
  const dependency = (kind: Dependency) => (hasUnknownFlow ? obstacle("status") : sequence(flow, steps[kind]));
  const pick = (kind: Dependency) => (armDependencies && status === "nothing" ? picks[kind] : obstacle("pick"));

  const sameAddress = (facts: Facts): Linked => {
    if (!(facts & Fact.noWriteBetween)) return poLoc;
    const [loads, stores] = [reads & ~writes & ~firstHalves, writes & ~reads];
    // Two loads with different sources and no own store between them: the second reads a later, external store.
    const fromLoad = facts & Fact.otherSource ? sequence(fre, rfe) : sequence(poLoc, test(reads));
    return union(
      sequence(test(stores), nextLoad),
      sequence(test(loads), fromLoad),
      sequence(test(~loads & ~stores), poLoc),
      sequence(poLoc, test(writes)),
    );
  };

  return (facts) => {
    const sides = (internal: Linked, external: Linked): Linked =>
      union(facts & Fact.ext ? NOTHING : internal, facts & Fact.int ? NOTHING : external);
    if (facts & Fact.rf) return sides(rfi, rfe);
    if (facts & Fact.co) return sides(coi, coe);
    if (facts & Fact.fr) return sides(fri, fre);
    if (facts & Fact.amo) return inside();
    if (facts & Fact.rmw) return union(inside(), pair);
    for (const kind of ["addr", "data", "ctrl"] as const) if (facts & Fact[kind]) return dependency(kind);
    if (facts & Fact.pickAddr) return pick("addr");
    if (facts & Fact.pickCtrl) return pick("ctrl");
    if (facts & Fact.pick) return pick("data");
    if (includes(facts, PO_LOC)) return sameAddress(facts);
    return facts & Fact.po ? po : obstacle("unordered");
  };
}
