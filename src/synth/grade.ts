import type { Event } from "../model/operations.ts";
import { columnName, rowName } from "../most/grid.ts";
import { areStores, LOAD, STORE } from "../most/kinds.ts";
import { ATOMIC_TO_ALL, LOCAL, MULTI_COPY, NON_ATOMIC, PER_OBSERVER, type Strength } from "../most/strength.ts";
import { ADDRESSES, type Address, type Cell, cellAt, type Heading, type Table } from "../most/table.ts";

/**
 * How firmly an access A is ordered before a later access B of its core, as one set of bits. More cells than A -> B
 * speak of the pair: those that order what A's core had seen of other cores (rows AC) and what other cores do once they
 * have seen B (columns BC). A grade holds all eleven.
 *
 *     bit   22 21  20 19  18 17  16 15 | 14 13  12 11  10  9   8  7 |  6  5   4  3 | 2 1 0
 *     row   AC:st                      | AC:ld                      | A            | A
 *     col   BC:st  BC:ld  B/diff B/same| BC:st  BC:ld  B/diff B/same| BC:st  BC:ld | B
 *
 * Bits 0 to 2 are the strength's own lowest three: local, per observer, atomic to others. Each other cell has only the
 * upper two, since "local" says nothing of another core's access. The fourth guarantee, atomic to all, is asked for as
 * an ordering from the store to a load of its own address. So `L` is 0b001, and `N` with no cumulativity is 0b011.
 */
export type Grade = number;

const CUMULATIVE: readonly Heading[] = [LOAD, STORE].map((kind) => ({ kind, cumulative: true }));
const CUMULATIVE_CELLS = 10;
/** Orderings of this grade compose: if A is before B and B before C, A is before C for every observer. */
export const FULL_GRADE: Grade = 2 ** (3 + 2 * CUMULATIVE_CELLS) - 1;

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
  // The cumulative cells apply only to a pair that other cores see in order.
  return grade & PER_OBSERVER ? grade : grade & MULTI_COPY;
}

/** The cells in which `grade` has a guarantee, as `ROW -> COLUMN`. */
export function cellsOf(grade: Grade, from: string, to: string, address: Address): string[] {
  return gradedCells(from, to, address)
    .filter((_, index) => grade & placed(MULTI_COPY, index))
    .map(([row, column]) => `${rowName(row)} -> ${columnName(column)}`);
}
