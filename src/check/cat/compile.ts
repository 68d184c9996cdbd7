/** Turns terms into gates, and arranges them so that as much as possible is worked out once for a program. */
import { CHOSEN } from "../../cat/primitives.ts";
import { alternatives, type Check, type Equations, type Sort, type Term } from "../../cat/term.ts";
import { CANDIDATE, type Feedback, Gate, type Input, ITERATION, PROGRAM } from "./circuit.ts";
import * as kernels from "./kernels.ts";

/** Gives the input for a term with no operands. The universe is only ever asked for as a set. */
export type Inputs<World> = (leaf: Term) => Input<World>;

export class Compiler<World> {
  /** Compiles what is subtracted. To bound a term from below, that must be bounded from above. */
  opposite: Compiler<World> = this;
  private readonly inputs: Inputs<World>;
  private readonly gates = new Map<Term, Gate<World>>();
  private readonly loops = new Map<Equations, Gate<World>>();
  private readonly variables = new Map<Equations, readonly Gate<World>[]>();
  /** For a gate inside equations: their variables that it rests on, and its level apart from those. */
  private readonly open = new Map<Gate<World>, { readonly on: ReadonlySet<Equations>; readonly level: number }>();
  private all: Gate<World> | undefined = undefined;

  constructor(inputs: Inputs<World>) {
    this.inputs = inputs;
  }

  gateOf(term: Term): Gate<World> {
    let gate = this.gates.get(term);
    if (!gate) {
      gate = this.build(term);
      this.gates.set(term, gate);
    }
    return gate;
  }

  /** A gate that is empty exactly if the check's test holds. */
  witnesses({ test, term }: Pick<Check, "test" | "term">): Gate<World> {
    if (test === "empty") return this.gateOf(term);
    if (test === "irreflexive" && term.op !== "plus") return this.gate(kernels.loops, "set", this.gateOf(term));
    // Closing a part of a union adds no cycle.
    const parts = new Set([term]);
    for (const part of parts)
      if (part.op === "plus" || part.op === "union") for (const inner of part.operands) parts.add(inner);
    const edges = [...parts].filter(({ op }) => op !== "plus" && op !== "union");
    return this.gate(kernels.cyclic, "set", this.unite("relation", edges));
  }

  private restOn(gate: Gate<World>, operands: readonly Gate<World>[], bound?: Equations): Gate<World> {
    gate.level = Math.max(...operands.map(({ level }) => level));
    if (gate.level < ITERATION) return gate;
    const on = new Set(operands.flatMap((operand) => [...(this.open.get(operand)?.on ?? [])]));
    if (bound) on.delete(bound);
    const level = Math.max(...operands.map((operand) => (this.open.get(operand) ?? operand).level));
    if (on.size === 0) gate.level = level;
    else this.open.set(gate, { on, level });
    return gate;
  }

  private gate(kernel: kernels.Kernel, sort: Sort, a: Gate<World>, b = a): Gate<World> {
    const gate = new Gate<World>(sort, PROGRAM);
    gate.kernel = kernel;
    gate.a = a;
    gate.b = b;
    gate.onSets = sort === "set" && a.isSet;
    gate.startsWithB = kernel !== kernels.union && kernel !== kernels.difference && b.level < a.level;
    return this.restOn(gate, [a, b]);
  }

  private leaf(term: Term): Gate<World> {
    const gate = new Gate<World>(
      term.sort,
      term.op === "primitive" && CHOSEN.has(term.primitive) ? CANDIDATE : PROGRAM,
    );
    gate.input = this.inputs(term);
    return gate;
  }

  private universe(sort: Sort): Gate<World> {
    this.all ??= this.leaf({ op: "universe", id: -1, sort: "set", operands: [], depth: 0, name: undefined });
    return sort === "set" ? this.all : this.gate(kernels.product, sort, this.all, this.all);
  }

  /** Joins gates as a balanced tree, which keeps evaluation shallow. */
  private fold(kernel: kernels.Kernel, sort: Sort, gates: readonly Gate<World>[]): Gate<World> {
    if (gates.length === 1) return gates[0];
    const half = gates.length >> 1;
    const [a, b] = [gates.slice(0, half), gates.slice(half)].map((part) => this.fold(kernel, sort, part));
    return this.gate(kernel, sort, a, b);
  }

