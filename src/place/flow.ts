import type { Outlook, Outlooks } from "./cost-to-go.ts";
import { contains, type Node, type Region } from "./graph.ts";
import { closesHiddenLoop, loopEntered, nestLoops } from "./loops.ts";
import type { Route, Routes } from "./routes.ts";
import { type State, type States, TAIL } from "./states.ts";

/** A branch is taken to stay in its loop this many times as often as to leave it. */
const STAYS_IN_LOOP = 7;
/** The entries of a loop with more are admitted all together, which keeps the time linear. */
const SEPARATE_ENTRIES = 4;
const MAX_SWEEPS = 64;
/** How many blocks from a join on are searched for a fence that an earlier sequence would save. */
const HOIST_REACH = 4;
/** A join of more ways than this is left as it is, which keeps the time linear. */
const HOIST_WAYS = 16;

/** Chooses a route for every node of one graph. README.md here has the method. */
export class Flow {
  readonly #states: States;
  readonly #outlooks: Outlooks;
  readonly #routes: Routes;
  readonly #order: readonly Node[];
  readonly #whole: Region;

  constructor(nodes: readonly Node[], states: States, outlooks: Outlooks, routes: Routes) {
    this.#states = states;
    this.#outlooks = outlooks;
    this.#routes = routes;
    ({ whole: this.#whole, order: this.#order } = nestLoops(nodes));
  }

  solve(): void {
    for (const node of this.#order) {
      const hidden = node.predecessors.some((source) => closesHiddenLoop(source, node));
      node.entry = hidden ? this.#states.unknown : (node.outside ?? this.#states.none);
    }
    this.#lookAhead();
    // A second pass sees round the back edges.
    if (this.#whole.parts.some((part) => "parts" in part)) this.#lookAhead();
    this.#settle(this.#whole);
    this.#tighten(this.#whole);
    let hasHoisted = false;
    for (const node of this.#order) if (this.#hoist(node)) hasHoisted = true;
    if (hasHoisted) this.#tighten(this.#whole);
  }

  /** Pays before a join what only this way into it owes, if that saves as much after the join, where more paths run. */
  #hoist(node: Node): boolean {
    if (node.successors.length !== 1 || !node.takesTail) return false;
    const states = this.#states;
    const join = node.successors[0];
    if (join.region !== node.region) return false;
    const ways = join.predecessors.length + Number(join.outside !== undefined);
    if (ways === 1 || ways > HOIST_WAYS) return false;
    const others = this.#arriving(join, node);
    if (others === join.entry) return false;
    const route = this.#routes.cheapest(node.codes, node.entry, states.union(others, states.start));
    let extra = route.cost - (node.route as Route).cost;
    const changes: [Node, State, Route][] = [[node, node.entry, route]];
    for (let next = join; changes.length <= HOIST_REACH; next = next.successors[0]) {
      const [before, , { next: exit }] = changes[changes.length - 1];
      if (next.position <= before.position || next.region !== node.region) return false;
      if (next.predecessors.length > HOIST_WAYS) return false;
      const entry = states.union(this.#arriving(next, before), exit);
      if (entry === next.entry || !states.includes(next.entry, entry)) return false;
      const cheaper = this.#routes.cheapest(next.codes, entry, this.#accepted(next));
      changes.push([next, entry, cheaper]);
      const saved = (next.route as Route).cost - cheaper.cost;
      extra -= saved;
      if (saved > 0 && extra <= 0) {
        for (const [own, entry, route] of changes) Object.assign(own, { entry, route });
        return true;
      }
      if (next.successors.length !== 1) break;
    }
    return false;
  }

  #arriving(node: Node, except: Node): State {
    let state = node.outside ?? this.#states.none;
    for (const source of node.predecessors)
      if (source !== except) state = this.#states.union(state, this.#exit(source));
    return state;
  }

  #accepted(node: Node): State {
    let state = node.limit;
    for (const successor of node.successors) state = this.#states.common(state, successor.entry);
    return state;
  }

  #lookAhead(): void {
    const outlooks = this.#outlooks;
    const flushing = outlooks.before([outlooks.returning], outlooks.end);
    for (let position = this.#order.length - 1; position >= 0; position--) {
      const node = this.#order[position];
      let beyond = node.limit === this.#states.unknown ? outlooks.end : flushing;
      let total = 0;
      for (const successor of node.successors) {
        const weight = contains(node.region as Region, successor) ? STAYS_IN_LOOP : 1;
        // PendingSet cost nothing more where all are assumed anyway.
        const ahead =
          successor.outside === this.#states.unknown ? outlooks.end : (successor.within ?? outlooks.typical);
        beyond = total === 0 ? ahead : outlooks.blend(beyond, ahead, weight / (total + weight));
        total += weight;
      }
      node.beyond = beyond;
      node.within = outlooks.before(node.codes, beyond);
    }
  }

  #exit({ route }: Node): State {
    return route?.next ?? this.#states.none;
  }

