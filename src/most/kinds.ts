/** Each kind of access and the kinds that it is a case of. Every chain ends at `ld` or `st`, which have none. */
export type Kinds = ReadonlyMap<string, readonly string[]>;

export const LOAD = "ld";
export const STORE = "st";
export const PLAIN_KINDS: Kinds = new Map([
  [LOAD, []],
  [STORE, []],
]);

export function isCaseOf(kinds: Kinds, kind: string, ancestor: string): boolean {
  const seen = new Set([kind]);
  for (const current of seen) for (const parent of kinds.get(current) ?? []) seen.add(parent);
  return seen.has(ancestor);
}

/** Only an ordering between two stores has a level of atomicity. */
export function areStores(kinds: Kinds, earlier: string, later: string): boolean {
  return !isCaseOf(kinds, earlier, LOAD) && !isCaseOf(kinds, later, LOAD);
}
