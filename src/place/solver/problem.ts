/** All the labels there are. `meet` and `join` are square tables. */
export interface Labelling {
  readonly count: number;
  readonly meet: Uint8Array;
  readonly join: Uint8Array;
}

/** The labels that one variable may take. The solver knows each by its index here, a choice. */
export interface Domain {
  readonly labels: readonly number[];
  /** For every label there is, the choice that stands in for it. */
  readonly nearest: readonly number[];
}

/** A cost that depends on two variables: a table in `Problem.costs`, with a row for each choice of `first`. */
export interface Term {
  readonly first: number;
  readonly second: number;
  readonly at: number;
  isRemoved: boolean;
}

/** Sums that differ by less than this share are taken to differ only by rounding. */
export const ROUNDING = 1e-12;

/** Problems are solved one at a time, and the many small ones all work in this. */
const spare = new Float64Array(2 ** 16);

/**
 * A partitioned boolean quadratic problem (PBQP): make a choice for each variable, so that a sum of costs of one and of
 * two variables is least. Costs are at least 0 and may be infinite, but not where every variable has choice 0.
 */
export class Problem {
  readonly labelling: Labelling;
  readonly domains: readonly Domain[];
  /** For each variable: its number of choices, where their own costs are, and how many others it shares a term with. */
  readonly sizes: readonly number[];
  readonly unary: readonly number[];
  readonly degrees: number[];
  /** Every table, one after another. Those past `#used` are drafts. */
  costs: Float64Array = spare;
  readonly #terms: Term[][];
  #used = 0;

  constructor(labelling: Labelling, domains: readonly Domain[]) {
    this.labelling = labelling;
    this.domains = domains;
    this.sizes = domains.map(({ labels }) => labels.length);
    this.unary = this.sizes.map((size) => {
      this.#used += size;
      return this.#used - size;
    });
    this.draft(0);
    this.costs.fill(0, 0, this.#used);
    this.degrees = domains.map(() => 0);
    this.#terms = domains.map(() => []);
  }

  /** Makes room for a table, which may move `costs`. It lasts until the next draft, unless `addDraft` keeps it. */
  draft(size: number): number {
    if (this.#used + size > this.costs.length) {
      const larger = new Float64Array(2 * (this.#used + size));
      larger.set(this.costs);
      this.costs = larger;
    }
    return this.#used;
  }

  /** Adds a multiple of a square table over all labels. Without a second variable, its first column counts. */
  addCosts(first: number, second: number | undefined, table: readonly number[], scale: number): void {
    const rows = this.domains[first].labels;
    let at = this.draft(rows.length * this.sizes[second ?? first]);
    const { costs, labelling } = this;
    if (second === undefined || second === first) {
      const step = labelling.count + Number(second === first);
      for (let row = 0; row < rows.length; row++) costs[this.unary[first] + row] += scale * table[rows[row] * step];
      return;
    }
    const columns = this.domains[second].labels;
    for (let row = 0; row < rows.length; row++) {
      const from = rows[row] * labelling.count;
      for (let column = 0; column < columns.length; column++) costs[at++] = scale * table[from + columns[column]];
    }
    this.addDraft(first, second);
  }

  /** Adds the draft as a cost of two different variables. */
  addDraft(first: number, second: number): void {
    const { costs } = this;
    const rows = this.sizes[first];
    const columns = this.sizes[second];
    const draft = this.#used;
    if (this.#splitDraft(first, second)) return;
    const known = this.#termBetween(first, second);
    if (known) {
      const down = known.first === first ? columns : 1;
      const across = known.first === first ? 1 : rows;
      for (let row = 0, at = draft; row < rows; row++) {
        for (let column = 0; column < columns; column++) costs[known.at + row * down + column * across] += costs[at++];
      }
      return;
    }
    const term = { first, second, at: draft, isRemoved: false };
    this.#used += rows * columns;
    this.#terms[first].push(term);
    this.#terms[second].push(term);
    this.degrees[first]++;
    this.degrees[second]++;
  }

  termsOf(variable: number): readonly Term[] {
    const all = this.#terms[variable];
    return all.length > this.degrees[variable] ? all.filter(({ isRemoved }) => !isRemoved) : all;
  }

  remove(term: Term): void {
    term.isRemoved = true;
    this.degrees[term.first]--;
    this.degrees[term.second]--;
  }

  #termBetween(a: number, b: number): Term | undefined {
    const terms = this.#terms[this.#terms[a].length < this.#terms[b].length ? a : b];
    // Between the two ends of a large switch, the term sought is the latest. One that was removed joins no live pair.
    for (let i = terms.length - 1; i >= 0; i--) if (terms[i].first + terms[i].second === a + b) return terms[i];
    return undefined;
  }

  /** A table that is a cost of its row plus one of its column, as a block with a call has, ties no variables together. */
  #splitDraft(first: number, second: number): boolean {
    const { costs } = this;
    const rows = this.sizes[first];
    const columns = this.sizes[second];
    const draft = this.#used;
    for (let row = 1; row < rows; row++) {
      for (let column = 1; column < columns; column++) {
        const one = costs[draft + row * columns + column] + costs[draft];
        const other = costs[draft + row * columns] + costs[draft + column];
        if (one < other * (1 - ROUNDING) || other < one * (1 - ROUNDING)) return false;
      }
    }
    let least = Infinity;
    for (let column = 0; column < columns; column++) least = Math.min(least, costs[draft + column]);
    for (let row = 0; row < rows; row++) costs[this.unary[first] + row] += costs[draft + row * columns];
    for (let column = 0; column < columns; column++)
      costs[this.unary[second] + column] += costs[draft + column] - least;
    return true;
  }
}
