import { ADDRESSES, cellAt, type Heading, type Layout, type Table } from "./table.ts";

/** The coarsest headings that are at least as fine as all of `headings`: by kind, and the core's own accesses first. */
function commonPartition(headings: readonly Heading[]): Heading[] {
  return [...new Set(headings.map(({ kind }) => kind))].flatMap((kind) => {
    const ofKind = headings.filter((heading) => heading.kind === kind);
    const own: Heading[] = ofKind.some(({ address }) => address)
      ? ADDRESSES.map((address) => ({ kind, address }))
      : [{ kind }];
    return ofKind.some(({ cumulative }) => cumulative) ? [...own, { kind, cumulative: true }] : own;
  });
}

function dependsOnAddress(table: Table, kind: string): boolean {
  return table.rows.some((row) => {
    const [same, different] = ADDRESSES.map((address) => cellAt(table, row, { kind, address }));
    return same.least !== different.least || same.most !== different.most;
  });
}

/** The common refinement of two tables' layouts, over the kinds that both their models have. */
export function commonLayout(a: Table, b: Table): Layout {
  const shared = ({ kind }: Heading): boolean => a.kinds.has(kind) && b.kinds.has(kind);
  // A column that only one table names may still depend on the address in the other, through the kind it is a case of.
  const columns = [...a.columns, ...b.columns]
    .filter(shared)
    .flatMap((column): Heading[] =>
      dependsOnAddress(a, column.kind) || dependsOnAddress(b, column.kind)
        ? [column, { kind: column.kind, address: "same" }]
        : [column],
    );
  return { rows: commonPartition([...a.rows, ...b.rows].filter(shared)), columns: commonPartition(columns) };
}

/** The same orderings in a finer layout. */
export function refine(table: Table, { rows, columns }: Layout): Table {
  return { ...table, rows, columns, cells: rows.map((row) => columns.map((column) => cellAt(table, row, column))) };
}
