import type { PendingSet } from "../synth/pending-sets.ts";
import type { Rule, SearchSpace } from "../synth/search-space.ts";
import type { Pending } from "../synth/shim.ts";
import { cached } from "../text/cached.ts";
import { InputError } from "../text/errors.ts";
import type { PlaceState } from "./types.ts";

/** A set of pending orderings, with what has been worked out about it. There is one object for each set. */
export interface State {
  readonly id: number;
  readonly orderings: PendingSet;
  readonly size: number;
  /** By the code of the operation. */
  readonly successors: (readonly Successor[] | undefined)[];
  /** By the id of the other state. */
  readonly unions: (State | undefined)[];
  /** The orderings that are due, so that a placement can be logged. */
  toJSON(): { pending: Pending[] };
}

/** A state that one operation can lead to, and how. */
export interface Successor {
  readonly emit: readonly string[];
  readonly cost: number;
  readonly next: State;
}

/** The codes of a block's last step, its tail: one that may hold fences, and one that may not. */
export const TAIL = 0;
export const NO_TAIL = 1;

/** A search space with numbered operations and remembered results, as large graphs ask the same few questions. */
export class States {
  readonly space: SearchSpace;
  readonly none: State;
  readonly start: State;
  readonly unknown: State;
  /** By the code of the operation. A tail has none. */
  readonly rules: (readonly Rule[])[] = [[], []];
  readonly #known = new Map<PendingSet, State>();

  constructor(space: SearchSpace) {
    this.space = space;
    this.none = this.of(0n);
    this.start = this.of(space.start);
    this.unknown = this.of(space.unknown);
  }

  of(orderings: PendingSet): State {
    return cached(this.#known, orderings, () => ({
      id: this.#known.size,
      orderings,
      size: orderings.toString(2).replaceAll("0", "").length,
      successors: [],
      unions: [],
      toJSON: () => ({
        pending: [...new Map(this.space.pending(orderings).map((own) => [JSON.stringify(own), own])).values()],
      }),
    }));
  }

  /** A state that a user has handed back. */
  own(state: unknown): State {
    const found = this.#known.get((state as State | undefined)?.orderings as PendingSet);
    if (found && found === state) return found;
    throw new InputError("not a state of this placer");
  }

  /** Gives a code to an operation that follows one of these rules. */
  define(rules: readonly Rule[]): number {
    const known = this.rules.indexOf(rules);
    return known < 0 ? this.rules.push(rules) - 1 : known;
  }

  /** The sound ways on, cheapest first. */
  successors(state: State, code: number): readonly Successor[] {
    state.successors[code] ??= this.#choices(state.orderings, code).map(({ emit, cost, next }) => ({
      emit: Object.freeze([...emit]),
      cost,
      next: this.of(next),
    }));
    return state.successors[code];
  }

  #choices(orderings: PendingSet, code: number): ReturnType<SearchSpace["choices"]> {
    if (code === TAIL) return this.space.fenceMoves(orderings);
    return code === NO_TAIL
      ? [{ emit: [], cost: 0, next: orderings }]
      : this.space.choices(orderings, this.rules[code]);
  }

  union(a: State, b: State): State {
    if (a === b) return a;
    a.unions[b.id] ??= this.of(a.orderings | b.orderings);
    return a.unions[b.id] as State;
  }

  common(a: State, b: State): State {
    if (this.includes(a, b)) return b;
    return this.includes(b, a) ? a : this.of(a.orderings & b.orderings);
  }

  includes(all: State, some: State): boolean {
    return this.union(all, some) === all;
  }
}

export function hide(state: State): PlaceState {
  return state as unknown as PlaceState;
}
