/** A set of guarantees, one bit each. Join is union, comparison is inclusion, subtraction is difference. */
export type Strength = number;

/** The issuing core sees the two accesses in order. */
export const LOCAL = 1;
/** Each other core sees them in order. */
export const PER_OBSERVER = 2;
/** All other cores see the first access before any sees the second. */
export const ATOMIC_TO_OTHERS = 4;
/** So does the issuing core: it cannot read its own store early. */
export const ATOMIC_TO_ALL = 8;

export const UNORDERED: Strength = 0;
export const NON_ATOMIC: Strength = LOCAL | PER_OBSERVER;
export const MULTI_COPY: Strength = NON_ATOMIC | ATOMIC_TO_OTHERS;
export const ORDERED: Strength = MULTI_COPY | ATOMIC_TO_ALL;

export function implies(stronger: Strength, weaker: Strength): boolean {
  return (weaker & ~stronger) === 0;
}

/** The paper's name for a strength. Each run of guarantees is a level, or the difference of two, such as `M-N`. */
export function strengthName(strength: Strength, betweenStores: boolean): string {
  const levels = ["L", "N", "M", betweenStores ? "S" : "X"];
  const runs: string[] = [];
  for (let low = 0; low < levels.length; low++) {
    if (!(strength & (1 << low))) continue;
    let high = low;
    while (strength & (2 << high)) high++;
    runs.push(low === 0 ? levels[high] : `${levels[high]}-${levels[low - 1]}`);
    low = high;
  }
  return runs.join("+") || "-";
}
