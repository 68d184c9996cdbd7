import { hide, type State, type States, type Step } from "./states.ts";
import type { PlacedBlock } from "./types.ts";

/** One way through some operations: its last step, and its cost and debts in all. */
export interface Route extends Step {
  readonly before: Route | undefined;
  placed: PlacedBlock | undefined;
}

/** The routes through some operations, cheapest first, without any that costs no less than another and leaves no less. */
interface Frontier {
  readonly routes: readonly Route[];
  /** By the code of one more operation. */
  longer: Map<number, Frontier> | undefined;
}

/** Finds routes exactly, by dynamic programming. Blocks that begin alike share the work. */
export class Routes {
  readonly #states: States;
  readonly #roots = new Map<State, Frontier>();

  constructor(states: States) {
    this.#states = states;
  }

  #extend(frontier: Frontier, code: number): Frontier {
    const known = frontier.longer?.get(code);
    if (known) return known;
    const all: Route[] = [];
    for (const before of frontier.routes) {
      for (const { emit, cost, next } of this.#states.steps(before.next, code)) {
        all.push({ emit, cost: before.cost + cost, next, before, placed: undefined });
      }
    }
    const routes: Route[] = [];
    for (const route of all.sort((a, b) => a.cost - b.cost || a.next.size - b.next.size)) {
      if (!routes.some((kept) => this.#states.includes(route.next, kept.next))) routes.push(route);
    }
    const longer = { routes, longer: undefined };
    frontier.longer ??= new Map();
    frontier.longer.set(code, longer);
    return longer;
  }

  through(codes: readonly number[], entry: State): readonly Route[] {
    let frontier = this.#roots.get(entry);
    if (!frontier) {
      frontier = {
        routes: [{ emit: [], cost: 0, next: entry, before: undefined, placed: undefined }],
        longer: undefined,
      };
      this.#roots.set(entry, frontier);
    }
    for (const code of codes) frontier = this.#extend(frontier, code);
    return frontier.routes;
  }

  /** The cheapest route that leaves no more than `allowed`. With a tail to pay in, there always is one. */
  cheapest(codes: readonly number[], entry: State, allowed: State): Route {
    return this.through(codes, entry).find(({ next }) => this.#states.includes(allowed, next)) as Route;
  }
}

/** A route as users see it. Blocks that take the same route share it, so it is frozen. */
export function placedBlock(route: Route): PlacedBlock {
  if (route.placed) return route.placed;
  const emit = [];
  let step = route.before as Route;
  for (; step.before; step = step.before) emit.push(step.emit);
  route.placed = Object.freeze({
    entry: hide(step.next),
    exit: hide(route.next),
    emit: Object.freeze(emit.reverse()),
    tail: route.emit,
    cost: route.cost,
  });
  return route.placed;
}
