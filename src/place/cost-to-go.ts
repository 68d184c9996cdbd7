import type { Route } from "./routes.ts";
import type { State, States } from "./states.ts";

/** How many accesses ahead the estimate looks, and what share of them are stores. */
const HORIZON = 3;
const STORES = 1 / 3;
/** A fence at a block's end must promise to save this share of its cost, as the code ahead is only guessed. */
const MARGIN = 1 / 4;

/** Estimates what a state will cost later, for a block whose successors are not known. It never affects soundness. */
export class CostToGo {
  readonly #states: States;
  readonly #mix: readonly (readonly [code: number, share: number])[];
  /** By the number of accesses still to come, and the id of the state. */
  readonly #known: number[][] = Array.from({ length: HORIZON + 1 }, () => []);

  constructor(states: States, load: number, store: number) {
    this.#states = states;
    this.#mix = [
      [load, 1 - STORES],
      [store, STORES],
    ];
  }

  /** The expected cost of so many random loads and stores, each emitted in the best way. */
  #of(state: State, accesses: number): number {
    if (accesses === 0) return 0;
    const least = (code: number): number =>
      Math.min(...this.#states.successors(state, code).map(({ cost, next }) => cost + this.#of(next, accesses - 1)));
    this.#known[accesses][state.id] ??= this.#mix.reduce((sum, [code, share]) => sum + share * least(code), 0);
    return this.#known[accesses][state.id];
  }

  /** The route of least cost together with what follows. Routes come cheapest first, and the first wins a tie. */
  best(routes: readonly Route[]): Route {
    const total = (route: Route): number =>
      route.cost + this.#of(route.next, HORIZON) + (route.emit.length > 0 ? MARGIN * (route.cost - routes[0].cost) : 0);
    return routes.reduce((best, route) => (total(route) < total(best) * (1 - 1e-9) ? route : best));
  }
}
