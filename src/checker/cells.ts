/** What a table requires of a pair of accesses, or gives it, as one set of guarantees: docs/shims.md has the rules. */
import type { Event } from "../model/operations.ts";
import { areStores, LOAD, STORE } from "../most/kinds.ts";
import { ATOMIC_TO_ALL, MULTI_COPY, NON_ATOMIC, PER_OBSERVER } from "../most/strength.ts";
import { ADDRESSES, type Address, type Cell, cellAt, type Heading, type Table } from "../most/table.ts";

/** Three bits for the pair's own cell, then two for each of its ten cumulative cells. */
export type Guarantees = number;

export const EVERYTHING: Guarantees = 2 ** 23 - 1;

const OTHERS: readonly Heading[] = [LOAD, STORE].map((kind) => ({ kind, cumulative: true }));

function remembered<T>(compute: (key: string) => T): (key: string) => T {
  const known = new Map<string, T>();
  return (key) => {
    if (!known.has(key)) known.set(key, compute(key));
    return known.get(key) as T;
  };
}

export type Reading = (first: string, second: string, address: Address) => Guarantees;

/** `S` between stores also keeps a load of the same address behind the store, unless `creditsSingleCopy` is false. */
export function readTable(table: Table, bound: keyof Cell, creditsSingleCopy = true): Reading {
  // What the issuing core sees has no meaning for another core's access, so the lowest bit is left out.
  const pack = (rows: readonly Heading[], columns: readonly Heading[]): number => {
    let bits = 0;
    for (const row of rows) {
      for (const column of columns) bits = (bits << 2) | ((cellAt(table, row, column)[bound] & MULTI_COPY) >> 1);
    }
    return bits;
  };
  const corner = pack(OTHERS, OTHERS) << 15;
  const fromOwn = remembered((kind) => pack([{ kind }], OTHERS) << 11);
  const toOwn = remembered(
    (kind) =>
      pack(
        OTHERS,
        ADDRESSES.map((address) => ({ kind, address })),
      ) << 3,
  );
  const singleCopy = remembered(
    (kind) =>
      areStores(table.kinds, kind, STORE) &&
      (cellAt(table, { kind }, { kind: STORE, address: "different" })[bound] & ATOMIC_TO_ALL) !== 0,
  );
  const cells = remembered((first) =>
    remembered((kind) =>
      ADDRESSES.map((address) => {
        const neverEarly = creditsSingleCopy && address === "same" && singleCopy(first);
        const own = neverEarly ? MULTI_COPY : cellAt(table, { kind: first }, { kind, address })[bound] & MULTI_COPY;
        return own | toOwn(kind) | fromOwn(first) | corner;
      }),
    ),
  );
  return (first, second, address) => cells(first)(second)[address === "same" ? 0 : 1];
}

/** What one upstream table asks for. */
export function required(table: Reading, first: Event, second: Event, address: Address): Guarantees {
  const all = table(first.kind, second.kind, address);
  if (address === "same" && second.writes) return all & NON_ATOMIC;
  return all & PER_OBSERVER ? all : all & MULTI_COPY;
}
