import { cached } from "../text/cached.ts";
import type { Node } from "./graph.ts";
import { Labels } from "./labels.ts";
import { preconditions } from "./preconditions.ts";
import { Routes } from "./routes.ts";
import { Problem } from "./solver/problem.ts";
import { solve } from "./solver/reduce.ts";
import { NO_TAIL, type State, type States } from "./states.ts";

/** Past this many blocks, what was remembered about others is forgotten before the next graph. */
const REMEMBERED = 2 ** 18;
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
  /** Codes that count as present in every graph, so that few sets of labels are needed. */
  readonly #usual: readonly number[];
  readonly #preconditions = new Map<string, State[]>();
  readonly #labels = new Map<string, Labels>();
  /** Tables to reuse, by their number of labels. */
  readonly #spare: Float64Array[][] = [];
  #routes: Routes;
  #blocks = 0;

  constructor(states: States, usual: readonly number[]) {
    this.#states = states;
    this.#usual = usual;
    this.#routes = new Routes(states);
  }

  /** To find the routes of so many more blocks with. */
  routesFor(blocks: number): Routes {
    this.#blocks += blocks;
    if (this.#blocks > REMEMBERED) {
      this.#blocks = blocks;
      this.#routes = new Routes(this.#states);
      this.#labels.clear();
    }
    return this.#routes;
  }

  place(nodes: readonly Node[], weights: readonly number[]): void {
    this.routesFor(nodes.length);
    if (nodes.length === 1 && nodes[0].successors.length === 0) nodes[0].entry = nodes[0].outside as State;
    else this.#chooseEntries(nodes, withTieBreak(weights));
    this.#tighten(nodes);
  }

  #labelsFor(nodes: readonly Node[]): Labels {
    const [present, entries] = [new Set<number>(), new Set<State>()];
    for (const { codes, outside } of nodes) {
      for (const code of codes) if (code > NO_TAIL) present.add(code);
      if (outside) entries.add(outside);
    }
    const codes = [...new Set([...this.#usual, ...[...present].sort((a, b) => a - b)])];
    const from = [...entries].sort((a, b) => a.id - b.id);
    const key = `${codes} ${from.map(({ id }) => id)}`;
    const states = cached(this.#preconditions, key, () => preconditions(this.#states, codes, from));
    return cached(
      this.#labels,
      states.map(({ id }) => id).join(),
      () => new Labels(this.#states, this.#routes, states),
    );
  }

  /** There is a variable for each entry and each exit. An edge that is the only way out or the only way in has one for both. */
  #chooseEntries(nodes: readonly Node[], weights: readonly number[]): void {
    const labels = this.#labelsFor(nodes);
    const isOnlyWayIn = ({ predecessors, outside }: Node): boolean => predecessors.length === 1 && !outside;
    const [entries, exits] = [new Int32Array(nodes.length), new Int32Array(nodes.length)];
    let variables = 0;
    for (const node of nodes) if (node.successors.length > 1) exits[node.index] = variables++;
    for (const node of nodes) {
      const source = node.predecessors[0];
      entries[node.index] = isOnlyWayIn(node) && source.successors.length > 1 ? exits[source.index] : variables++;
    }
    this.#spare[labels.count] ??= [];
    const problem = new Problem(labels, variables, this.#spare[labels.count]);
    for (const { index, codes, successors, outside } of nodes) {
      const [entry, weight] = [entries[index], weights[index]];
      const exit = successors.length === 1 ? entries[successors[0].index] : exits[index];
      const { table, separate } = labels.costsOf(codes);
      if (outside) problem.addUnary(entry, labels.holding(outside), 1);
      if (successors.length === 0) problem.addUnary(entry, table, weight, labels.count);
      else if (separate) {
        problem.addUnary(entry, separate.entry, weight);
        problem.addUnary(exit, separate.exit, weight);
      } else problem.addTerm(entry, exit, table, weight);
      for (const next of successors) {
        if (entries[next.index] !== exit) problem.addTerm(exit, entries[next.index], labels.inclusion, 1);
      }
    }
    const chosen = solve(problem);
    for (const node of nodes) node.entry = labels.states[chosen[entries[node.index]]];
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
        let [arriving, accepted] = [node.outside ?? states.none, states.unknown];
        for (const { route } of node.predecessors) arriving = states.union(arriving, route?.next ?? node.entry);
        if (node.route && arriving === node.entry) continue;
        node.entry = arriving;
        for (const successor of node.successors) accepted = states.common(accepted, successor.entry);
        const route = this.#routes.cheapest(node.codes, arriving, accepted);
        if (route.next !== node.route?.next) for (const { index } of node.successors) isStale[index] = 1;
        node.route = route;
      }
    }
  }
}
