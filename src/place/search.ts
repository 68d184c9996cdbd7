import { cached } from "../text/cached.ts";
import { Arcs } from "./arcs.ts";
import type { Codes } from "./codes.ts";
import { chooseEntries } from "./entries.ts";
import type { Node } from "./graph.ts";
import { Labels } from "./labels.ts";
import { preconditions } from "./preconditions.ts";
import { Routes } from "./routes.ts";
import { NO_TAIL, type State, type States } from "./states.ts";

/** Past this many results, all are forgotten before the next graph. */
const REMEMBERED = 2 ** 16;
const MAX_SWEEPS = 64;

/** The weights as shares of the largest, each with a trifle more so that of two equally fast placements the smaller wins. */
function withTieBreak(weights: readonly number[]): number[] {
  const most = weights.reduce((a, b) => Math.max(a, b), Number.MIN_VALUE);
  const least = weights.reduce((a, b) => (b > 0 ? Math.min(a, b) : a), most);
  const trifle = Math.max(least / most / 1024 / weights.length, 2 ** -200);
  return weights.map((weight) => weight / most + trifle);
}

/** Chooses a route for every node of a graph. README.md here has the method. */
export class Search {
  readonly #states: States;
  readonly #arcs = new Map<string, Arcs>();
  routes: Routes;

  constructor(states: States) {
    this.#states = states;
    this.routes = new Routes(states);
  }

  /** Odd costs can make ever new frontiers, and a JIT keeps its placer for long. */
  forgetIfFull(): void {
    if (this.routes.remembered <= REMEMBERED) return;
    this.routes = new Routes(this.#states);
    this.#arcs.clear();
  }

  place(nodes: readonly Node[], weights: readonly number[], codes: Codes): void {
    this.forgetIfFull();
    if (nodes.length === 1 && nodes[0].successors.length === 0) nodes[0].entry = nodes[0].outside as State;
    else chooseEntries(nodes, withTieBreak(weights), this.#arcsFor(nodes, codes));
    this.#tighten(nodes);
  }

  #arcsFor(nodes: readonly Node[], { usual, entry }: Codes): Arcs {
    const others: number[] = [];
    for (const { codes } of nodes) {
      for (const code of codes)
        if (code > NO_TAIL && !usual.includes(code) && !others.includes(code)) others.push(code);
    }
    const codes = [...usual, ...others.sort((a, b) => a - b)];
    return cached(this.#arcs, codes.join(), () => {
      const entries = [this.#states.start, entry, this.#states.unknown];
      const states = preconditions(this.#states, codes, entries);
      const fresh = (): Arcs => new Arcs(new Labels(this.#states, states), this.routes);
      return cached(this.#arcs, `labels ${states.map(({ id }) => id)}`, fresh);
    });
  }

  /**
   * Gives each block its cheapest route to what its successors accept, and cuts entry states down to what does arrive.
   * They only shrink, so after the first sweep the placement is sound at every step, and never gets dearer.
   */
  #tighten(nodes: readonly Node[]): void {
    const states = this.#states;
    const isStale = new Uint8Array(nodes.length).fill(1);
    for (let sweep = 0; sweep < MAX_SWEEPS && isStale.includes(1); sweep++) {
      for (const node of nodes) {
        if (!isStale[node.index]) continue;
        isStale[node.index] = 0;
        let arriving = node.outside ?? states.none;
        for (const { route } of node.predecessors) arriving = states.union(arriving, route?.next ?? node.entry);
        if (node.route && arriving === node.entry) continue;
        node.entry = arriving;
        let accepted = states.unknown;
        for (const successor of node.successors) accepted = states.common(accepted, successor.entry);
        const route = this.routes.cheapest(node.codes, arriving, accepted);
        if (route.next !== node.route?.next) for (const { index } of node.successors) isStale[index] = 1;
        node.route = route;
      }
    }
  }
}
