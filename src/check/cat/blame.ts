/** Traces a failed check back to the relations that its file names. */
import { COMMUNICATION } from "../../cat/primitives.ts";
import { type Check, type Equations, reachable, type Term } from "../../cat/term.ts";
import type { Oracle } from "../../cat/values.ts";
import { cached } from "../../text/cached.ts";
import { type Edge, shortestCycle, shortestPath } from "../cycle.ts";
import { Relation } from "../relation.ts";
import type { Layout } from "./layout.ts";

/** These say nothing of why a pair is ordered, so the name of the definition that uses them says more. */
const VAGUE = /^(po|po-loc|loc|int|ext|pick.*|iico_.*|rf-reg)$/;
/** Enough to unroll any recursion that only grows, on a test whose explanation can be read. */
const MOST_ROUNDS = 64;

/** Relations that remember how they were made. */
class Derivation {
  private readonly size: number;
  private readonly members: Oracle;
  private readonly local = new Map<Term, boolean>();
  private known = new Map<string, Relation>();
  private readonly assumed = new Map<Equations, Relation[]>();

  constructor(size: number, members: Oracle) {
    this.size = size;
    this.members = members;
  }

  private given(term: Term, name: string | undefined): Relation {
    const relation = new Relation(this.size, name);
    for (const [from, to] of this.members(term)) relation.add(from, to);
    return relation;
  }

  /** Whether it is fixed by the program. */
  private isLocal(term: Term): boolean {
    const varies = (part: Term): boolean =>
      part.op === "variable" ||
      (part.op === "primitive" && (COMMUNICATION as readonly string[]).includes(part.primitive));
    return cached(this.local, term, () => !reachable([term]).some(varies));
  }

  /** `outer` is the name of the innermost definition around the term. */
  of(term: Term, outer?: string): Relation {
    const name = this.isLocal(term) ? (term.name ?? outer) : undefined;
    return cached(this.known, `${term.id} ${name}`, () => this.derive(term, name));
  }

  private unrolled(equations: Equations): Relation[] {
    const { known } = this;
    const values = equations.variables.map(() => new Relation(this.size));
    const isSettled = (): boolean =>
      equations.variables.every(
        (term, index) => term.sort === "set" || this.given(term, "").minus(values[index]).isEmpty(),
      );
    this.assumed.set(equations, values);
    for (let round = 0; round < MOST_ROUNDS && !isSettled(); round++) {
      for (const [index, body] of equations.bodies.entries()) {
        this.known = new Map();
        if (body.sort === "relation") values[index] = values[index].or(this.of(body));
      }
    }
    this.known = known;
    return values;
  }

  private derive(term: Term, name: string | undefined): Relation {
    const operands = (): Relation[] => term.operands.map((operand) => this.of(operand, name));
    switch (term.op) {
      case "primitive": {
        const own = term.primitive.replace(/^(rf|co|fr)[ei0]$/, "$1");
        return this.given(term, VAGUE.test(own) ? (name ?? own) : own);
      }
      case "union":
        return new Relation(this.size).or(...operands().reverse());
      case "sequence":
        if (name && term.operands.filter(({ op }) => op !== "identity").length > 1) return this.given(term, name);
        return operands().reduce((first, second) => first.seq(second));
      case "intersection":
      case "difference": {
        const isVague = (operand: Term): boolean => operand.op === "primitive" && VAGUE.test(operand.primitive);
        const telling = term.op === "intersection" && isVague(term.operands[0]) ? 1 : 0;
        return this.of(term.operands[telling], name).and(this.given(term, name));
      }
      case "plus":
        return operands()[0].plus();
      case "optional":
        return operands()[0].optional();
      case "inverse":
        return this.given(term, term.name ?? `${labelOf(term.operands[0])}^-1`);
      case "variable":
        return (this.assumed.get(term.equations) as Relation[])[term.index];
      case "fixpoint": {
        const exact = this.given(term, term.name);
        const unrolled = this.unrolled(term.equations)[term.index].and(exact);
        return unrolled.or(exact.minus(unrolled));
      }
      default:
        return this.given(term, term.name ?? name);
    }
  }
}

function labelOf(term: Term): string {
  if (term.op === "primitive") return term.primitive;
  return term.name ?? (term.operands.length > 0 ? labelOf(term.operands[0]) : "order");
}

/** Joins the edges that pass through events which an explanation does not show. */
function betweenShown(edges: readonly Edge[], { firstInitial }: Layout): Edge[] {
  const start = Math.max(
    0,
    edges.findIndex(({ from }) => from < firstInitial),
  );
  const joined: Edge[] = [];
  for (const edge of [...edges.slice(start), ...edges.slice(0, start)]) {
    const before = edge.from >= firstInitial ? joined.pop() : undefined;
    const names = new Set([...(before?.relation.split(";") ?? []), edge.relation]);
    joined.push({ from: (before ?? edge).from, to: edge.to, relation: [...names].join(";") });
  }
  return joined.filter(({ from, to }) => from < firstInitial && to < firstInitial);
}

/** The cycle that fails a check, or for `empty` a path between a pair that should not be. It may have no edges. */
export function blame({ test, negated, term }: Check, layout: Layout, members: Oracle): Edge[] {
  if (negated || term.sort === "set") return [];
  const derivation = new Derivation(layout.size, members);
  if (test !== "empty") {
    const relation = derivation.of(term);
    return betweenShown(shortestCycle(test === "acyclic" ? relation : relation.loops()), layout);
  }
  const [[from, to]] = members(term);
  let whole = term;
  while (whole.op === "difference") whole = whole.operands[0];
  // `rmw & (fre; coe)` reads best as a cycle: out by one side, and back by the other.
  if (whole.op !== "intersection") return betweenShown(shortestPath(derivation.of(term), from, to), layout);
  const [back, out] = whole.operands;
  const edges = [
    ...shortestPath(derivation.of(out), from, to),
    { from: to, to: from, relation: `${labelOf(back)}^-1` },
  ];
  return betweenShown(edges, layout);
}
