/** Lays measured cells out as the smallest table that says the same of each. */
import { cellName, columnName, drawGrid, rowName, toGrid } from "../most/grid.ts";
import { areStores, type Kinds, PLAIN_KINDS } from "../most/kinds.ts";
import { implies, LOCAL, MULTI_COPY, ORDERED, UNORDERED } from "../most/strength.ts";
import { ADDRESSES, type Cell, cellAt, exactly, type Heading, joinCells, type Table } from "../most/table.ts";

export interface KnownCell {
  readonly row: Heading;
  /** Without an address, the cell holds for both. */
  readonly column: Heading;
  readonly cell: Cell;
}

const keyOf = (row: Heading, column: Heading): string => `${rowName(row)} ${columnName(column)}`;

/** Only a pair of stores has levels of atomicity. Any other that has one is ordered whole, or only locally. */
function fitted(kinds: Kinds, row: Heading, column: Heading, cell: Cell): Cell {
  if (cell.least !== cell.most || areStores(kinds, row.kind, column.kind)) return cell;
  if (implies(cell.least, MULTI_COPY)) return exactly(ORDERED);
  return exactly(cell.least === LOCAL ? LOCAL : UNORDERED);
}

/** `cumulative` adds the rows and columns for other cores' accesses. */
export function layOut(kinds: Kinds, known: readonly KnownCell[], cumulative: boolean): Table {
  const byKey = new Map(known.map(({ row, column, cell }) => [keyOf(row, column), cell]));
  // A cell that no test applies to inherits.
  const valueAt = (row: Heading, column: Heading): Cell => {
    const key = keyOf(row, column);
    const found = byKey.get(key) ?? byKey.get(keyOf(row, { ...column, address: undefined }));
    const parents = (heading: Heading): Heading[] =>
      (kinds.get(heading.kind) ?? []).map((kind) => ({ ...heading, kind }));
    const cell =
      found ??
      [...parents(row).map((own) => valueAt(own, column)), ...parents(column).map((own) => valueAt(row, own))].reduce(
        joinCells,
        exactly(UNORDERED),
      );
    byKey.set(key, cell);
    return fitted(kinds, row, column, cell);
  };
  const others = cumulative ? [...PLAIN_KINDS.keys()].map((kind) => ({ kind, cumulative })) : [];
  const tableOf = (rowKinds: readonly string[], columnKinds: readonly string[]): Table => {
    const rows = [...rowKinds.map((kind) => ({ kind })), ...others];
    const split = columnKinds.flatMap((kind): Heading[] => {
      const both = ADDRESSES.map((address) => ({ kind, address }));
      const differ = (row: Heading): boolean => new Set(both.map((own) => JSON.stringify(valueAt(row, own)))).size > 1;
      return rows.some(differ) ? both : [{ kind }];
    });
    const columns = [...split, ...others];
    const addressed = (column: Heading): Heading => (column.cumulative ? column : { address: "different", ...column });
    return { rows, columns, cells: rows.map((row) => columns.map((column) => valueAt(row, addressed(column)))), kinds };
  };
  const saysAll = (table: Table): boolean =>
    known.every(({ row, column, cell }) => {
      const name = (own: Cell): string => cellName(kinds, row, column, fitted(kinds, row, column, own));
      return name(cellAt(table, row, column)) === name(cell);
    });

  const headings = [[...kinds.keys()], [...kinds.keys()]];
  for (const kind of [...kinds.keys()].reverse().filter((own) => !PLAIN_KINDS.has(own))) {
    for (const axis of [1, 0]) {
      const [rows, columns] = headings.with(
        axis,
        headings[axis].filter((own) => own !== kind),
      );
      if (saysAll(tableOf(rows, columns))) headings.splice(0, 2, rows, columns);
    }
  }
  return tableOf(headings[0], headings[1]);
}

export function gridText(table: Table): string {
  return `${drawGrid(toGrid(table)).join("\n")}\n`;
}