  /** Entry states only grow here, so loops reach a fixed point although the cheapest choice is not monotone. */
  #settle(region: Region): void {
    do {
      for (const part of region.parts) {
        if ("parts" in part) {
          this.#settle(part);
          this.#enter(part);
        } else if (part.stale) {
          part.stale = false;
          part.route = this.#outlooks.best(this.#routes.through(part.codes, part.entry), part.beyond as Outlook);
          this.#passOn(part);
        }
      }
    } while (this.#order[region.from]?.stale);
  }

  #passOn(node: Node): void {
    for (const successor of node.successors) {
      const entry = this.#states.union(successor.entry, this.#exit(node));
      if (entry === successor.entry || loopEntered(node, successor)) continue;
      successor.entry = entry;
      successor.stale = true;
    }
  }

  /** Lets into a settled loop the orderings that cost it nothing, and has the others paid before it. */
  #enter(loop: Region): void {
    const states = this.#states;
    // What the loop costs on its own is the measure, so that must not be inflated.
    if (!loop.isTightened && loop.entrances.length > 0) this.#tighten(loop);
    const unmet = loop.entrances.filter(({ source, target }) => !states.includes(target.entry, this.#exit(source)));
    if (unmet.length === 0) return;
    const arriving = new Map<Node, State>();
    for (const { source, target } of unmet) {
      arriving.set(target, states.union(arriving.get(target) ?? states.none, this.#exit(source)));
    }
    const all = [...arriving];
    for (const group of all.length > SEPARATE_ENTRIES ? [all] : all.map((one) => [one])) {
      const orderings = group.reduce((union, [, state]) => states.union(union, state), states.none);
      for (const { next } of states.successors(orderings, TAIL)) {
        const left = group.map(([target, state]): [Node, State] => [target, states.common(state, next)]);
        if (this.#admit(loop, left)) break;
      }
    }
    for (const { source, target } of unmet) {
      source.route = this.#routes.cheapest(source.codes, source.entry, states.common(this.#exit(source), target.entry));
    }
  }

  /** Spreads orderings through a loop if that makes none of its blocks dearer. Otherwise it changes nothing. */
  #admit(loop: Region, arrivals: [Node, State][]): boolean {
    const undo: Pick<Node, "entry" | "route">[] = [];
    const changed: Node[] = [];
    for (const [node, orderings] of arrivals) {
      const entry = this.#states.union(node.entry, orderings);
      if (entry === node.entry) continue;
      const route = this.#atNoMoreCost(node, entry);
      if (!route) {
        for (let i = changed.length - 1; i >= 0; i--) Object.assign(changed[i], undo[i]);
        return false;
      }
      undo.push({ entry: node.entry, route: node.route });
      changed.push(node);
      node.entry = entry;
      node.route = route;
      for (const successor of node.successors) if (contains(loop, successor)) arrivals.push([successor, route.next]);
    }
    for (const node of changed) this.#passOn(node);
    return true;
  }

  #atNoMoreCost(node: Node, entry: State): Route | undefined {
    let [best, least]: [Route | undefined, number] = [undefined, Number.POSITIVE_INFINITY];
    for (const route of this.#routes.through(node.codes, entry)) {
      if (route.cost > (node.route as Route).cost) break;
      const price = this.#outlooks.price(route.next, node.beyond as Outlook);
      if (price < least || (price === least && route.next.size < (best as Route).next.size)) {
        [best, least] = [route, price];
      }
    }
    return best;
  }

  /**
   * Cuts each entry state down to what does arrive, not counting entrances from outside the region, and gives each block
   * its cheapest route to what its successors accept. Entry states only shrink here, and each step keeps all sound.
   */
  #tighten(region: Region): void {
    region.isTightened = true;
    const nodes = this.#order.slice(region.from, region.to);
    for (const node of nodes) node.stale = true;
    for (let sweep = 0; sweep < MAX_SWEEPS && nodes.some(({ stale }) => stale); sweep++) {
      for (const node of nodes) if (node.stale) this.#tightenNode(node, region);
    }
    for (const node of nodes) node.stale = false;
  }

  #tightenNode(node: Node, region: Region): void {
    const states = this.#states;
    node.stale = false;
    node.entry = node.outside ?? states.none;
    for (const source of node.predecessors) {
      if (contains(region, source) || !loopEntered(source, node))
        node.entry = states.union(node.entry, this.#exit(source));
    }
    const route = this.#routes.cheapest(node.codes, node.entry, this.#accepted(node));
    if (route.next !== this.#exit(node)) {
      for (const successor of node.successors) if (contains(region, successor)) successor.stale = true;
    }
    node.route = route;
  }
}
