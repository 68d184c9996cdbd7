import type { Event } from "../model/operations.ts";
import { columnName, rowName } from "../most/grid.ts";
import { areStores, LOAD, STORE } from "../most/kinds.ts";
import { ATOMIC_TO_ALL, LOCAL, MULTI_COPY, NON_ATOMIC, PER_OBSERVER, type Strength } from "../most/strength.ts";
import { ADDRESSES, type Address, type Cell, cellAt, type Heading, type Table } from "../most/table.ts";

/**
 * How firmly two accesses of one core are ordered: three guarantees for their own cell, then two for each of the ten
 * cumulative cells that ride on it. The fourth guarantee, atomic to all, is the store-to-load cell's to state.
 */
export type Grade = number;

const CUMULATIVE: readonly Heading[] = [LOAD, STORE].map((kind) => ({ kind, cumulative: true }));
const RIDING_CELLS = 10;
/** Orderings of this grade compose: if A is before B and B before C, A is before C for every observer. */
export const FULL_GRADE: Grade = 2 ** (3 + 2 * RIDING_CELLS) - 1;

/** The pair's own cell first. Another core's access may be to any address, so its rows bring both columns. */
function gradedCells(from: string, to: string, address: Address): [Heading, Heading][] {
  const anyAddress = ADDRESSES.map((each) => ({ kind: to, address: each }));
  const cross = (row: Heading, columns: Heading[]): [Heading, Heading][] => columns.map((column) => [row, column]);
  return [
    ...cross({ kind: from }, [{ kind: to, address }, ...CUMULATIVE]),
    ...CUMULATIVE.flatMap((row) => cross(row, [...anyAddress, ...CUMULATIVE])),
  ];
}

/** A cell's strength at its place in a grade. The local guarantee means nothing in a cumulative cell. */
function placed(strength: Strength, index: number): Grade {
  return (strength & (index === 0 ? MULTI_COPY : MULTI_COPY & ~LOCAL)) << (2 * index);
}

type Grades = Record<keyof Cell, Record<Address, Grade>>;
const memo = new WeakMap<Table, Map<string, Map<string, Grades>>>();

function gradesOf(table: Table, from: string, to: string): Grades {
  const known = memo.get(table)?.get(from)?.get(to);
  if (known) return known;
  const grades: Grades = { least: { same: 0, different: 0 }, most: { same: 0, different: 0 } };
  for (const address of ADDRESSES) {
    for (const [index, [row, column]] of gradedCells(from, to, address).entries()) {
      const { least, most } = cellAt(table, row, column);
      grades.least[address] |= placed(least, index);
      grades.most[address] |= placed(most, index);
    }
  }
  const rows = memo.get(table) ?? new Map<string, Map<string, Grades>>();
  memo.set(table, rows.set(from, (rows.get(from) ?? new Map()).set(to, grades)));
  return grades;
}

export function providedGrade(table: Table, from: string, to: string, address: Address): Grade {
  return gradesOf(table, from, to).least[address];
}

function forbidsEarlyReads(table: Table, kind: string): boolean {
  const toStore = cellAt(table, { kind }, { kind: STORE, address: "different" });
  return areStores(table.kinds, kind, STORE) && (toStore.most & ATOMIC_TO_ALL) !== 0;
}

export function requiredGrade(table: Table, from: Event, to: Event, address: Address): Grade {
  let grade = gradesOf(table, from.kind, to.kind).most[address];
  if (address === "same") {
    if (forbidsEarlyReads(table, from.kind)) grade |= MULTI_COPY;
    // A write after an access to its address only has to follow it in that address's order of writes.
    if (to.writes) return grade & NON_ATOMIC;
  }
  // Cumulativity rides only on a pair that other cores see in order.
  return grade & PER_OBSERVER ? grade : grade & MULTI_COPY;
}

/** The cells in which `grade` has a guarantee, as `ROW -> COLUMN`. */
export function cellsOf(grade: Grade, from: string, to: string, address: Address): string[] {
  return gradedCells(from, to, address)
    .filter((_, index) => grade & placed(MULTI_COPY, index))
    .map(([row, column]) => `${rowName(row)} -> ${columnName(column)}`);
}
