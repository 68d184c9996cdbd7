import { checkLimit } from "./limits.ts";
import { orderingKey, type PendingOrdering, subsumes } from "./pending.ts";

/** A set of pending orderings, one bit each. It holds all that its members subsume, so `|` is union and equal sets are equal. */
export type PendingSet = bigint;

export type Change = (ordering: PendingOrdering) => readonly PendingOrdering[];

/** A change tabulated: for each ordering, what is left of it. */
export type Effect = readonly PendingSet[];

export interface PendingSets {
  readonly orderings: readonly PendingOrdering[];
  /** By the index of their change. */
  readonly effects: readonly Effect[];
  setOf(orderings: readonly PendingOrdering[]): PendingSet;
  /** The bits of the orderings that pass a test, to intersect a set with. */
  where(holds: (ordering: PendingOrdering, index: number) => boolean): PendingSet;
  /** The members that no other member subsumes. */
  maximal(set: PendingSet): readonly number[];
  apply(effect: Effect, set: PendingSet): PendingSet;
}

export function includes(all: PendingSet, some: PendingSet): boolean {
  return (all | some) === all;
}

/** Numbers every ordering that `changes` can make of `seeds`, and tabulates the changes. */
export function pendingSets(seeds: readonly PendingOrdering[], changes: readonly Change[]): PendingSets {
  const orderings: PendingOrdering[] = [];
  const indexes = new Map<string, number>();
  const indexOf = (ordering: PendingOrdering): number => {
    const key = orderingKey(ordering);
    const known = indexes.get(key);
    if (known !== undefined) return known;
    checkLimit("distinct pending orderings", orderings.length + 1);
    indexes.set(key, orderings.length);
    return orderings.push(ordering) - 1;
  };
  seeds.forEach(indexOf);
  const left: number[][][] = changes.map(() => []);
  for (const ordering of orderings)
    for (const [i, change] of changes.entries()) left[i].push(change(ordering).map(indexOf));

  const bits = orderings.map((_, index) => 1n << BigInt(index));
  const where = (holds: (ordering: PendingOrdering, index: number) => boolean): PendingSet =>
    orderings.reduce((set, ordering, index) => (holds(ordering, index) ? set | bits[index] : set), 0n);
  const below = orderings.map((strong) => where((weak) => subsumes(strong, weak)));
  // Of two orderings that subsume each other, the earlier stands for both.
  const above = orderings.map((weak, i) =>
    where((strong, j) => subsumes(strong, weak) && (j < i || !subsumes(weak, strong))),
  );
  const union = (members: readonly number[], sets: readonly PendingSet[]): PendingSet =>
    members.reduce((set, member) => set | sets[member], 0n);

  const known = new Map<PendingSet, number[]>();
  const maximal = (set: PendingSet): number[] => {
    let members = known.get(set);
    if (!members) {
      members = [];
      for (let i = 0; i < bits.length; i++) if (set & bits[i] && !(set & above[i])) members.push(i);
      known.set(set, members);
    }
    return members;
  };
  return {
    orderings,
    effects: left.map((results) => results.map((members) => union(members, below))),
    setOf: (members) => union(members.map(indexOf), below),
    where,
    maximal,
    apply: (effect, set) => union(maximal(set), effect),
  };
}
