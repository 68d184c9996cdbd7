/** Sets taken apart and put together member by member. For events and relations, that needs an execution. */
import { InputError, LimitError, type Location } from "../text/errors.ts";
import type { Term } from "./term.ts";
import { type CatValue, type Context, EMPTY, mismatch, sortOf, termValue } from "./values.ts";

const MOST_MEMBERS = 50_000;

/** Equal for equal values, and for no others. */
export function keyOf(context: Context, value: CatValue, at: Location): string {
  switch (value.kind) {
    case "empty":
      return "{}";
    case "universe":
      return "_";
    case "tag":
      return `'${value.name}`;
    case "member":
      return value.events.join("-");
    case "tuple":
      return `(${value.items.map((item) => keyOf(context, item, at)).join()})`;
    case "function":
    case "procedure":
      throw new InputError(`a ${value.kind} cannot be compared, nor be in a set with others`, at);
    default: {
      const keys = membersOf(context, value, at).map((member) => keyOf(context, member, at));
      return `{${keys.sort().join()}}`;
    }
  }
}

export function setOf(context: Context, values: readonly CatValue[], at: Location): CatValue {
  if (values.length === 0) return EMPTY;
  if (values.length > MOST_MEMBERS)
    throw new LimitError(`a set has more than the limit of ${MOST_MEMBERS} members`, at);
  const events = values.map(eventsOf);
  if (events[0]) {
    const odd = events.findIndex((member) => member?.length !== events[0]?.length);
    if (odd >= 0) throw mismatch("members of one kind", values[odd], at);
    return termValue(context.terms.constant(events[0].length === 1 ? "set" : "relation", events as number[][]));
  }
  if (values.length === 1) return { kind: "collection", items: values };
  return { kind: "collection", items: [...new Map(values.map((item) => [keyOf(context, item, at), item])).values()] };
}

/** A tuple of two events counts as a pair. */
export function eventsOf(value: CatValue): readonly number[] | undefined {
  if (value.kind === "member") return value.events;
  if (value.kind !== "tuple" || value.items.length !== 2) return undefined;
  const events = value.items.flatMap((item) => (item.kind === "member" && sortOf(item) === "set" ? item.events : []));
  return events.length === 2 ? events : undefined;
}

export function membersOf(context: Context, set: CatValue, at: Location): readonly CatValue[] {
  switch (set.kind) {
    case "empty":
      return [];
    case "tag":
      return [set];
    case "collection":
      return set.items;
    case "term":
      return context.members(set.term, at).map((events) => ({ kind: "member", events }));
    case "orders":
      return ordersAtEachVariable(context, set.events, set.base, at);
    default:
      throw mismatch("a set whose members can be listed", set, at);
  }
}

/** The classes of an equivalence, each as its events. */
export function classesOf(context: Context, equivalence: Term, at: Location): number[][] {
  const { terms } = context;
  const linked = terms.unary("plus", terms.union("relation", [equivalence, terms.unary("inverse", equivalence)]));
  const rows = new Map<number, number[]>();
  for (const [from, to] of context.members(linked, at)) rows.set(from, [...(rows.get(from) ?? []), to]);
  return [...rows].filter(([event, row]) => row[0] === event).map(([, row]) => row);
}

export function byVariable(context: Context, events: Term, at: Location): number[][] {
  const { terms } = context;
  return classesOf(context, terms.intersection(terms.primitive("loc"), terms.product(events, events)), at);
}

/** Every strict total order of the groups that contains `base`, as pairs of events. */
export function linearisations(context: Context, groups: number[][], base: Term, at: Location): number[][][] {
  const pairs = context.members(base, at);
  const precedes = groups.map((a) => groups.map((b) => pairs.some(([from, to]) => a.includes(from) && b.includes(to))));
  const orders: number[][][] = [];
  const extend = (order: number[][], left: number[]): void => {
    context.step(at);
    if (left.length === 0 && orders.push(order) > MOST_MEMBERS)
      throw new LimitError(`more orders than the limit of ${MOST_MEMBERS}`, at);
    for (const next of left) {
      if (left.some((other) => precedes[other][next])) continue;
      const rest = left.filter((other) => other !== next);
      const added = groups[next].flatMap((from) => rest.flatMap((other) => groups[other].map((to) => [from, to])));
      extend([...order, ...added], rest);
    }
  };
  extend([], [...groups.keys()]);
  return orders;
}

function ordersAtEachVariable(context: Context, events: Term, base: Term, at: Location): CatValue[] {
  let combined: number[][][] = [[]];
  for (const variable of byVariable(context, events, at)) {
    const singles = variable.map((event) => [event]);
    const orders = linearisations(context, singles, base, at);
    if (combined.length * orders.length > MOST_MEMBERS)
      throw new LimitError(`more orders than the limit of ${MOST_MEMBERS}`, at);
    combined = combined.flatMap((others) => orders.map((order) => [...others, ...order]));
  }
  return combined.map((pairs) => termValue(context.terms.constant("relation", pairs)));
}