  /** The alternatives of each level are joined first. */
  private unite(sort: Sort, terms: readonly Term[]): Gate<World> {
    const gates = terms.map((term) => this.gateOf(term));
    const groups = [PROGRAM, CANDIDATE, ITERATION].map((level) => gates.filter((gate) => gate.level === level));
    const joined = groups.filter((group) => group.length > 0).map((group) => this.fold(kernels.union, sort, group));
    return this.fold(kernels.union, sort, joined);
  }

  /** `[S]` masks a neighbour, and neighbours that rest on the program alone are composed first. */
  private chain(terms: readonly Term[]): Gate<World> {
    const links: Gate<World>[] = [];
    const leading: Gate<World>[] = [];
    for (const term of terms) {
      const gate = this.gateOf(term.op === "identity" ? term.operands[0] : term);
      const last = links.length - 1;
      if (!gate.isSet) links.push(gate);
      else if (last < 0) leading.push(gate);
      else links[last] = this.gate(kernels.to, "relation", gate, links[last]);
    }
    const start = leading.length > 0 ? this.fold(kernels.intersection, "set", leading) : undefined;
    if (links.length === 0) return this.gate(kernels.identity, "relation", start as Gate<World>);
    const runs: Gate<World>[][] = [];
    for (const link of links) {
      const run = runs.at(-1);
      if (run && run[0].level === PROGRAM && link.level === PROGRAM) run.push(link);
      else runs.push([link]);
    }
    const parts = runs.map((run) => this.fold(kernels.sequence, "relation", run));
    if (start) parts[0] = this.gate(kernels.from, "relation", start, parts[0]);
    return this.fold(kernels.sequence, "relation", parts);
  }

  private solution(equations: Equations, index: number, sort: Sort): Gate<World> {
    let solver = this.loops.get(equations);
    if (!solver) {
      const variables = equations.variables.map((variable) => new Gate<World>(variable.sort, ITERATION));
      for (const variable of variables) this.open.set(variable, { on: new Set([equations]), level: PROGRAM });
      this.variables.set(equations, variables);
      const bodies = equations.bodies.map((body) => this.gateOf(body));
      solver = this.restOn(new Gate("set", PROGRAM), bodies, equations);
      solver.feedback = { variables, bodies, at: equations.at };
      this.loops.set(equations, solver);
    }
    const gate = this.restOn(new Gate(sort, PROGRAM), [solver]);
    gate.feedback = solver.feedback;
    gate.a = solver;
    gate.b = (solver.feedback as Feedback<World>).variables[index];
    return gate;
  }

  private build(term: Term): Gate<World> {
    const { sort, operands } = term;
    const operand = (index = 0): Gate<World> => this.gateOf(operands[index]);
    switch (term.op) {
      case "empty":
        return new Gate(sort, PROGRAM);
      case "universe":
        return this.universe(sort);
      case "union":
        return this.unite(sort, sort === "set" ? operands : alternatives(term));
      case "sequence":
        return this.chain(operands);
      case "intersection":
        return this.gate(kernels.intersection, sort, operand(), operand(1));
      case "product":
        return this.gate(kernels.product, sort, operand(), operand(1));
      case "difference":
        return this.gate(kernels.difference, sort, operand(), this.opposite.gateOf(operands[1]));
      case "identity":
        return this.gate(kernels.identity, sort, operand());
      case "inverse":
        return this.gate(kernels.inverse, sort, operand());
      case "range":
        return this.gate(kernels.range, sort, operand());
      case "domain":
        return this.gate(kernels.range, sort, this.gate(kernels.inverse, "relation", operand()));
      case "plus":
        return this.gate(kernels.closure, sort, operand());
      case "optional":
        return this.gate(kernels.union, sort, this.gate(kernels.identity, sort, this.universe("set")), operand());
      case "fixpoint":
        return this.solution(term.equations, term.index, sort);
      case "variable":
        return (this.variables.get(term.equations) as Gate<World>[])[term.index];
      default:
        return this.leaf(term);
    }
  }
}
