import { cached } from "../text/cached.ts";
import { hide, type State, type States, type Successor } from "./states.ts";
import type { PlacedBlock } from "./types.ts";

/** A last step, with the cost of the whole way beyond that of the cheapest. */
interface Way extends Successor {
  /** The index of the way that it goes on from. */
  readonly from: number;
}

/**
 * Where some operations can end, cheapest first, without any end that costs no less than another and leaves no less.
 * Costs count from the cheapest, so that few frontiers differ.
 */
export interface Frontier {
  readonly id: number;
  readonly ends: readonly Pick<Successor, "cost" | "next">[];
  /** By the code of one more operation. */
  readonly advances: (Advance | undefined)[];
}

interface Advance {
  /** One for each end of the frontier. */
  readonly ways: readonly Way[];
  /** What the cheapest way costs more than before. */
  readonly cost: number;
  readonly frontier: Frontier;
}

/** One way through a block: its tail, its exit, and the cost of all. */
export interface Route extends Successor {
  readonly codes: readonly number[];
  readonly entry: State;
  /** Among the ends of the last frontier. */
  readonly index: number;
}

/** Finds routes exactly, by dynamic programming. Blocks share the work. */
export class Routes {
  /** How many results are kept here, and in the tables that are made of these frontiers. */
  remembered = 0;
  readonly #states: States;
  readonly #frontiers = new Map<string, Frontier>();
  /** By the id of the entry state. */
  readonly #first: (Frontier | undefined)[] = [];
  /** The advances over the operations of the block that was last walked through. */
  readonly #trail: Advance[] = [];

  constructor(states: States) {
    this.#states = states;
  }

  /** Before any operation. */
  frontierAt(entry: State): Frontier {
    this.#first[entry.id] ??= this.#frontierOf([{ cost: 0, next: entry }]);
    return this.#first[entry.id] as Frontier;
  }

  /** Over one more operation. */
  advance(frontier: Frontier, code: number): Advance {
    frontier.advances[code] ??= this.#advance(frontier, code);
    return frontier.advances[code];
  }

  /** Cheapest first. */
  through(codes: readonly number[], entry: State): Route[] {
    const least = this.#walk(codes, entry);
    const { ways } = this.#trail[codes.length - 1];
    return ways.map(({ emit, cost, next }, index) => ({ emit, cost: least + cost, next, codes, entry, index }));
  }

  /** The cheapest route that leaves no more than `allowed`. With a tail to hold fences, there always is one. */
  cheapest(codes: readonly number[], entry: State, allowed: State): Route {
    const least = this.#walk(codes, entry);
    const { ways } = this.#trail[codes.length - 1];
    let index = 0;
    while (!this.#states.includes(allowed, ways[index].next)) index++;
    const { emit, cost, next } = ways[index];
    return { emit, cost: least + cost, next, codes, entry, index };
  }

  /** A route as users see it. */
  placed({ emit: tail, next, codes, entry, index }: Route, priceOf: (names: readonly string[]) => number): PlacedBlock {
    this.#walk(codes, entry);
    const emit = new Array<readonly string[]>(codes.length - 1);
    let way = this.#trail[emit.length].ways[index];
    let cost = priceOf(tail);
    for (let at = emit.length - 1; at >= 0; at--) {
      way = this.#trail[at].ways[way.from];
      emit[at] = way.emit;
      cost += priceOf(way.emit);
    }
    return { entry: hide(entry), exit: hide(next), emit, tail, cost };
  }

  /** Fills the trail, and returns the cost of the cheapest route. */
  #walk(codes: readonly number[], entry: State): number {
    let frontier = this.frontierAt(entry);
    let cost = 0;
    for (let at = 0; at < codes.length; at++) {
      const advance = this.advance(frontier, codes[at]);
      this.#trail[at] = advance;
      cost += advance.cost;
      frontier = advance.frontier;
    }
    return cost;
  }

  #frontierOf(ends: Frontier["ends"]): Frontier {
    const key = ends.map(({ next, cost }) => `${next.id} ${cost}`).join();
    return cached(this.#frontiers, key, () => ({ id: this.#frontiers.size, ends, advances: [] }));
  }

  #advance({ ends }: Frontier, code: number): Advance {
    this.remembered++;
    const all = ends.flatMap((end, from) =>
      this.#states
        .successors(end.next, code)
        .map(({ emit, cost, next }) => ({ emit, cost: end.cost + cost, next, from })),
    );
    const [{ cost }] = all.sort((a, b) => a.cost - b.cost || a.next.size - b.next.size);
    const ways: Way[] = [];
    for (const way of all) {
      if (!ways.some(({ next }) => this.#states.includes(way.next, next))) ways.push({ ...way, cost: way.cost - cost });
    }
    return { ways, cost, frontier: this.#frontierOf(ways) };
  }
}
