/** Makes terms, one object for each distinct expression, and simplifies them on the way. */
import { PRIMITIVE_SETS, type Primitive } from "./primitives.ts";
import { type Equations, type Operator, reachable, type Shape, type Sort, type Term } from "./term.ts";

/** Spellings of primitives, so that a file which defines `fre` for itself gives the same graph as one that does not. */
const KNOWN = new Map<string, Primitive>([
  ["intersection loc po", "po-loc"],
  ["intersection M R", "R"],
  ["intersection M W", "W"],
  ...(["rf", "co", "fr"] as const).flatMap((whole): [string, Primitive][] => [
    [`intersection ${[whole, "int"].sort().join(" ")}`, `${whole}i`],
    [`intersection ${[whole, "ext"].sort().join(" ")}`, `${whole}e`],
    [`difference ${whole} ${whole}i`, `${whole}e`],
    [`difference ${whole} ${whole}e`, `${whole}i`],
  ]),
]);

const isIdentityOfAll = ({ op, operands }: Term): boolean => op === "identity" && operands[0].op === "universe";
const isComplement = ({ op, operands }: Term): boolean => op === "difference" && operands[0].op === "universe";
const primitiveOf = (term: Term): string => (term.op === "primitive" ? term.primitive : "");

/** Operands of the same operator are spliced in, unless a name would be lost. */
function flatten(op: Operator, operands: readonly Term[]): Term[] {
  return operands.flatMap((term) => (term.op === op && term.name === undefined ? term.operands : term));
}

export class TermBuilder {
  /** That of the deepest term. */
  depth = 0;
  private readonly known = new Map<string, Term>();

  get size(): number {
    return this.known.size;
  }

  private intern(key: string, shape: Shape, sort: Sort, operands: readonly Term[] = []): Term {
    let term = this.known.get(key);
    if (!term) {
      const below = shape.op === "fixpoint" ? shape.equations.bodies : operands;
      const depth = below.reduce((deepest, part) => Math.max(deepest, part.depth + 1), 0);
      term = { id: this.known.size, sort, operands, depth, name: undefined, ...shape };
      this.depth = Math.max(this.depth, depth);
      this.known.set(key, term);
    }
    return term;
  }

  private make(op: Operator, sort: Sort, operands: readonly Term[]): Term {
    if (operands.length === 2 && operands.every(primitiveOf)) {
      const names = operands.map(primitiveOf);
      const primitive = KNOWN.get(`${op} ${(op === "intersection" ? names.sort() : names).join(" ")}`);
      if (primitive) return this.primitive(primitive);
    }
    return this.intern(`${op} ${operands.map(({ id }) => id).join()}`, { op }, sort, operands);
  }

  empty(sort: Sort): Term {
    return this.intern(`empty ${sort}`, { op: "empty" }, sort);
  }

  universe(sort: Sort): Term {
    return this.intern(`universe ${sort}`, { op: "universe" }, sort);
  }

  primitive(primitive: Primitive): Term {
    const sort = (PRIMITIVE_SETS as readonly string[]).includes(primitive) ? "set" : "relation";
    return this.intern(primitive, { op: "primitive", primitive }, sort);
  }

  events(op: "fence" | "access" | "location", key: string): Term {
    return this.intern(`${op} ${key}`, { op, key }, "set");
  }

  constant(sort: Sort, members: readonly (readonly number[])[]): Term {
    if (members.length === 0) return this.empty(sort);
    return this.intern(`constant ${members.join(";")}`, { op: "constant", members }, sort);
  }

  union(sort: Sort, terms: readonly Term[]): Term {
    const operands = [...new Set(flatten("union", terms))].filter(({ op }) => op !== "empty");
    if (operands.some(({ op }) => op === "universe")) return this.universe(sort);
    return operands.length > 1 ? this.make("union", sort, operands) : (operands[0] ?? this.empty(sort));
  }

  intersection(a: Term, b: Term): Term {
    if (a === b || a.op === "empty" || b.op === "universe") return a;
    if (b.op === "empty" || a.op === "universe") return b;
    for (const [kept, filter] of [
      [a, b],
      [b, a],
    ]) {
      if (isComplement(filter)) return this.difference(kept, filter.operands[1]);
      if (filter.op === "product")
        return this.sequence([this.identity(filter.operands[0]), kept, this.identity(filter.operands[1])]);
    }
    return this.make("intersection", a.sort, [a, b]);
  }

  difference(a: Term, b: Term): Term {
    if (a.op === "empty" || b.op === "empty") return a;
    if (a === b || b.op === "universe") return this.empty(a.sort);
    const [first, second] = a.operands;
    const isFr = a.op === "sequence" && a.operands.length === 2 && primitiveOf(second) === "co";
    if (isFr && isIdentityOfAll(b) && first.op === "inverse" && primitiveOf(first.operands[0]) === "rf")
      return this.primitive("fr");
    return this.make("difference", a.sort, [a, b]);
  }

  sequence(terms: readonly Term[]): Term {
    const operands = flatten("sequence", terms).filter((term) => !isIdentityOfAll(term));
    if (operands.some(({ op }) => op === "empty")) return this.empty("relation");
    return operands.length > 1 ? this.make("sequence", "relation", operands) : (operands[0] ?? terms[0]);
  }

  product(a: Term, b: Term): Term {
    return a.op === "empty" || b.op === "empty" ? this.empty("relation") : this.make("product", "relation", [a, b]);
  }

  identity(set: Term): Term {
    return set.op === "empty" ? this.empty("relation") : this.make("identity", "relation", [set]);
  }

  optional(term: Term): Term {
    if (term.op === "empty") return this.identity(this.universe("set"));
    return term.op === "optional" || term.op === "universe" ? term : this.make("optional", "relation", [term]);
  }

  unary(op: "inverse" | "plus" | "domain" | "range", term: Term): Term {
    const sort = op === "domain" || op === "range" ? "set" : "relation";
    if (term.op === "empty" || term.op === "universe") return this[term.op](sort);
    return op === "plus" && term.op === "plus" ? term : this.make(op, sort, [term]);
  }

  unknown(op: "variable" | "fixpoint", equations: Equations, index: number, sort: Sort): Term {
    return this.intern(`${op} ${this.known.size}`, { op, equations, index }, sort);
  }

  /** The solutions. `x = base | x;x`, which is how cat files spell a transitive closure, needs no iteration. */
  solve(equations: Equations): Term[] {
    const { variables, bodies } = equations;
    const isClosed = (terms: readonly Term[]): boolean => !reachable(terms).some((term) => variables.includes(term));
    if (isClosed(bodies)) return bodies;
    if (variables.length === 1 && variables[0].sort === "relation") {
      const twice = this.sequence([variables[0], variables[0]]);
      const parts = bodies[0].op === "union" ? bodies[0].operands : bodies;
      const base = parts.filter((part) => part !== twice);
      if (isClosed(base)) return [this.unary("plus", this.union("relation", base))];
    }
    return variables.map(({ sort }, index) => this.unknown("fixpoint", equations, index, sort));
  }
}
