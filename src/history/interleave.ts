// Clause learning is poor at counting: it would try every way to pair ten reads of 0 with nine writes of 0. A walk that
// remembers where it has been settles such a location at once, so a search that is stuck asks it for a refutation.
import { initialValue, locationsOf, type Operation } from "./history.ts";
import type { OpenView, Problem } from "./problem.ts";
import { po } from "./relations.ts";

interface Access extends Pick<Operation, "read" | "written"> {
  /** The indices of the accesses that must come later. */
  readonly later: readonly number[];
}

const MOST_STATES = 50_000;

/** False if the accesses to one location have no legal order. True if they have one, or if there are too many to tell. */
function mayInterleave(accesses: readonly Access[], initial: string, spend: (steps: number) => void): boolean {
  const waiting = accesses.map(() => 0);
  for (const { later } of accesses) for (const index of later) waiting[index]++;
  const bits = accesses.map((_, index) => 1n << BigInt(index));
  const likenesses = accesses.map((access) => JSON.stringify(access));
  const twins = likenesses.map((likeness) => likenesses.indexOf(likeness));
  const visited = new Map<string, Set<bigint>>();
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

  function walk(done: bigint, left: number, value: string): boolean {
    const seen = visited.get(value) ?? new Set();
    if (seen.has(done)) return false;
    visited.set(value, seen.add(done));
    if (left === 0 || ++states > MOST_STATES) return true;
    spend(accesses.length);
    return moves(value).some((index) => {
      const { later, written = value } = accesses[index];
      waiting[index]--;
      for (const other of later) waiting[other]--;
      const finished = walk(done | bits[index], left - 1, written);
      for (const other of later) waiting[other]++;
      waiting[index]++;
      return finished;
    });
  }

  return walk(0n, accesses.length, initial);
}

/** Holds each location alone against what is known of the orders. Views that agree on its writes count as one. */
export function locationsMayBeLegal(problem: Problem, views: readonly OpenView[]): boolean {
  const { history, model, spend } = problem;
  return locationsOf(history).every((location) => {
    const accesses = history.operations.filter((op) => op.location === location);
    const writes = accesses.filter((op) => op.written !== undefined);
    const binds = ({ view, order, checked }: OpenView, read: Operation): boolean =>
      checked.includes(read) &&
      !(model.forwarding && writes.some((write) => po(write, read, view) && !order.reaches(write.id, read.id)));
    const coherent = ({ view, has }: OpenView): boolean =>
      writes.every((a) => has(a) && writes.every((b) => a === b || model.agrees?.(a, b, view)));
    return (views.every(coherent) ? [views] : views.map((view) => [view])).every((group) => {
      const members = accesses.flatMap((op) => {
        const read = group.some((view) => binds(view, op)) ? op.read : undefined;
        const within = group.filter((view) => (op.written === undefined ? binds(view, op) : view.has(op)));
        return within.length > 0 ? [{ id: op.id, read, written: op.written, within }] : [];
      });
      spend(group.length * members.length ** 2);
      const steps = members.map(({ id, read, written, within }) => {
        const later = [...members.keys()].filter((index) =>
          within.some((view) => view.order.reaches(id, members[index].id) && members[index].within.includes(view)),
        );
        return { read, written, later };
      });
      return mayInterleave(steps, initialValue(history, location), spend);
    });
  });
}
