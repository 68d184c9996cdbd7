/**
 * Finds which candidates a model is sure to forbid, so that the search need not offer them. Each check is bounded
 * from below on an anomaly: a primitive has only the members that are certain, or under a subtraction all that are
 * possible. If the bound fails the check, so does every execution that contains the anomaly.
 *
 * For `po 0 1, co 1 0`, two stores seen out of order, `acyclic po-loc | co` has the certain edges 0-1 and 1-0.
 */
import { type Check, reachable, type Term } from "../../cat/term.ts";
import { cached } from "../../text/cached.ts";
import type { Pruning } from "../model.ts";
import { type Anomaly, anomaliesOf, type Fact, inRelation, inSet } from "./anomalies.ts";
import { Circuit, type Gate, type Input, NOTHING } from "./circuit.ts";
import { Compiler } from "./compile.ts";

function bound(counts: (fact: Fact) => boolean): (leaf: Term) => Input<Anomaly> {
  return (leaf) => (anomaly, sink) => {
    const { events } = anomaly;
    const exists = (event: number): boolean => counts(events[event].summary ? undefined : true);
    for (let to = 0; to < events.length; to++) {
      if (!exists(to)) continue;
      if (leaf.op !== "primitive") {
        if (leaf.op === "universe" || counts(undefined)) sink.add(0, to);
      } else if (leaf.sort === "set") {
        if (counts(inSet(events[to], leaf.primitive))) sink.add(0, to);
      } else {
        for (let from = 0; from < events.length; from++)
          if (exists(from) && counts(inRelation(anomaly, leaf.primitive, from, to))) sink.add(from, to);
      }
    }
  };
}

/** A recursion that subtracts from itself has no bound that its equations give. */
function isMonotone({ term }: Check): boolean {
  const terms = reachable([term]);
  if (!terms.some(({ op }) => op === "variable")) return true;
  const open = new Set<Term>();
  for (const part of terms) {
    if (part.op === "difference" && open.has(part.operands[1])) return false;
    const inner = part.op === "fixpoint" ? reachable([part]) : [];
    const isNested = inner.some(
      (other) => other.op === "variable" && other.equations !== (part as typeof other).equations,
    );
    if (part.op === "variable" || isNested || part.operands.some((operand) => open.has(operand))) open.add(part);
  }
  return true;
}

export function pruningOf(checks: readonly Check[], amoIsOneEvent: boolean): Pruning {
  const lower = new Compiler(bound((fact) => fact === true));
  const upper = new Compiler(bound((fact) => fact !== false));
  [lower.opposite, upper.opposite] = [upper, lower];
  const circuit = new Circuit<Anomaly>();
  const gates = new Map<Check, Gate<Anomaly> | false>();
  const axioms = checks.filter(({ role, negated }) => role === "axiom" && !negated);
  const forbids = (anomalies: readonly Anomaly[]): boolean =>
    anomalies.every((anomaly) => {
      circuit.startProgram(anomaly, anomaly.events.length);
      return axioms.some((check) => {
        const gate = cached(gates, check, () => isMonotone(check) && lower.witnesses(check));
        return gate && circuit.evaluate(gate) !== NOTHING;
      });
    });

  const anomalies = anomaliesOf(amoIsOneEvent);
  const coherent = forbids(anomalies.coherence);
  const halvesInOrder = coherent && forbids(anomalies.halves);
  const isAtomic = coherent && forbids(anomalies.atomicityWithNoOwnWrite);
  return {
    coherent,
    loadsInOrder: coherent && (halvesInOrder || !amoIsOneEvent) && forbids(anomalies.loadLoad),
    halvesInOrder,
    atomicity: !isAtomic ? "none" : forbids(anomalies.atomicity) ? "always" : "until-own-write",
  };
}
