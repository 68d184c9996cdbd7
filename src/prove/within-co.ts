/** herd's cos-opt.cat checks what a coherent execution reveals of `co`. Those checks hold wherever coherence does. */
import { match } from "ts-pattern";
import type { Check, Term } from "../cat/term.ts";
import { cached } from "../text/cached.ts";
import type { Approximation } from "./approximation.ts";
import type { Events } from "./expression.ts";
import { Fact, includes, PO_LOC, RF, type Word, within } from "./pairs.ts";

const isIdentity = ({ op, operands }: Term): boolean => op === "identity" && operands[0].op === "universe";
const isPrimitive = (term: Term, names: readonly string[]): boolean =>
  term.op === "primitive" && names.includes(term.primitive);

/** From a write to a write by `rf`, or by `rf?; po-loc`. With `rf^-1` after that, it may come back to the same one. */
function followsCo({ tests, edges }: Word, writes: Events, orEqual: boolean): boolean {
  if (edges.length === 0 || !within(tests[0] | tests[edges.length], writes)) return false;
  const rest = includes(edges[0], RF) ? edges.slice(1) : edges;
  if (rest.length === 0) return true;
  return (
    includes(rest[0], PO_LOC) && (rest.length === 1 || (orEqual && rest.length === 2 && rest[1] === Fact.rfInverse))
  );
}

/** Whether a check asks only that part of `co` has no cycle, or is in `co`. */
export function onlyRestatesCo({ test, term: checked }: Check, approximation: Approximation, writes: Events): boolean {
  const known = [new Map<Term, boolean>(), new Map<Term, boolean>()];
  const isWithin = (term: Term, orEqual: boolean): boolean =>
    cached(known[Number(orEqual)], term, () => {
      const { operands } = term;
      const steps = operands.filter(({ op }) => op !== "identity");
      const byParts = match(term.op)
        .with("union", () => operands.every((part) => isWithin(part, orEqual)))
        .with("intersection", () => operands.some((part) => isWithin(part, orEqual)))
        .with("difference", () => isWithin(operands[0], orEqual || isIdentity(operands[1])))
        .with("sequence", () => steps.length > 0 && steps.every((part) => isWithin(part, false)))
        .otherwise(() => isPrimitive(term, ["co", "coi", "coe", "co0"]));
      if (byParts) return true;
      const { members, whole } = approximation.words(term, "over");
      return whole && members.every((word) => followsCo(word, writes, orEqual));
    });
  if (test !== "empty") return isWithin(checked, false);
  const [part, order] = checked.operands;
  return checked.op === "difference" && isPrimitive(order, ["co"]) && isWithin(part, false);
}
