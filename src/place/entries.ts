/** Chooses the entry state of every block at once, as a PBQP. README.md here has the method. */

import type { Arc, Arcs } from "./arcs.ts";
import type { Node } from "./graph.ts";
import { type LabelBits, type LabelSet, smallest } from "./labels.ts";
import { Problem } from "./solver/problem.ts";
import { solve } from "./solver/reduce.ts";

/** A place in the code whose state is to be chosen: a variable of the problem. */
interface Point {
  readonly index: number;
  /** The first of the links from it, and of those to it. */
  outgoing: Link | undefined;
  incoming: Link | undefined;
  /** The labels that include what arrives from outside the graph. */
  allowed: LabelBits;
  /** A label that holds all that can arrive. */
  bound: number;
  /** The labels that the code ahead tells apart. */
  worthwhile: LabelSet;
  isQueued: boolean;
}

/** A block or an edge, in two linked lists. A block that leads nowhere has no target. */
interface Link {
  readonly arc: Arc;
  readonly weight: number;
  readonly source: Point;
  readonly target: Point | undefined;
  readonly nextOutgoing: Link | undefined;
  readonly nextIncoming: Link | undefined;
}

const ANY: LabelBits = -1;
const UNREACHED = -1;

function link(source: Point, arc: Arc, weight: number, target: Point | undefined): void {
  source.outgoing = { arc, weight, source, target, nextOutgoing: source.outgoing, nextIncoming: target?.incoming };
  if (target) target.incoming = source.outgoing;
}

/** All points, and the one at each node's entry. An edge that is not critical needs only one for both its ends. */
function pointsOf(
  nodes: readonly Node[],
  weights: readonly number[],
  arcs: Arcs,
): { points: Point[]; entries: Point[] } {
  const points: Point[] = [];
  const [worthwhile] = arcs.labels.only;
  const add = (): Point => {
    const index = points.length;
    points.push({
      index,
      outgoing: undefined,
      incoming: undefined,
      allowed: ANY,
      bound: UNREACHED,
      worthwhile,
      isQueued: false,
    });
    return points[index];
  };
  const branches = new Array<Point | undefined>(nodes.length).fill(undefined);
  const branchOf = ({ index }: Node): Point => {
    branches[index] ??= add();
    return branches[index];
  };
  const entries = nodes.map(({ predecessors, outside }) =>
    predecessors.length === 1 && !outside && predecessors[0].successors.length > 1 ? branchOf(predecessors[0]) : add(),
  );
  for (const node of nodes) {
    const { index, codes, successors, outside } = node;
    if (outside) entries[index].allowed = arcs.labels.holding(outside);
    if (successors.length === 0) {
      link(entries[index], arcs.of(codes), weights[index], undefined);
      continue;
    }
    const exit = successors.length > 1 ? branchOf(node) : entries[successors[0].index];
    link(entries[index], arcs.of(codes), weights[index], exit);
    for (const next of successors) if (entries[next.index] !== exit) link(exit, arcs.edge, 1, entries[next.index]);
  }
  return { points, entries };
}

function enqueue(queue: Point[], point: Point): void {
  if (!point.isQueued) queue.push(point);
  point.isQueued = true;
}

function boundForwards(points: readonly Point[], { labels }: Arcs): void {
  const queue: Point[] = [];
  for (const point of points) {
    if (point.allowed === ANY) continue;
    point.bound = smallest(point.allowed);
    enqueue(queue, point);
  }
  for (const point of queue) {
    point.isQueued = false;
    for (let own = point.outgoing; own; own = own.nextOutgoing) {
      const { arc, target } = own;
      if (!target) continue;
      const arriving = arc.leadsTo[point.bound];
      const joined = target.bound === UNREACHED ? arriving : labels.join[target.bound * labels.count + arriving];
      if (joined !== target.bound) enqueue(queue, target);
      target.bound = joined;
    }
  }
}

function findWorthwhileBackwards(points: readonly Point[], arcs: Arcs): void {
  const { labels } = arcs;
  const queue: Point[] = [];
  for (let index = points.length - 1; index >= 0; index--) enqueue(queue, points[index]);
  for (const point of queue) {
    point.isQueued = false;
    let found = labels.only[point.bound];
    for (let own = point.outgoing; own; own = own.nextOutgoing) {
      found = labels.meets(found, arcs.worthwhileBefore(own.arc, own.target?.worthwhile ?? labels.only[0]));
    }
    const bits = found.bits | point.worthwhile.bits;
    if (bits === point.worthwhile.bits) continue;
    point.worthwhile = labels.setOf(bits);
    for (let own = point.incoming; own; own = own.nextIncoming) enqueue(queue, own.source);
  }
}

export function chooseEntries(nodes: readonly Node[], weights: readonly number[], arcs: Arcs): void {
  const { labels } = arcs;
  const { points, entries } = pointsOf(nodes, weights, arcs);
  boundForwards(points, arcs);
  findWorthwhileBackwards(points, arcs);
  // The bound comes first in each domain, and taking it everywhere is a sound placement.
  const domains = points.map(({ worthwhile, allowed, bound }) =>
    labels.setOf((worthwhile.bits & allowed & (-1 << bound)) | (1 << bound)),
  );
  const problem = new Problem(labels, domains);
  for (const { index, outgoing } of points) {
    for (let own = outgoing; own; own = own.nextOutgoing)
      problem.addCosts(index, own.target?.index, own.arc.table, own.weight);
  }
  const chosen = solve(problem);
  for (const node of nodes) {
    const { index } = entries[node.index];
    node.entry = labels.states[domains[index].labels[chosen[index]]];
  }
}
