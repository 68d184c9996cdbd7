import { FALSE, type Literal, negate, type Solver, type Theory, TRUE } from "./solver.ts";

/**
 * A total order that the solver is to find, over the numbers below `size`. It keeps the transitive closure of the pairs
 * chosen so far as rows of bits, and tells the solver each pair that follows. So no choice can close a cycle unseen.
 */
export class Order implements Theory {
  private readonly solver: Solver;
  private readonly size: number;
  private readonly words: number;
  private readonly fixed: Int32Array;
  private readonly closure: Int32Array;
  private readonly literals: Int32Array;
  /** The chosen pairs that did not follow from earlier ones, each with the length of `changes` before it. */
  private readonly edges: { literal: Literal; from: number; to: number; changes: number }[] = [];
  /** Index and former content of each word of `closure` that was changed. */
  private readonly changes: number[] = [];

  constructor(solver: Solver, size: number, required: Iterable<readonly [number, number]>) {
    this.solver = solver;
    this.size = size;
    const words = (size + 31) >> 5;
    this.words = words;
    const rows = new Int32Array(size * words);
    this.closure = rows;
    for (const [a, b] of required) rows[a * words + (b >> 5)] |= 1 << b;
    for (let via = 0; via < size; via++) {
      for (let a = 0; a < size; a++) {
        if (this.reaches(a, via))
          for (let word = 0; word < words; word++) rows[a * words + word] |= rows[via * words + word];
      }
      if (this.reaches(via, via)) solver.require();
    }
    this.fixed = rows.slice();
    this.literals = new Int32Array(size * size);
  }

  /** The statement that `a` comes before `b`. The search tries `likely` first. */
  before(a: number, b: number, likely: boolean): Literal {
    if (this.reaches(a, b)) return TRUE;
    if (this.reaches(b, a)) return FALSE;
    const { literals, size } = this;
    if (!literals[a * size + b]) {
      const literal = this.solver.choice(likely, this, (a << 16) | b);
      literals[a * size + b] = literal;
      literals[b * size + a] = negate(literal);
    }
    return literals[a * size + b];
  }

  /** Once solved: the members in an order that has every chosen pair. */
  sorted(members: readonly number[]): number[] {
    const earlier = new Map(members.map((b) => [b, members.filter((a) => this.reaches(a, b)).length]));
    return members.toSorted((a, b) => (earlier.get(a) ?? 0) - (earlier.get(b) ?? 0));
  }

  assume(literal: Literal): Literal[] | undefined {
    const from = this.first(literal);
    const to = this.first(negate(literal));
    if (this.reaches(from, to)) return undefined;
    if (this.reaches(to, from)) return this.explain(negate(literal), this.edges.length);
    const { closure, words, size, changes, literals, solver } = this;
    const known = this.edges.push({ literal, from, to, changes: changes.length });
    for (let a = 0; a < size; a++) {
      if ((a !== from && !this.reaches(a, from)) || this.reaches(a, to)) continue;
      for (let word = 0; word < words; word++) {
        const at = a * words + word;
        let gained = (closure[to * words + word] | (word === to >> 5 ? 1 << to : 0)) & ~closure[at];
        if (gained === 0) continue;
        changes.push(at, closure[at]);
        closure[at] |= gained;
        for (; gained !== 0; gained &= gained - 1) {
          const follows = literals[a * size + word * 32 + 31 - Math.clz32(gained & -gained)];
          if (follows) solver.imply(follows, known);
        }
      }
    }
    solver.spend(size);
    return undefined;
  }

  retract(literal: Literal): void {
    const edge = this.edges.at(-1);
    if (edge?.literal !== literal) return;
    const { changes, closure } = this;
    for (let at = changes.length - 2; at >= edge.changes; at -= 2) closure[changes[at]] = changes[at + 1];
    changes.length = edge.changes;
    this.edges.pop();
  }

  /** A path through the first `known` edges, found breadth first so that it rests on few choices. */
  explain(literal: Literal, known: number): Literal[] {
    const goal = this.first(negate(literal));
    const { edges, fixed } = this;
    const leads = (a: number, b: number): boolean => a === b || this.reaches(a, b, fixed);
    let unused = edges.slice(0, known).filter(({ to }) => to === goal || this.reaches(to, goal));
    const paths = [{ end: this.first(literal), clause: [literal] }];
    for (const { end, clause } of paths) {
      if (leads(end, goal)) return clause;
      this.solver.spend(unused.length);
      unused = unused.filter((edge) => {
        if (leads(end, edge.to)) return false;
        if (!leads(end, edge.from)) return true;
        paths.push({ end: edge.to, clause: [...clause, negate(edge.literal)] });
        return false;
      });
    }
    throw new Error("an implied pair has no path");
  }

  /** The one that a literal puts first. */
  private first(literal: Literal): number {
    const pair = this.solver.subjects[literal >> 1];
    return literal & 1 ? pair & 0xffff : pair >> 16;
  }

  /** Whether `a` is known to come before `b`. */
  reaches(a: number, b: number, rows: Int32Array = this.closure): boolean {
    return (rows[a * this.words + (b >> 5)] & (1 << b)) !== 0;
  }
}
