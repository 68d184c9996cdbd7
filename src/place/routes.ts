import { hide, type State, type States, type Successor } from "./states.ts";
import type { PlacedBlock } from "./types.ts";

/** One way through some operations: its last step, and the cost of all. */
export interface Route extends Successor {
  readonly prefix: Prefix;
  /** Among the ways of that prefix. */
  readonly index: number;
  placed: PlacedBlock | undefined;
}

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
  readonly ways: readonly Way[];
  /** What the cheapest way costs more than before. */
  readonly cost: number;
  readonly frontier: Frontier;
}

/** An entry state and some operations, in a tree of all that begin alike. */
interface Prefix {
  readonly code: number;
  readonly advance: Advance;
  /** Of its cheapest way. */
  readonly cost: number;
  readonly parent: Prefix | undefined;
  readonly sibling: Prefix | undefined;
  child: Prefix | undefined;
  routes: readonly Route[] | undefined;
}

/** Finds routes exactly, by dynamic programming. Blocks share the work. */
export class Routes {
  readonly #states: States;
  readonly #frontiers = new Map<string, Frontier>();
  /** By the id of the entry state. */
  readonly #roots: (Prefix | undefined)[] = [];

  constructor(states: States) {
    this.#states = states;
  }

  #advanceBy(all: Way[]): Advance {
    const ways: Way[] = [];
    const [{ cost }] = all.sort((a, b) => a.cost - b.cost || a.next.size - b.next.size);
    for (const way of all) {
      if (!ways.some(({ next }) => this.#states.includes(way.next, next)))
        ways.push({ emit: way.emit, cost: way.cost - cost, next: way.next, from: way.from });
    }
    const key = ways.map((way) => `${way.next.id} ${way.cost}`).join();
    const frontier = this.#frontiers.get(key) ?? { id: this.#frontiers.size, ends: ways, advances: [] };
    this.#frontiers.set(key, frontier);
    return { ways, cost, frontier };
  }

  #advance({ ends }: Frontier, code: number): Advance {
    return this.#advanceBy(
      ends.flatMap((end, from) =>
        this.#states
          .successors(end.next, code)
          .map(({ emit, cost, next }) => ({ emit, cost: end.cost + cost, next, from })),
      ),
    );
  }

  #prefixOf(parent: Prefix | undefined, code: number, advance: Advance): Prefix {
    const cost = (parent?.cost ?? 0) + advance.cost;
    return { code, advance, cost, parent, sibling: parent?.child, child: undefined, routes: undefined };
  }

  #extend(prefix: Prefix, code: number): Prefix {
    for (let known = prefix.child; known; known = known.sibling) if (known.code === code) return known;
    prefix.child = this.#prefixOf(prefix, code, this.advance(prefix.advance.frontier, code));
    return prefix.child;
  }

  #rootOf(entry: State): Prefix {
    this.#roots[entry.id] ??= this.#prefixOf(
      undefined,
      0,
      this.#advanceBy([{ emit: [], cost: 0, next: entry, from: 0 }]),
    );
    return this.#roots[entry.id] as Prefix;
  }

  /** Before any operation. */
  frontierAt(entry: State): Frontier {
    return this.#rootOf(entry).advance.frontier;
  }

  /** Over one more operation. */
  advance(frontier: Frontier, code: number): Advance {
    frontier.advances[code] ??= this.#advance(frontier, code);
    return frontier.advances[code];
  }

  /** Cheapest first. */
  through(codes: readonly number[], entry: State): readonly Route[] {
    let prefix = this.#rootOf(entry);
    for (let i = 0; i < codes.length; i++) prefix = this.#extend(prefix, codes[i]);
    prefix.routes ??= routesOf(prefix);
    return prefix.routes;
  }

  /** The cheapest route that leaves no more than `allowed`. With a tail to hold fences, there always is one. */
  cheapest(codes: readonly number[], entry: State, allowed: State): Route {
    const routes = this.through(codes, entry);
    let index = 0;
    while (!this.#states.includes(allowed, routes[index].next)) index++;
    return routes[index];
  }
}

function routesOf(prefix: Prefix): Route[] {
  return Array.from(prefix.advance.ways, ({ emit, cost, next }, index) => ({
    emit,
    cost: prefix.cost + cost,
    next,
    prefix,
    index,
    placed: undefined,
  }));
}

/** A route as users see it. Blocks that take the same route share it, so it is frozen. */
export function placedBlock(route: Route, priceOf: (operation: string) => number): PlacedBlock {
  if (route.placed) return route.placed;
  const emit = [];
  let prefix = route.prefix.parent as Prefix;
  let way = prefix.advance.ways[route.prefix.advance.ways[route.index].from];
  for (; prefix.parent; prefix = prefix.parent) {
    emit.push(way.emit);
    way = prefix.parent.advance.ways[way.from];
  }
  route.placed = Object.freeze({
    entry: hide(way.next),
    exit: hide(route.next),
    emit: Object.freeze(emit.reverse()),
    tail: route.emit,
    cost: [...emit.flat(), ...route.emit].reduce((sum, operation) => sum + priceOf(operation), 0),
  });
  return route.placed;
}
