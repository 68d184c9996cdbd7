import { type Debt, debtKey, outweighs } from "./debt.ts";
import { checkLimit } from "./limits.ts";

/** A set of debts, one bit each. It holds all that its members outweigh, so `|` is union and equal sets are equal. */
export type Debts = bigint;

export type Change = (debt: Debt) => readonly Debt[];

/** A change tabulated: for each debt, what is left of it. */
export type Effect = readonly Debts[];

export interface DebtSets {
  readonly debts: readonly Debt[];
  /** By the index of their change. */
  readonly effects: readonly Effect[];
  setOf(debts: readonly Debt[]): Debts;
  /** The bits of the debts that pass a test, to intersect a set with. */
  where(holds: (debt: Debt) => boolean): Debts;
  /** The members that no other member outweighs. */
  heaviest(set: Debts): readonly number[];
  apply(effect: Effect, set: Debts): Debts;
}

export function includes(all: Debts, some: Debts): boolean {
  return (all | some) === all;
}

/** Numbers every debt that `changes` can make of `seeds`, and tabulates the changes. */
export function debtSets(seeds: readonly Debt[], changes: readonly Change[]): DebtSets {
  const debts: Debt[] = [];
  const indexes = new Map<string, number>();
  const indexOf = (debt: Debt): number => {
    const key = debtKey(debt);
    const known = indexes.get(key);
    if (known !== undefined) return known;
    checkLimit("distinct debts", debts.length + 1);
    indexes.set(key, debts.length);
    return debts.push(debt) - 1;
  };
  seeds.forEach(indexOf);
  const left: number[][][] = changes.map(() => []);
  for (const debt of debts) for (const [i, change] of changes.entries()) left[i].push(change(debt).map(indexOf));

  const bits = debts.map((_, index) => 1n << BigInt(index));
  const where = (holds: (debt: Debt, index: number) => boolean): Debts =>
    debts.reduce((set, debt, index) => (holds(debt, index) ? set | bits[index] : set), 0n);
  const below = debts.map((heavy) => where((light) => outweighs(heavy, light)));
  // Of two debts that outweigh each other, the earlier stands for both.
  const above = debts.map((light, i) =>
    where((heavy, j) => outweighs(heavy, light) && (j < i || !outweighs(light, heavy))),
  );
  const union = (members: readonly number[], sets: readonly Debts[]): Debts =>
    members.reduce((set, member) => set | sets[member], 0n);

  const known = new Map<Debts, number[]>();
  const heaviest = (set: Debts): number[] => {
    let members = known.get(set);
    if (!members) {
      members = [];
      for (let i = 0; i < bits.length; i++) if (set & bits[i] && !(set & above[i])) members.push(i);
      known.set(set, members);
    }
    return members;
  };
  return {
    debts,
    effects: left.map((results) => results.map((members) => union(members, below))),
    setOf: (members) => union(members.map(indexOf), below),
    where,
    heaviest,
    apply: (effect, set) => union(heaviest(set), effect),
  };
}
