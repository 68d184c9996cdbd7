import type { Routes } from "./routes.ts";
import type { Labelling } from "./solver/problem.ts";
import type { State, States } from "./states.ts";

/** The least cost of a block from each entry label to within each exit label. */
export interface BlockCosts {
  /** A row for each entry label. */
  readonly table: Float64Array;
  /** Where the table is the sum of a cost for the entry and one for the exit, as it is around a call. */
  readonly separate: { readonly entry: Float64Array; readonly exit: Float64Array } | undefined;
}

/** A tree of the sequences of operations that have been met. */
interface Sequence {
  readonly longer: (Sequence | undefined)[];
  costs: BlockCosts | undefined;
}

/** The states that the solver chooses between for one kind of code, by their numbers. Label 0 is the largest. */
export class Labels implements Labelling {
  readonly states: readonly State[];
  readonly count: number;
  readonly meet: Uint8Array;
  readonly join: Uint8Array;
  /** The table of an edge: nothing where the second label includes the first, and infinite elsewhere. */
  readonly inclusion: Float64Array;
  readonly #all: States;
  readonly #routes: Routes;
  readonly #empty: Sequence = { longer: [], costs: undefined };
  readonly #holding: Float64Array[] = [];

  constructor(all: States, routes: Routes, states: readonly State[]) {
    this.#all = all;
    this.#routes = routes;
    this.states = states;
    this.count = states.length;
    const pairs = states.flatMap((a) => states.map((b) => [a, b]));
    this.inclusion = Float64Array.from(pairs, ([a, b]) => (all.includes(b, a) ? 0 : Infinity));
    this.join = Uint8Array.from(pairs, ([a, b]) =>
      states.findLastIndex((c) => all.includes(c, a) && all.includes(c, b)),
    );
    this.meet = Uint8Array.from(pairs, ([a, b]) => {
      const below = states.findIndex((c) => all.includes(a, c) && all.includes(b, c));
      return below < 0 ? states.indexOf(b) : below;
    });
  }

  /** For each label, nothing if it includes the state, and else infinity. */
  holding(state: State): Float64Array {
    this.#holding[state.id] ??= Float64Array.from(this.states, (own) =>
      this.#all.includes(own, state) ? 0 : Infinity,
    );
    return this.#holding[state.id];
  }

  costsOf(codes: readonly number[]): BlockCosts {
    let sequence = this.#empty;
    for (let i = 0; i < codes.length; i++) {
      sequence.longer[codes[i]] ??= { longer: [], costs: undefined };
      sequence = sequence.longer[codes[i]] as Sequence;
    }
    sequence.costs ??= this.#tabulate(codes);
    return sequence.costs;
  }

  #tabulate(codes: readonly number[]): BlockCosts {
    const { count } = this;
    const table = new Float64Array(count * count).fill(Infinity);
    for (let from = 0; from < count; from++) {
      const { cost, ends } = this.#routes.frontierAfter(codes, this.states[from]);
      for (const end of ends) {
        const fits = this.holding(end.next);
        for (let to = 0; to < count; to++) {
          table[from * count + to] = Math.min(table[from * count + to], cost + end.cost + fits[to]);
        }
      }
    }
    const isSum = table.every((cost, at) => cost + table[0] === table[at - (at % count)] + table[at % count]);
    if (!isSum) return { table, separate: undefined };
    const entry = table.filter((_, at) => at % count === 0);
    return { table, separate: { entry, exit: table.slice(0, count).map((cost) => cost - table[0]) } };
  }
}
