// Clause learning is poor at counting: it would try every way to pair ten reads of 0 with nine writes of 0. A walk that
// remembers where it has been settles such a location at once, so a search that is stuck turns to it.
import { type HistoryOperation, initialValue, locationsOf } from "./history.ts";
import type { OpenView, Pair, Problem } from "./problem.ts";
import { po, sameLocation } from "./relations.ts";

interface LocationAccess extends Pick<HistoryOperation, "read" | "written"> {
  /** The indices of the accesses that must come later. */
  readonly later: readonly number[];
}

const MOST_STATES = 50_000;

/** A legal order of the accesses to one location, or nothing if there is none. It is empty if there are too many to try. */
function interleave(
  accesses: readonly LocationAccess[],
  initial: string,
  spend: Problem["spend"],
): number[] | undefined {
  const waiting = accesses.map(() => 0);
  for (const { later } of accesses) for (const index of later) waiting[index]++;
  const bits = accesses.map((_, index) => 1n << BigInt(index));
  const likenesses = accesses.map((access) => JSON.stringify(access));
  const twins = likenesses.map((likeness) => likenesses.indexOf(likeness));
  const visited = new Map<string, Set<bigint>>();
  const path: number[] = [];
  let states = 0;

  /** What is worth trying next: a load that can go loses nothing by going now, and twins are interchangeable. */
  function moves(value: string): number[] {
    const found: number[] = [];
    for (let index = 0; index < accesses.length; index++) {
      if (waiting[index] !== 0) continue;
      const { read = value, written = value } = accesses[index];
      if (read !== value) continue;
      if (written === value && accesses[index].read !== undefined) return [index];
      if (!found.some((other) => twins[other] === twins[index])) found.push(index);
    }
    return found;
  }

  function walk(done: bigint, value: string): boolean {
    const seen = visited.get(value) ?? new Set();
    if (seen.has(done)) return false;
    visited.set(value, seen.add(done));
    if (path.length === accesses.length || ++states > MOST_STATES) return true;
    spend(accesses.length);
    for (const index of moves(value)) {
      const { later, written = value } = accesses[index];
      path.push(index);
      waiting[index]--;
      for (const other of later) waiting[other]--;
      if (walk(done | bits[index], written)) return true;
      for (const other of later) waiting[other]++;
      waiting[index]++;
      path.pop();
    }
    return false;
  }

  if (!walk(0n, initial)) return undefined;
  return path.length === accesses.length ? path : [];
}

/** A read that may take a forwarded value has no set place among the writes. */
function binds({ model }: Problem, { view, order, checked, held }: OpenView, read: HistoryOperation): boolean {
  const forwards = (op: HistoryOperation): boolean =>
    op.written !== undefined && sameLocation(op, read, view) && po(op, read, view) && !order.reaches(op.id, read.id);
  return checked.includes(read) && !(model.forwarding && held.some(forwards));
}

/** For each of the views, which must agree on the location's writes, the ids of its accesses in a legal order. */
function orderLocation(problem: Problem, views: readonly OpenView[], location: string): number[][] | undefined {
  const { history, spend } = problem;
  const members = history.operations.flatMap((op) => {
    if (op.location !== location) return [];
    const binding = views.filter((view) => binds(problem, view, op));
    const within = op.written === undefined ? binding : views.filter((view) => view.has(op));
    return within.length > 0 ? [{ ...op, read: binding.length > 0 ? op.read : undefined, within }] : [];
  });
  spend(views.length * members.length ** 2);
  const accesses = members.map(({ id, read, written, within }) => {
    const later = [...members.keys()].filter((index) =>
      within.some((view) => view.order.reaches(id, members[index].id) && members[index].within.includes(view)),
    );
    return { read, written, later };
  });
  const found = interleave(accesses, initialValue(history, location), spend)?.map((index) => members[index]);
  return found && views.map((view) => found.filter(({ within }) => within.includes(view)).map(({ id }) => id));
}

/**
 * Orders each location alone, within what is known of the views. Nothing means that no views exist.
 * Otherwise the result is a guess, as pairs for each view: the orders of different locations may not fit together.
 */
export function orderLocations(problem: Problem, views: readonly OpenView[]): Pair[][] | undefined {
  const { history, model } = problem;
  const pairs = views.map((): Pair[] => []);
  for (const location of locationsOf(history)) {
    const writes = history.operations.filter((op) => op.location === location && op.written !== undefined);
    const coherent = views.every(({ view, has }) =>
      writes.every((a) => has(a) && writes.every((b) => a === b || model.agrees?.(a, b, view))),
    );
    for (const group of coherent ? [views] : views.map((view) => [view])) {
      const orders = orderLocation(problem, group, location);
      if (!orders) return undefined;
      for (const [index, ids] of orders.entries()) {
        pairs[views.indexOf(group[index])].push(...ids.slice(1).map((id, at): Pair => [ids[at], id]));
      }
    }
  }
  return pairs;
}
