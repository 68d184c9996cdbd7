/**
 * Finds which candidates a model is sure to forbid, so that the search need not offer them. Each check is bounded
 * from below on a pattern: a primitive has only the members that are certain, or under a subtraction all that are
 * possible. If the bound fails the check, so does every execution that contains the pattern.
 *
 * For `po 0 1, co 1 0`, two stores seen out of order, `acyclic po-loc | co` has the certain edges 0-1 and 1-0.
 */
import { type Check, reachable, type Term } from "../../cat/term.ts";
import { cached } from "../../text/cached.ts";
import type { Pruning } from "../model.ts";
import { Circuit, type Gate, type Input, NOTHING } from "./circuit.ts";
import { Compiler } from "./compile.ts";
import { type Fact, inRelation, inSet, type Pattern, patternsOf } from "./patterns.ts";

function bound(counts: (fact: Fact) => boolean): (leaf: Term) => Input<Pattern> {
  return (leaf) => (pattern, sink) => {
    const { events } = pattern;
    const exists = (event: number): boolean => counts(events[event].summary ? undefined : true);
    for (let to = 0; to < events.length; to++) {
      if (!exists(to)) continue;
      if (leaf.op !== "primitive") {
        if (leaf.op === "universe" || counts(undefined)) sink.add(0, to);
      } else if (leaf.sort === "set") {
        if (counts(inSet(events[to], leaf.primitive))) sink.add(0, to);
      } else {
        for (let from = 0; from < events.length; from++)
          if (exists(from) && counts(inRelation(pattern, leaf.primitive, from, to))) sink.add(from, to);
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
  const circuit = new Circuit<Pattern>();
  const gates = new Map<Check, Gate<Pattern> | false>();
  const axioms = checks.filter(({ role, negated }) => role === "axiom" && !negated);
  const forbids = (patterns: readonly Pattern[]): boolean =>
    patterns.every((pattern) => {
      circuit.startProgram(pattern, pattern.events.length);
      return axioms.some((check) => {
        const gate = cached(gates, check, () => isMonotone(check) && lower.witnesses(check));
        return gate && circuit.evaluate(gate) !== NOTHING;
      });
    });

  const patterns = patternsOf(amoIsOneEvent);
  const coherent = forbids(patterns.coherence);
  const halvesInOrder = coherent && forbids(patterns.halves);
  const isAtomic = coherent && forbids(patterns.atomicityWithNoOwnWrite);
  return {
    coherent,
    loadsInOrder: coherent && (halvesInOrder || !amoIsOneEvent) && forbids(patterns.loadLoad),
    halvesInOrder,
    atomicity: !isAtomic ? "none" : forbids(patterns.atomicity) ? "always" : "until-own-write",
  };
}
