import { columnName, rowName } from "../most/grid.ts";
import { areStores, isCaseOf, type Kinds, LOAD, PLAIN_KINDS } from "../most/kinds.ts";
import { LOCAL, MULTI_COPY, NON_ATOMIC, ORDERED, UNORDERED } from "../most/strength.ts";
import { ADDRESSES, type Cell, exactly, type Heading, OPEN, type Table } from "../most/table.ts";
import { quote, unknownName } from "../text/suggest.ts";

type Axis = "row" | "column";
type Fail = (reason: string) => never;

const LEVELS: ReadonlyMap<string, Cell> = new Map([
  ["-", exactly(UNORDERED)],
  ["L", exactly(LOCAL)],
  ["N", exactly(NON_ATOMIC)],
  ["M", exactly(MULTI_COPY)],
  ["S", exactly(ORDERED)],
  ["X", exactly(ORDERED)],
  ["?", OPEN],
]);
/** When to choose each level. */
const ADVICE: Readonly<Record<string, string>> = {
  "-": "if the two may swap",
  L: "if only the issuing core sees them in order, as when it reads its own store early",
  N: "if each core sees the stores in order, but in its own time (Power's lwsync)",
  M: "if all other cores see a store at once, and its own core may read it early (x86's program order)",
  S: "if all cores see a store at once, its own too (any full fence)",
  X: "if every core sees them in order",
};
const CUMULATIVE_MARK = { row: "ac", column: "bc" };
const NAME_OF = { row: rowName, column: columnName };

function parseHeading(word: string, axis: Axis, kinds: Kinds, fail: Fail): Heading {
  const [, mark, kind, suffix] = /^(?:([^:]*):)?([^/]*)(?:\/(.*))?$/.exec(word.toLowerCase()) ?? [];
  if (!kinds.has(kind)) fail(unknownName(`kind in a ${axis} heading`, kind, [...kinds.keys()]));
  if (mark !== undefined) {
    const example = NAME_OF[axis]({ kind: LOAD, cumulative: true });
    if (mark !== CUMULATIVE_MARK[axis] || suffix !== undefined || !PLAIN_KINDS.has(kind)) {
      fail(`${quote(word)} is no ${axis}: a cumulative ${axis} is a plain load or store, such as ${example}`);
    }
    return { kind, cumulative: true };
  }
  if (suffix === undefined) return { kind };
  if (axis === "row") fail(`${quote(word)} is no row: only columns are split by address`);
  const address = ADDRESSES.find((known) => suffix === known || suffix === known.slice(0, 4));
  return address ? { kind, address } : fail(unknownName("address partition", suffix, ["same", "diff"]));
}

function refuseOverlap(earlier: readonly Heading[], heading: Heading, axis: Axis, fail: Fail): void {
  const twin = earlier.find(
    (other) =>
      other.kind === heading.kind &&
      other.cumulative === heading.cumulative &&
      (!other.address || !heading.address || other.address === heading.address),
  );
  if (twin) fail(`overlapping partition: ${axis} ${NAME_OF[axis](heading)} overlaps ${NAME_OF[axis](twin)}`);
}

function refuseGaps(headings: readonly Heading[], axis: Axis, fail: Fail): void {
  const names = new Set(headings.map(NAME_OF[axis]));
  const split = headings.filter(({ address }) => address).map(({ kind }) => kind);
  const plain = [...PLAIN_KINDS.keys()];
  const needed: Heading[] = [
    ...plain.filter((kind) => !split.includes(kind)).map((kind) => ({ kind })),
    ...split.flatMap((kind) => ADDRESSES.map((address) => ({ kind, address }))),
    ...(headings.some(({ cumulative }) => cumulative) ? plain.map((kind) => ({ kind, cumulative: true })) : []),
  ];
  const missing = needed.map(NAME_OF[axis]).find((name) => !names.has(name));
  if (missing) fail(`incomplete partition: there is no ${axis} ${missing}`);
}

/** The levels that have a meaning between two headings (the paper's Figure 3). */
function levelsFor(kinds: Kinds, row: Heading, column: Heading): string[] {
  if (areStores(kinds, row.kind, column.kind)) return ["-", "N", "M", "S", "?"];
  const ownCore = !row.cumulative && !column.cumulative;
  const canBeLocal = column.address === "same" || !isCaseOf(kinds, row.kind, LOAD);
  return ownCore && canBeLocal && isCaseOf(kinds, column.kind, LOAD) ? ["-", "L", "X", "?"] : ["-", "X", "?"];
}

function parseCell(word: string, kinds: Kinds, row: Heading, column: Heading, fail: Fail): Cell {
  // The paper prints a check mark with a subscript, and a long dash.
  const level = word
    .toUpperCase()
    .replace(/^[✓✔]/, "X")
    .replace(/^X_?(?=[LNMS]$)/, "")
    .replace(/^[–—−]$/, "-");
  const allowed = levelsFor(kinds, row, column);
  const cell = LEVELS.get(level);
  if (cell && allowed.includes(level)) return cell;
  const place = `the cell ${rowName(row)} -> ${columnName(column)}`;
  const problem = cell ? `${place} cannot hold ${level}` : `unknown level ${quote(word)} in ${place}`;
  const advice = allowed.flatMap((each) => (ADVICE[each] ? `\n  ${each}  ${ADVICE[each]}` : []));
  return fail(`${problem}; it takes ${allowed.join(" ")}. Choose:${advice.join("")}`);
}

/** Reads a grid: a line of column headings, then a line for each row. `fail` takes a line's index in `text`. */
export function parseGrid(text: string, kinds: Kinds, fail: (reason: string, line: number) => never): Table {
  const [header, ...body] = text
    .split("\n")
    .map((line, index) => ({
      words: [...(line.split("#")[0].match(/[^\s|]+/g) ?? [])],
      fail: (reason: string): never => fail(reason, index),
    }))
    // Blank lines go, and so does the rule under the heading of a Markdown table.
    .filter(({ words }) => !words.every((word) => /^:?-{3,}:?$/.test(word)));
  if (!header || body.length === 0)
    fail("a table needs a line of columns and a line for each row; write it after `|`", 0);

  const columns: Heading[] = [];
  for (const word of header.words.slice(header.words[0] === "." ? 1 : 0)) {
    const column = parseHeading(word, "column", kinds, header.fail);
    refuseOverlap(columns, column, "column", header.fail);
    columns.push(column);
  }
  refuseGaps(columns, "column", header.fail);

  const rows: Heading[] = [];
  const cells = body.map(({ words: [first, ...levels], fail: failHere }) => {
    const row = parseHeading(first, "row", kinds, failHere);
    refuseOverlap(rows, row, "row", failHere);
    rows.push(row);
    if (levels.length !== columns.length) {
      failHere(`ragged row: ${rowName(row)} has ${levels.length} cells, but there are ${columns.length} columns`);
    }
    return levels.map((level, j) => parseCell(level, kinds, row, columns[j], failHere));
  });
  refuseGaps(rows, "row", header.fail);
  return { rows, columns, cells, kinds };
}
