import { areStores, type Kinds, STORE } from "./kinds.ts";
import { ATOMIC_TO_OTHERS, implies, MULTI_COPY, ORDERED, type Strength, UNORDERED } from "./strength.ts";

export type Address = "same" | "different";
export const ADDRESSES: readonly Address[] = ["same", "different"];

/** The accesses that a row or a column stands for. */
export interface Heading {
  readonly kind: string;
  /** Other cores' accesses, brought in by A-cumulativity for a row and by B-cumulativity for a column. */
  readonly cumulative?: boolean;
  /** For a column, its address against the row's. Absent where the table does not tell them apart. */
  readonly address?: Address;
}

/** Bounds on a strength. They differ where a cell is open: `most` is required upstream, `least` provided downstream. */
export interface Cell {
  readonly least: Strength;
  readonly most: Strength;
}

export interface Layout {
  readonly rows: readonly Heading[];
  readonly columns: readonly Heading[];
}

/** A memory ordering specification table. */
export interface Table extends Layout {
  readonly cells: readonly (readonly Cell[])[];
  readonly kinds: Kinds;
  /** The model's store atomicity, where that settles the cumulative cells that the table leaves out. */
  readonly atomicity?: Strength | undefined;
}

export const OPEN: Cell = { least: UNORDERED, most: ORDERED };

export function exactly(strength: Strength): Cell {
  return { least: strength, most: strength };
}

export function joinCells(a: Cell, b: Cell): Cell {
  return { least: a.least | b.least, most: a.most | b.most };
}

/** The indexes of the headings that speak for `wanted`: its own, or else those of the kinds that it is a case of. */
function speakersFor(headings: readonly Heading[], kinds: Kinds, wanted: Heading): number[] {
  const found = new Set<number>();
  const reached = new Set([wanted.kind]);
  for (const kind of reached) {
    const own = headings.findIndex(
      (heading) =>
        heading.kind === kind &&
        !heading.cumulative === !wanted.cumulative &&
        (!heading.address || !wanted.address || heading.address === wanted.address),
    );
    if (own >= 0) found.add(own);
    else for (const parent of kinds.get(kind) ?? []) reached.add(parent);
  }
  return [...found];
}

/** Figure 9: where stores are atomic, every ordering is cumulative, at the table's own level between stores. */
function settledCell(table: Table, row: Heading, column: Heading): Cell {
  if (table.atomicity === undefined || !implies(table.atomicity, MULTI_COPY)) return OPEN;
  if (!table.kinds.has(row.kind) || !table.kinds.has(column.kind)) return OPEN;
  if (!areStores(table.kinds, row.kind, column.kind)) return exactly(ORDERED);
  return exactly(table.atomicity | cellAt(table, { kind: STORE }, { kind: STORE, address: "different" }).least);
}

/** The cell for a pair of headings. The column may leave its address out only where that makes no difference. */
export function cellAt(table: Table, row: Heading, column: Heading): Cell {
  const rows = speakersFor(table.rows, table.kinds, row);
  const columns = speakersFor(table.columns, table.kinds, column);
  if (rows.length === 0 || columns.length === 0) {
    return row.cumulative || column.cumulative ? settledCell(table, row, column) : OPEN;
  }
  if (rows.length === 1 && columns.length === 1) return table.cells[rows[0]][columns[0]];
  // A kind that is both a load and a store takes the orderings of both, and an atomic one orders it whole.
  const joined = rows.flatMap((i) => columns.map((j) => table.cells[i][j])).reduce(joinCells);
  if (areStores(table.kinds, row.kind, column.kind)) return joined;
  const whole = (strength: Strength): Strength => (strength & ATOMIC_TO_OTHERS ? ORDERED : strength);
  return { least: whole(joined.least), most: whole(joined.most) };
}
