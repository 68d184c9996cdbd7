/** The labels that a variable may take. `meet` and `join` are square tables. */
export interface Labelling {
  readonly count: number;
  readonly meet: Uint8Array;
  readonly join: Uint8Array;
}

/** A cost that depends on two variables: `scale` times a table that has a row for each label of `first`. */
export interface Term {
  readonly first: number;
  readonly second: number;
  table: Float64Array;
  scale: number;
  /** The table is this term's own, and may be written to. */
  isOwn: boolean;
  isRemoved: boolean;
}

/**
 * A partitioned boolean quadratic problem (PBQP): give each variable a label, so that a sum of costs of one and of two
 * variables is least. Costs are at least 0 and may be infinite, but not where every variable has label 0.
 */
export class Problem {
  readonly labels: Labelling;
  /** A row for each variable. */
  readonly unary: Float64Array;
  /** How many other variables each shares a term with. */
  readonly degrees: Int32Array;
  readonly #terms: Term[][] = [];
  readonly #byPair = new Map<number, Term>();
  readonly #spare: Float64Array[];

  /** `spare` holds tables of the right size to reuse. It gets back those that are done with. */
  constructor(labels: Labelling, variables: number, spare: Float64Array[]) {
    this.labels = labels;
    this.unary = new Float64Array(variables * labels.count);
    this.degrees = new Int32Array(variables);
    this.#spare = spare;
    for (let variable = 0; variable < variables; variable++) this.#terms.push([]);
  }

  /** Adds `costs[0]`, `costs[stride]` and so on. */
  addUnary(variable: number, costs: Float64Array, scale: number, stride = 1): void {
    const { count } = this.labels;
    for (let label = 0; label < count; label++) this.unary[variable * count + label] += scale * costs[label * stride];
  }

  /** The table is not copied, and not written to unless it is from `newTable` and `isOwn` says so. */
  addTerm(first: number, second: number, table: Float64Array, scale: number, isOwn = false): void {
    const { count } = this.labels;
    if (first === second) {
      this.addUnary(first, table, scale, count + 1);
      return;
    }
    const key = this.#keyOf(first, second);
    const known = this.#byPair.get(key);
    if (!known) {
      const term = { first, second, table, scale, isOwn, isRemoved: false };
      this.#byPair.set(key, term);
      this.#terms[first].push(term);
      this.#terms[second].push(term);
      this.degrees[first]++;
      this.degrees[second]++;
      return;
    }
    const sum = known.isOwn ? known.table : this.newTable();
    const [down, across] = known.first === first ? [count, 1] : [1, count];
    for (let row = 0, at = 0; row < count; row++) {
      for (let column = 0; column < count; column++, at++) {
        sum[at] = known.scale * known.table[at] + scale * table[row * down + column * across];
      }
    }
    known.table = sum;
    known.scale = 1;
    known.isOwn = true;
    if (isOwn) this.#spare.push(table);
  }

  newTable(): Float64Array {
    return this.#spare.pop() ?? new Float64Array(this.labels.count ** 2);
  }

  release(table: Float64Array): void {
    this.#spare.push(table);
  }

  termsOf(variable: number): Term[] {
    return this.#terms[variable].filter(({ isRemoved }) => !isRemoved);
  }

  /** Takes a term out, and copies its costs into a table with a row for each label of `variable`. Returns the other. */
  remove(term: Term, variable: number, into: Float64Array): number {
    const { count } = this.labels;
    const { first, second, table, scale } = term;
    const [down, across] = first === variable ? [count, 1] : [1, count];
    for (let row = 0, at = 0; row < count; row++) {
      for (let column = 0; column < count; column++) into[at++] = scale * table[row * down + column * across];
    }
    term.isRemoved = true;
    if (term.isOwn) this.#spare.push(table);
    this.degrees[first]--;
    this.degrees[second]--;
    return first === variable ? second : first;
  }

  #keyOf(a: number, b: number): number {
    return Math.min(a, b) * this.degrees.length + Math.max(a, b);
  }
}
