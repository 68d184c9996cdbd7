import { alignColumns } from "../text/columns.ts";
import { areStores, type Kinds } from "./kinds.ts";
import { strengthName } from "./strength.ts";
import type { Cell, Heading, Table } from "./table.ts";

/** A table as text, in the notation of model files. */
export interface Grid {
  readonly rows: readonly string[];
  readonly columns: readonly string[];
  readonly cells: readonly (readonly string[])[];
}

export function rowName({ kind, cumulative }: Heading): string {
  return cumulative ? `AC:${kind}` : kind;
}

export function columnName({ kind, cumulative, address }: Heading): string {
  if (cumulative) return `BC:${kind}`;
  return address ? `${kind}/${address.slice(0, 4)}` : kind;
}

export function cellName(kinds: Kinds, row: Heading, column: Heading, { least, most }: Cell): string {
  return least === most ? strengthName(least, areStores(kinds, row.kind, column.kind)) : "?";
}

export function toGrid({ rows, columns, cells, kinds }: Table): Grid {
  return {
    rows: rows.map(rowName),
    columns: columns.map(columnName),
    cells: rows.map((row, i) => columns.map((column, j) => cellName(kinds, row, column, cells[i][j]))),
  };
}

export function drawGrid({ rows, columns, cells }: Grid): string[] {
  return alignColumns([[".", ...columns], ...rows.map((row, i) => [row, ...cells[i]])]);
}
