import { compareTables, type Relation, subtract } from "../most/algebra.ts";
import { cellName, columnName, type Grid, rowName, toGrid } from "../most/grid.ts";
import { commonLayout, refine } from "../most/refine.ts";
import { explain, type SubjectTables } from "./explain.ts";
import { kindsNamedBy, orderingsOf, programOrderOf, withBothParts } from "./orderings.ts";
import { subjectOf, type TableReference } from "./subject.ts";
import { type DistinguishingTest, tellApart } from "./tell-apart.ts";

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

export interface ExplainedComparison extends Comparison {
  /** The difference in plain sentences. */
  readonly explanation: readonly string[];
  /** For each of the two that orders something which the other does not, a test that shows it, if a small one does. */
  readonly tests: readonly DistinguishingTest[];
}

/** Compares two fences, accesses, sequences or program orders cell by cell, in a common layout. */
export function compare(first: TableReference, second: TableReference): ExplainedComparison {
  const subjects = [subjectOf(first, second), subjectOf(second, first)];
  const named = kindsNamedBy(...subjects);
  const isLoadAndStore = `${subjects.map(({ access }) => access?.operation).sort()}` === "ld,st";
  const [a, b] = subjects.map((subject): SubjectTables => {
    const tables = [orderingsOf(subject, named), programOrderOf(subject, named)];
    const [table, programOrder] = isLoadAndStore ? tables.map(withBothParts) : tables;
    return { subject, table, programOrder };
  });
  const { relation, differences, restsOn } = compareTables(a.table, b.table);
  const describe = ({ row, column, ...cells }: (typeof differences)[number]): CellDifference => ({
    row: rowName(row),
    column: columnName(column),
    a: cellName(a.table.kinds, row, column, cells.a),
    b: cellName(b.table.kinds, row, column, cells.b),
  });
  const layout = commonLayout(a.table, b.table);
  return {
    a: a.subject.label,
    b: b.subject.label,
    relation,
    explanation: explain(a, b),
    tests: [
      ...(relation === "stronger" || relation === "incomparable" ? [tellApart(a.subject, b.subject)] : []),
      ...(relation === "weaker" || relation === "incomparable" ? [tellApart(b.subject, a.subject)] : []),
    ].filter((test) => test !== undefined),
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
