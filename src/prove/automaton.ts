/** Glushkov's automaton of an expression: one state for each edge, and the tests as guards between them. */
import { cached } from "../text/cached.ts";
import { ANY, type Events, type Expression } from "./expression.ts";
import { Unsupported } from "./unsupported.ts";

const MOST_EDGES = 4000;
const MOST_STEPS = 2_000_000;

export interface Edge<Label> {
  readonly label: Label;
  /** The events at which a path may begin with this edge, and end with it. */
  readonly first: Events;
  readonly last: Events;
  /** The edges that may come next, each with the events at which the two may meet. */
  readonly follow: ReadonlyMap<number, Events>;
}

export interface Automaton<Label> {
  readonly edges: readonly Edge<Label>[];
  /** The events that the expression relates to themselves, by a path of no edge. */
  readonly empty: Events;
}

type Guards = Map<number, Events>;

interface Fragment {
  readonly first: Guards;
  readonly last: Guards;
  readonly empty: Events;
}

/** Adds guards to others, each narrowed to some events. */
export function addGuards(to: Guards, more: Iterable<readonly [number, Events]>, only: Events = ANY): Guards {
  for (const [edge, events] of more) if (events & only) to.set(edge, (to.get(edge) ?? 0n) | (events & only));
  return to;
}

/** `substitute` gives the expression that an edge stands for. */
export function automatonOf<Outer, Label>(
  root: Expression<Outer>,
  substitute: (label: Outer) => Expression<Label>,
): Automaton<Label> {
  const made: { label: Label; follow: Guards }[] = [];
  let steps = 0;
  const spend = (count: number): void => {
    steps += count;
    if (steps > MOST_STEPS || made.length > MOST_EDGES)
      throw new Unsupported(`a relation, written out, is past the limit of ${MOST_EDGES} edges or ${MOST_STEPS} steps`);
  };
  const join = (last: Guards, first: Guards): void => {
    spend(last.size * first.size);
    for (const [edge, events] of last) addGuards(made[edge].follow, first, events);
  };
  const build = <Own>(expression: Expression<Own>, leaf: (label: Own) => Fragment): Fragment => {
    spend(1);
    switch (expression.op) {
      case "test":
        return { first: new Map(), last: new Map(), empty: expression.events };
      case "edge":
        return leaf(expression.label);
      case "plus": {
        const part = build(expression.part, leaf);
        join(part.last, part.first);
        return part;
      }
      case "union":
        return expression.parts
          .map((part) => build(part, leaf))
          .reduce(
            (a, b) => ({
              first: addGuards(a.first, b.first),
              last: addGuards(a.last, b.last),
              empty: a.empty | b.empty,
            }),
            { first: new Map(), last: new Map(), empty: 0n },
          );
      case "sequence":
        return expression.parts
          .map((part) => build(part, leaf))
          .reduce((a, b) => {
            join(a.last, b.first);
            const [first, last] = [addGuards(a.first, b.first, a.empty), addGuards(b.last, a.last, b.empty)];
            return { first, last, empty: a.empty & b.empty };
          });
    }
  };
  const single = (label: Label): Fragment => {
    const edge = made.push({ label, follow: new Map() }) - 1;
    return { first: new Map([[edge, ANY]]), last: new Map([[edge, ANY]]), empty: 0n };
  };
  const { first, last, empty } = build(root, (label) => build(substitute(label), single));
  const edges = made.map((own, at) => ({ ...own, first: first.get(at) ?? 0n, last: last.get(at) ?? 0n }));
  return reduce({ edges, empty });
}

/** The edges that lie on some whole path. */
function usefulEdges<Label>(edges: readonly Edge<Label>[]): number[] {
  const before = edges.map((): number[] => []);
  for (const [at, { follow }] of edges.entries()) for (const next of follow.keys()) before[next].push(at);
  const reached = (end: "first" | "last", onward: (at: number) => Iterable<number>): Set<number> => {
    const found = new Set([...edges.keys()].filter((at) => edges[at][end]));
    for (const at of found) for (const next of onward(at)) found.add(next);
    return found;
  };
  const ending = reached("last", (at) => before[at]);
  return [...reached("first", (at) => edges[at].follow.keys())].filter((at) => ending.has(at));
}

function reversed<Label>({ edges, empty }: Automaton<Label>): Automaton<Label> {
  const back = edges.map(({ label, first, last }) => ({
    label,
    first: last,
    last: first,
    follow: new Map() as Guards,
  }));
  for (const [at, { follow }] of edges.entries())
    for (const [next, events] of follow) back[next].follow.set(at, events);
  return { edges: back, empty };
}

/** The same paths with fewer edges. Edges of one label merge if they have one past, or one future. */
function reduce<Label>(automaton: Automaton<Label>): Automaton<Label> {
  const smaller = mergeFutures(reversed(mergeFutures(reversed(automaton))));
  return smaller.edges.length < automaton.edges.length ? reduce(smaller) : smaller;
}

/** Moore's refinement. */
function mergeFutures<Label>({ edges, empty }: Automaton<Label>): Automaton<Label> {
  const useful = usefulEdges(edges);
  let classes = new Map(useful.map((at) => [at, 0]));
  const future = (at: number): Guards => {
    const onward = [...edges[at].follow].filter(([next]) => classes.has(next));
    const merged = onward.map(([next, events]) => [classes.get(next) as number, events] as const);
    return addGuards(
      new Map(),
      merged.sort(([a], [b]) => a - b),
    );
  };
  for (let count = 0, before = -1; count > before; ) {
    const numbers = new Map<string, number>();
    const numberOf = (at: number): number =>
      cached(numbers, [classes.get(at), edges[at].label, edges[at].last, ...future(at)].join(" "), () => numbers.size);
    classes = new Map(useful.map((at) => [at, numberOf(at)]));
    [before, count] = [count, numbers.size];
  }
  const merged: Edge<Label>[] = [];
  for (const [at, own] of classes) {
    const known: Edge<Label> = merged[own] ?? { ...edges[at], follow: future(at) };
    merged[own] = { ...known, first: known.first | edges[at].first };
  }
  return { edges: merged, empty };
}

/** Any number of the automaton's paths, one after another. */
export function closure<Label>({ edges, empty }: Automaton<Label>): Automaton<Label> {
  const starts = edges.map(({ first }, at) => [at, first] as const);
  const looped = edges.map((edge) => ({ ...edge, follow: addGuards(new Map(edge.follow), starts, edge.last) }));
  return reduce({ edges: looped, empty });
}
