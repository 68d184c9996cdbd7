import { commonLayout, refine } from "./refine.ts";
import { implies, UNORDERED } from "./strength.ts";
import { type Cell, type Heading, joinCells, type Table } from "./table.ts";

export type Relation = "stronger" | "weaker" | "equal" | "incomparable";

/** For "A is ... B". */
export const RELATION_PHRASES: Readonly<Record<Relation, string>> = {
  stronger: "stronger than",
  weaker: "weaker than",
  equal: "equal to",
  incomparable: "incomparable with",
};

interface CellPair {
  readonly row: Heading;
  readonly column: Heading;
  readonly a: Cell;
  readonly b: Cell;
}

interface TableComparison {
  /** Of A to B, with open cells taken as not provided. */
  readonly relation: Relation;
  readonly differences: readonly CellPair[];
  /** The open cells, if filling them in could change the relation; else none. */
  readonly restsOn: readonly CellPair[];
}

function combine(a: Table, b: Table, operator: (x: Cell, y: Cell) => Cell): Table {
  const layout = commonLayout(a, b);
  const [left, right] = [refine(a, layout), refine(b, layout)];
  return { ...left, cells: left.cells.map((cells, i) => cells.map((cell, j) => operator(cell, right.cells[i][j]))) };
}

/** What the two tables enforce together. */
export function join(a: Table, b: Table): Table {
  const atomicity = (a.atomicity ?? UNORDERED) | (b.atomicity ?? UNORDERED);
  return { ...combine(a, b, joinCells), atomicity };
}

/** What A enforces and B does not. */
export function subtract(a: Table, b: Table): Table {
  const difference = combine(a, b, (x, y) => ({ least: x.least & ~y.most, most: x.most & ~y.least }));
  return { ...difference, atomicity: undefined };
}

/** Whether the first of each pair is at least the second, and whether open cells could change that. */
function covers(pairs: readonly (readonly [Cell, Cell])[]): { holds: boolean; certain: boolean } {
  const surely = pairs.every(([x, y]) => implies(x.least, y.most));
  const possibly = pairs.every(([x, y]) => implies(x.most, y.least));
  return { holds: pairs.every(([x, y]) => implies(x.least, y.least)), certain: surely === possibly };
}

export function compareTables(a: Table, b: Table): TableComparison {
  const layout = commonLayout(a, b);
  const [left, right] = [refine(a, layout), refine(b, layout)];
  const pairs = layout.rows.flatMap((row, i) =>
    layout.columns.map((column, j): CellPair => ({ row, column, a: left.cells[i][j], b: right.cells[i][j] })),
  );
  const above = covers(pairs.map((pair) => [pair.a, pair.b]));
  const below = covers(pairs.map((pair) => [pair.b, pair.a]));
  const ifAbove = below.holds ? "equal" : "stronger";
  const otherwise = below.holds ? "weaker" : "incomparable";
  const isOpen = (cell: Cell): boolean => cell.least !== cell.most;
  return {
    relation: above.holds ? ifAbove : otherwise,
    differences: pairs.filter((pair) => pair.a.least !== pair.b.least),
    restsOn: above.certain && below.certain ? [] : pairs.filter((pair) => isOpen(pair.a) || isOpen(pair.b)),
  };
}
