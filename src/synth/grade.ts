import type { Event } from "../model/operations.ts";
import { columnName, rowName } from "../most/grid.ts";
import { areStores, LOAD, STORE } from "../most/kinds.ts";
import { ATOMIC_TO_ALL, MULTI_COPY, NON_ATOMIC, PER_OBSERVER } from "../most/strength.ts";
import { type Address, cellAt, type Heading, type Table } from "../most/table.ts";

/**
 * How firmly two accesses of one core are ordered: three guarantees for their own cell, then three for each of the
 * eight cumulative cells that ride on it. The fourth guarantee, atomic to all, is the store-to-load cell's to state.
 */
export type Grade = number;

const BITS_PER_CELL = 3;
const CELLS = 9;
/** Orderings of this grade compose: if A is before B and B before C, A is before C for every observer. */
export const FULL_GRADE: Grade = 2 ** (BITS_PER_CELL * CELLS) - 1;

const CUMULATIVE: readonly Heading[] = [LOAD, STORE].map((kind) => ({ kind, cumulative: true }));

function ridingCells(from: string, to: string, address: Address): [Heading, Heading][] {
  const columns = [{ kind: to, address }, ...CUMULATIVE];
  return [{ kind: from }, ...CUMULATIVE].flatMap((row) => columns.map((column): [Heading, Heading] => [row, column]));
}

const memo = new WeakMap<Table, Map<string, Grade>>();

function gradeAt(table: Table, bound: "least" | "most", from: string, to: string, address: Address): Grade {
  const known = memo.get(table) ?? new Map<string, Grade>();
  memo.set(table, known);
  const key = `${bound} ${from} ${to} ${address}`;
  const grade =
    known.get(key) ??
    ridingCells(from, to, address).reduce(
      (sum, [row, column], index) =>
        sum | ((cellAt(table, row, column)[bound] & MULTI_COPY) << (BITS_PER_CELL * index)),
      0,
    );
  known.set(key, grade);
  return grade;
}

export function providedGrade(table: Table, from: string, to: string, address: Address): Grade {
  return gradeAt(table, "least", from, to, address);
}

function forbidsEarlyReads(table: Table, kind: string): boolean {
  const toStore = cellAt(table, { kind }, { kind: STORE, address: "different" });
  return areStores(table.kinds, kind, STORE) && (toStore.most & ATOMIC_TO_ALL) !== 0;
}

export function requiredGrade(table: Table, from: Event, to: Event, address: Address): Grade {
  let grade = gradeAt(table, "most", from.kind, to.kind, address);
  if (address === "same") {
    // A write after an access to its address only has to follow it in that address's order of writes.
    if (to.writes) return grade & NON_ATOMIC;
    if (forbidsEarlyReads(table, from.kind)) grade |= MULTI_COPY;
  }
  // Cumulativity rides only on a pair that other cores see in order.
  return grade & PER_OBSERVER ? grade : grade & MULTI_COPY;
}

/** The cells in which `grade` has a guarantee, as `ROW -> COLUMN`. */
export function cellsOf(grade: Grade, from: string, to: string, address: Address): string[] {
  return ridingCells(from, to, address)
    .filter((_, index) => (grade >> (BITS_PER_CELL * index)) & MULTI_COPY)
    .map(([row, column]) => `${rowName(row)} -> ${columnName(column)}`);
}
