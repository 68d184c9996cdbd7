/** Finds a shortest cycle in a relation, and traces its edges back to relations that have names. */
import type { Relation } from "./relation.ts";

export interface Edge {
  readonly from: number;
  readonly to: number;
  readonly relation: string;
}

function shortest<T>(options: readonly T[][]): T[] {
  return options.reduce((best, option) => (option.length < best.length ? option : best));
}

/** The events of a shortest walk of at least one step, both ends included. */
function walk(relation: Relation, from: number, to: number): number[] | undefined {
  const walks = [[from]];
  const seen = new Set<number>();
  for (const sofar of walks) {
    for (let next = 0; next < relation.size; next++) {
      if (!relation.has(sofar[sofar.length - 1], next) || seen.has(next)) continue;
      if (next === to) return [...sofar, next];
      seen.add(next);
      walks.push([...sofar, next]);
    }
  }
  return undefined;
}

/** Gives a function that spells out a walk through a relation, edge by edge. */
function tracer(size: number): (relation: Relation, stops: readonly number[]) => Edge[] {
  const events = Array.from({ length: size }, (_, event) => event);
  const traced = new Map<Relation, Edge[][]>();

  const along = (relation: Relation, stops: readonly number[]): Edge[] =>
    stops.slice(1).flatMap((to, index) => trace(relation, stops[index], to));

  const derive = ({ origin, operands, name }: Relation, from: number, to: number): Edge[] => {
    const [first, second] = operands;
    switch (origin) {
      case "given":
        return from === to ? [] : [{ from, to, relation: name ?? "order" }];
      case "part":
        // Only a reflexive closure has an edge that its operand lacks.
        return first.has(from, to) ? trace(first, from, to) : [];
      case "union":
        return shortest(operands.filter((operand) => operand.has(from, to)).map((operand) => trace(operand, from, to)));
      case "closure":
        return along(first, walk(first, from, to) as number[]);
      case "sequence": {
        const middles = events.filter((middle) => first.has(from, middle) && second.has(middle, to));
        return shortest(middles.map((middle) => [...trace(first, from, middle), ...trace(second, middle, to)]));
      }
    }
  };

  const trace = (relation: Relation, from: number, to: number): Edge[] => {
    const known = traced.get(relation) ?? [];
    traced.set(relation, known);
    known[from * size + to] ??= derive(relation, from, to);
    return known[from * size + to];
  };
  return along;
}

/** The named edges behind one edge of a relation. */
export function shortestPath(relation: Relation, from: number, to: number): Edge[] {
  return tracer(relation.size)(relation, [from, to]);
}

export function shortestCycle(cyclic: Relation): Edge[] {
  const along = tracer(cyclic.size);
  const walks = Array.from({ length: cyclic.size }, (_, event) => walk(cyclic, event, event)).filter(
    (stops) => stops !== undefined,
  );
  const cycle = shortest(walks.map((stops) => along(cyclic, stops)));
  const start = cycle.findIndex(({ from }) => cycle.every((edge) => from <= edge.from));
  return [...cycle.slice(start), ...cycle.slice(0, start)];
}
