/** A derivation as a model file, and the tests behind its cells. */
import { Document, isMap, isScalar, isSeq, type Scalar } from "yaml";
import { printLitmus } from "../litmus/print.ts";
import { cellName, columnName, rowName } from "../most/grid.ts";
import type { Heading } from "../most/table.ts";
import { lowerTo } from "../translate/translate.ts";
import { describeItems } from "../verify/cycles/body.ts";
import type { Plan } from "../verify/cycles/plan.ts";
import { unlessRefused } from "../verify/cycles/trial.ts";
import type { Derivation, DerivedTable } from "./derive.ts";

export interface CellTest {
  readonly table: string;
  readonly row: string;
  readonly column: string;
  readonly level: string;
  /** What the cat file says of the test's outcome. */
  readonly outcome: "forbidden" | "allowed";
  readonly threads: readonly string[];
  /** Also fit for a file. */
  readonly name: string;
  /** As a litmus file, where a dialect can spell it. */
  readonly litmus?: string;
}

function litmusOf({ judge, model }: Derivation, plan: Plan, name: string, description: string): string | undefined {
  const text = unlessRefused(() => {
    const test = judge.written(plan);
    const lowered = judge.processor ? judge.runnable(test) : lowerTo(test, model);
    return printLitmus({ ...lowered, name, description: description.replace(/["\\]/g, "") });
  });
  return text === "refused" ? undefined : text;
}

function testsIn(derivation: Derivation, { name: table, table: layout, cells }: DerivedTable): CellTest[] {
  const indexIn = (headings: readonly Heading[], { kind, cumulative }: Heading): number =>
    headings.findIndex((own) => own.kind === kind && !own.cumulative === !cumulative);
  return cells
    .map((cell) => ({ ...cell, i: indexIn(layout.rows, cell.row), j: indexIn(layout.columns, cell.column) }))
    .filter(({ i, j }) => i >= 0 && j >= 0)
    .sort((a, b) => a.i - b.i || a.j - b.j)
    .flatMap(({ cell, evidence, ...headings }) =>
      evidence.map(({ plan, forbidden }): CellTest => {
        const [row, column] = [rowName(headings.row), columnName(headings.column)];
        const level = cellName(layout.kinds, headings.row, headings.column, cell);
        const outcome = forbidden ? "forbidden" : "allowed";
        const name = [table, row, column, outcome].map((word) => word.replace(/[^\p{L}\p{N}.]+/gu, "-")).join("+");
        const litmus = litmusOf(derivation, plan, name, `In ${table}, ${row} -> ${column} is ${level}`);
        const threads = plan.threads.map(({ items }) => describeItems(items));
        return { table, row, column, level, outcome, threads, name, ...(litmus && { litmus }) };
      }),
    );
}

/** The tests of the cells that the model file shows. */
export function testsOf(derivation: Derivation): CellTest[] {
  return derivation.tables.flatMap((table) => testsIn(derivation, table));
}

/** The tests stand in a comment before each table, with `||` between their threads. */
export function modelFile({ document }: Derivation, tests: readonly CellTest[]): string {
  const filled = Object.entries(document).filter(([, value]) => !Array.isArray(value) || value.length > 0);
  const yaml = new Document(Object.fromEntries(filled), { aliasDuplicateObjects: false });
  const annotate = (map: unknown, key: string, table: string): void => {
    const pair = isMap(map) ? map.items.find((own) => isScalar(own.key) && own.key.value === key) : undefined;
    const lines = tests
      .filter((test) => test.table === table)
      .map(
        ({ row, column, level, outcome, threads }) =>
          ` ${row} -> ${column} is ${level}; ${outcome}: ${threads.join(" || ")}`,
      );
    if (pair && lines.length > 0) (pair.key as Scalar).commentBefore = lines.join("\n");
  };
  annotate(yaml.contents, "ppo", "ppo");
  for (const list of ["fences", "dependencies"] as const) {
    for (const [at, { name }] of (document[list] ?? []).entries()) annotate(yaml.getIn([list, at]), "table", name);
  }
  for (const list of ["kinds", "accesses"].map((key) => yaml.get(key))) {
    for (const entry of isSeq(list) ? list.items : []) if (isMap(entry)) entry.flow = true;
  }
  return yaml.toString({ lineWidth: 0 });
}
