import { compareTables, join, type Relation, subtract } from "../most/algebra.ts";
import { cellName, columnName, type Grid, rowName, toGrid } from "../most/grid.ts";
import { commonLayout, refine } from "../most/refine.ts";
import type { Heading, Table } from "../most/table.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import { getModel } from "./catalogue.ts";
import { type Model, sameName } from "./model.ts";

/** `MODEL:TABLE` in the catalogue, or a table of a given model. The table is `ppo` unless named. */
export type TableReference = string | { readonly model: Model | string; readonly table?: string | undefined };

export interface CellDifference {
  readonly row: string;
  readonly column: string;
  readonly a: string;
  readonly b: string;
}

export interface Comparison {
  readonly a: string;
  readonly b: string;
  /** Of A to B. */
  readonly relation: Relation;
  /** The cells that differ. */
  readonly cells: readonly CellDifference[];
  /** Open cells, taken as not provided, whose filling could change the relation. */
  readonly restsOn: readonly CellDifference[];
  /** Kinds that one table names and the other's model lacks. They are not compared. */
  readonly leftOut: readonly string[];
  /** Both tables in their common layout, and their differences. */
  readonly tables: Readonly<Record<"a" | "b" | "aMinusB" | "bMinusA", Grid>>;
}

export function tableNames(model: Model): string[] {
  return ["ppo", ...[...model.fences, ...model.dependencies].map(({ name }) => name)];
}

interface Resolved {
  readonly label: string;
  readonly written: Table;
  readonly ppo: Table;
}

function resolve(reference: TableReference): Resolved {
  if (typeof reference === "string") {
    const [model, ...rest] = reference.split(":");
    return resolve({ model, table: rest.length > 0 ? rest.join(":") : undefined });
  }
  const model = getModel(reference.model);
  const wanted = reference.table ?? "ppo";
  const tables = [{ name: "ppo", table: model.ppo }, ...model.fences, ...model.dependencies];
  const found = tables.find(({ name }) => sameName(name, wanted));
  if (!found) throw new InputError(unknownName(`table of ${model.name}`, wanted, tableNames(model)));
  return { label: `${model.name}:${found.name}`, written: found.table, ppo: model.ppo };
}

function kindsNamedBy(...tables: Resolved[]): Set<string> {
  return new Set(tables.flatMap(({ written }) => [...written.rows, ...written.columns].map(({ kind }) => kind)));
}

/** All that holds across a fence or along a dependency, for some kinds. */
function withProgramOrder({ written, ppo }: Resolved, kinds: ReadonlySet<string>): Table {
  const isWanted = ({ kind }: Heading): boolean => kinds.has(kind);
  const { rows, columns } = commonLayout(written, ppo);
  const joined = join(written, refine(ppo, { rows: rows.filter(isWanted), columns: columns.filter(isWanted) }));
  // Where that adds nothing, the table keeps its author's layout.
  return compareTables(joined, written).relation === "equal" ? written : joined;
}

/** A table as the paper draws it. That of a fence includes preserved program order. */
export function show(reference: TableReference): Grid & { readonly name: string } {
  const table = resolve(reference);
  return { name: table.label, ...toGrid(withProgramOrder(table, kindsNamedBy(table))) };
}

/** Compares two tables cell by cell, after refining them to a common layout. */
export function compare(first: TableReference, second: TableReference): Comparison {
  const resolved = [resolve(first), resolve(second)];
  const named = kindsNamedBy(...resolved);
  const [a, b] = resolved.map((each) => ({ label: each.label, table: withProgramOrder(each, named) }));
  const { relation, differences, restsOn } = compareTables(a.table, b.table);
  const describe = ({ row, column, ...cells }: (typeof differences)[number]): CellDifference => ({
    row: rowName(row),
    column: columnName(column),
    a: cellName(a.table.kinds, row, column, cells.a),
    b: cellName(b.table.kinds, row, column, cells.b),
  });
  const layout = commonLayout(a.table, b.table);
  return {
    a: a.label,
    b: b.label,
    relation,
    cells: differences.map(describe),
    restsOn: restsOn.map(describe),
    leftOut: [...named].filter((kind) => !a.table.kinds.has(kind) || !b.table.kinds.has(kind)),
    tables: {
      a: toGrid(refine(a.table, layout)),
      b: toGrid(refine(b.table, layout)),
      aMinusB: toGrid(subtract(a.table, b.table)),
      bMinusA: toGrid(subtract(b.table, a.table)),
    },
  };
}
