/**
 * All that holds around a subject, as one table. A subject with an access gets rows and columns for that access, as
 * the kinds `this.ld`, `this.st` and, for a compare-and-swap that fails, `this.fail`.
 *
 * In `dmb ish; str`, the cell ld -> this.st is the fence's ld -> st, and so is ld -> st. The cell this.st -> ld has
 * only program order, as no fence stands between the two.
 */
import type { Access } from "../model/model.ts";
import { compareTables, join } from "../most/algebra.ts";
import { areStores, LOAD, STORE } from "../most/kinds.ts";
import { commonLayout, refine } from "../most/refine.ts";
import { ATOMIC_TO_OTHERS, ORDERED, type Strength, UNORDERED } from "../most/strength.ts";
import { type Cell, cellAt, exactly, type Heading, joinCells, type Table } from "../most/table.ts";
import { isProgramOrder, type Subject } from "./subject.ts";

export const THIS_LOAD = "this.ld";
export const THIS_STORE = "this.st";
export const THIS_FAILED = "this.fail";

/** The tables that the subject itself brings. What an access orders is written in its model's program order. */
function writtenTables(subject: Subject): Table[] {
  const { model, before, access, after, dependency } = subject;
  const own = [...before, ...after, ...(dependency ? [dependency] : [])].map(({ table }) => table);
  return access || isProgramOrder(subject) ? [model.ppo, ...own] : own;
}

export function kindsNamedBy(...subjects: readonly Subject[]): Set<string> {
  const headings = subjects.flatMap(writtenTables).flatMap(({ rows, columns }) => [...rows, ...columns]);
  return new Set(headings.map(({ kind }) => kind));
}

/** What holds across the subject's fences or along its dependency, program order included, for some kinds. */
function across(subject: Subject, kinds: ReadonlySet<string>): Table {
  const written = writtenTables(subject).reduce(join);
  const { ppo } = subject.model;
  const isWanted = ({ kind }: Heading): boolean => kinds.has(kind);
  const { rows, columns } = commonLayout(written, ppo);
  const joined = join(written, refine(ppo, { rows: rows.filter(isWanted), columns: columns.filter(isWanted) }));
  // Where that adds nothing, the table keeps its author's layout.
  return compareTables(joined, written).relation === "equal" ? written : joined;
}

function partsOf({ read, write, failed }: Access): Map<string, string> {
  const parts = Object.entries({ [THIS_LOAD]: read, [THIS_STORE]: write, [THIS_FAILED]: failed });
  return new Map(parts.filter((part): part is [string, string] => part[1] !== undefined));
}

function aroundAccess(subject: Subject, access: Access, base: Table): Table {
  const { ppo } = subject.model;
  const [into, outOf] = [subject.before, subject.after].map((fences) =>
    [ppo, ...fences.map(({ table }) => table)].reduce(join),
  );
  const parts = partsOf(access);
  const kinds = new Map(base.kinds);
  for (const part of parts.keys()) kinds.set(part, [part === THIS_STORE ? STORE : LOAD]);

  /** An access that is ordered on both sides orders its neighbours, if it does so whether it succeeds or fails. */
  const through = (row: Heading, column: Heading): Strength => {
    const byWayOf = (kind: string): Strength => {
      const first = cellAt(into, row, { kind, address: "different" }).least;
      const second = cellAt(outOf, { kind }, { ...column, address: "different" }).least;
      if (!(first & second & ATOMIC_TO_OTHERS)) return UNORDERED;
      return areStores(kinds, row.kind, column.kind) ? first & second : ORDERED;
    };
    const succeeding = [access.read, access.write].reduce(
      (all, kind) => all | (kind ? byWayOf(kind) : UNORDERED),
      UNORDERED,
    );
    return row.cumulative || column.cumulative
      ? UNORDERED
      : succeeding & (access.failed ? byWayOf(access.failed) : ORDERED);
  };
  const cell = (row: Heading, column: Heading): Cell => {
    const [earlier, later] = [parts.get(row.kind), parts.get(column.kind)];
    if (!earlier && !later) return joinCells(cellAt(base, row, column), exactly(through(row, column)));
    const table = earlier && later ? base : earlier ? outOf : into;
    return cellAt(table, { ...row, kind: earlier ?? row.kind }, { ...column, kind: later ?? column.kind });
  };
  const rows = [...base.rows, ...[...parts.keys()].map((kind) => ({ kind }))];
  const columns = [
    ...base.columns,
    ...[...parts.keys()].flatMap((kind): Heading[] => [
      { kind, address: "same" },
      { kind, address: "different" },
    ]),
  ];
  return { ...base, kinds, rows, columns, cells: rows.map((row) => columns.map((column) => cell(row, column))) };
}

export function orderingsOf(subject: Subject, kinds: ReadonlySet<string> = kindsNamedBy(subject)): Table {
  const base = across(subject, kinds);
  return subject.access ? aroundAccess(subject, subject.access, base) : base;
}

/** What the subject would give with no fence, and with its access in the plain form. */
export function programOrderOf(subject: Subject, kinds: ReadonlySet<string>): Table {
  const { access } = subject;
  const plain = access && {
    ...access,
    read: access.read && LOAD,
    write: access.write && STORE,
    failed: access.failed && LOAD,
  };
  return orderingsOf({ ...subject, before: [], after: [], dependency: undefined, access: plain }, kinds);
}

/** A load and a store have no part in common. So that they can be compared, each gets the other's, ordered with nothing. */
export function withBothParts(table: Table): Table {
  const [part, plain] = table.kinds.has(THIS_LOAD) ? [THIS_STORE, STORE] : [THIS_LOAD, LOAD];
  const columns = [...table.columns, { kind: part }];
  const nothing = exactly(UNORDERED);
  return {
    ...table,
    kinds: new Map([...table.kinds, [part, [plain]]]),
    rows: [...table.rows, { kind: part }],
    columns,
    cells: [...table.cells.map((cells) => [...cells, nothing]), columns.map(() => nothing)],
  };
}
