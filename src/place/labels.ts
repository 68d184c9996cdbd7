import type { Domain, Labelling } from "./solver/problem.ts";
import type { State, States } from "./states.ts";

/** A set of labels, one bit each. */
export type LabelBits = number;

/** A set of labels with what has been worked out about it. There is one object for each set. */
export interface LabelSet extends Domain {
  readonly id: number;
  readonly bits: LabelBits;
  /** By the id of the other set. */
  readonly meets: (LabelSet | undefined)[];
}

/** Of some labels, one with the fewest orderings. */
export function smallest(bits: LabelBits): number {
  return 31 - Math.clz32(bits);
}

/** The states that the solver chooses between for one kind of code, numbered from the largest, which includes all. */
export class Labels implements Labelling {
  readonly states: readonly State[];
  readonly count: number;
  readonly meet: Uint8Array;
  readonly join: Uint8Array;
  /** For each label, those that include it, itself too. */
  readonly above: readonly LabelBits[];
  /** For each label, the set of it alone. */
  readonly only: readonly LabelSet[];
  readonly #all: States;
  readonly #holding: LabelBits[] = [];
  readonly #sets = new Map<LabelBits, LabelSet>();

  constructor(all: States, states: readonly State[]) {
    this.#all = all;
    this.states = states;
    this.count = states.length;
    const above = states.map((state) => this.holding(state));
    const pairs = states.flatMap((_, a) => states.map((_, b) => [a, b]));
    this.above = above;
    this.only = states.map((_, label) => this.setOf(1 << label));
    this.join = Uint8Array.from(pairs, ([a, b]) => smallest(above[a] & above[b]));
    this.meet = Uint8Array.from(pairs, ([a, b]) => {
      const below = above.findIndex((bits) => (bits >> a) & (bits >> b) & 1);
      return below < 0 ? Math.max(a, b) : below;
    });
  }

  /** The labels that include a state. */
  holding(state: State): LabelBits {
    this.#holding[state.id] ??= this.states.reduce(
      (bits, own, label) => (this.#all.includes(own, state) ? bits | (1 << label) : bits),
      0,
    );
    return this.#holding[state.id];
  }

  setOf(bits: LabelBits): LabelSet {
    return this.#sets.get(bits) ?? this.#newSet(bits);
  }

  #newSet(bits: LabelBits): LabelSet {
    const labels = [...this.states.keys()].filter((label) => (bits >> label) & 1);
    const nearest = this.above.map((above) => Math.max(0, labels.indexOf(smallest(above & bits))));
    const set = { id: this.#sets.size, bits, labels, nearest, meets: [] };
    this.#sets.set(bits, set);
    return set;
  }

  /** The meet of each label of one set with each of the other. */
  meets(a: LabelSet, b: LabelSet): LabelSet {
    a.meets[b.id] ??= this.#meetAll(a, b);
    return a.meets[b.id] as LabelSet;
  }

  #meetAll(a: LabelSet, b: LabelSet): LabelSet {
    let bits = 0;
    for (const x of a.labels) for (const y of b.labels) bits |= 1 << this.meet[x * this.count + y];
    return this.setOf(bits);
  }
}
