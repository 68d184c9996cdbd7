import { columnName, rowName } from "../most/grid.ts";
import { areStores, LOAD, STORE } from "../most/kinds.ts";
import { ATOMIC_TO_ALL, MULTI_COPY, ORDERED, type Strength, strengthName } from "../most/strength.ts";
import { ADDRESSES, cellAt, type Heading, type Table } from "../most/table.ts";
import { eventsOf, type Lowered, type Pair } from "./pair.ts";
import { keptDependency } from "./requirements.ts";
import type { Pending } from "./shim.ts";

/** A strength for each cell of a pair's frame, a hexadecimal digit each, so that `|` is join and `&` keeps cells. */
export type Orderings = bigint;

/** A row or column of the frame: its heading in each model, and its event unless it is cumulative. */
interface Line {
  readonly up: Heading;
  readonly down: Heading;
  readonly event?: Lowered;
}

export interface FrameCell {
  readonly row: Line;
  readonly column: Line;
}

/** The one layout to which Algorithm 1 refines both models' tables. */
export function frameOf(pair: Pair): FrameCell[] {
  const cumulative = [LOAD, STORE].map((kind) => ({
    up: { kind, cumulative: true },
    down: { kind, cumulative: true },
  }));
  const events = eventsOf(pair);
  const rows: Line[] = events.map((event) => ({ up: { kind: event.kind }, down: { kind: event.as }, event }));
  const columns: Line[] = events.flatMap((event) =>
    ADDRESSES.map((address) => ({ up: { kind: event.kind, address }, down: { kind: event.as, address }, event })),
  );
  return [...rows, ...cumulative].flatMap((row) => [...columns, ...cumulative].map((column) => ({ row, column })));
}

export function isCumulative({ row, column }: FrameCell): boolean {
  return !row.event || !column.event;
}

export function tabulate(frame: readonly FrameCell[], strengthOf: (cell: FrameCell) => Strength): Orderings {
  return BigInt(`0x${frame.map((cell) => strengthOf(cell).toString(16)).join("")}`);
}

export function strengthsOf(frame: readonly FrameCell[], orderings: Orderings): Strength[] {
  return Array.from(orderings.toString(16).padStart(frame.length, "0"), (digit) => Number.parseInt(digit, 16));
}

export function required(frame: readonly FrameCell[], table: Table): Orderings {
  return tabulate(frame, (cell) => {
    const { most } = cellAt(table, cell.row.up, cell.column.up);
    // Whether a core may read its own store early is no matter for a cell about other cores.
    return isCumulative(cell) ? most & ~ATOMIC_TO_ALL : most;
  });
}

export function provided(frame: readonly FrameCell[], table: Table): Orderings {
  return tabulate(frame, ({ row, column }) => cellAt(table, row.down, column.down).least);
}

const lowestBits = new WeakMap<readonly FrameCell[], bigint>();

/** The paper's subtraction: a cell stays whole unless it is fully enforced. */
export function minus(frame: readonly FrameCell[], a: Orderings, b: Orderings): Orderings {
  const ones = lowestBits.get(frame) ?? BigInt(`0x${"1".repeat(frame.length)}`);
  lowestBits.set(frame, ones);
  const gap = a & ~b;
  return a & (((gap | (gap >> 1n) | (gap >> 2n) | (gap >> 3n)) & ones) * 15n);
}

export function enforces(a: Orderings, b: Orderings): boolean {
  return (a | b) === a;
}

/** KeepRow and KeepColumn, as a table that is full in the lines of some events and empty elsewhere. */
export function lines(frame: readonly FrameCell[], axis: keyof FrameCell, events: readonly Lowered[]): Orderings {
  const isKept = (line: Lowered | undefined): boolean =>
    events.some(({ kind, writes, as }) => line?.kind === kind && line.writes === writes && line.as === as);
  return tabulate(frame, (cell) => (isKept(cell[axis].event) ? ORDERED : 0));
}

/**
 * A function that moves each row into the first that none of `tables` tells from it. That changes no decision, and keeps
 * states from multiplying by the kinds of access.
 */
export function rowMerger(
  frame: readonly FrameCell[],
  tables: readonly Orderings[],
): (orderings: Orderings) => Orderings {
  const width = frame.findIndex(({ row }) => row !== frame[0].row);
  const shifts = Array.from({ length: frame.length / width }, (_, row) =>
    BigInt(4 * (frame.length - (row + 1) * width)),
  );
  const rowOf = (orderings: Orderings, row: number): Orderings => BigInt.asUintN(4 * width, orderings >> shifts[row]);
  const homes = shifts.map((_, row) =>
    shifts.findIndex(
      (_, other) =>
        frame[other * width].row.event?.writes === frame[row * width].row.event?.writes &&
        tables.every((table) => rowOf(table, other) === rowOf(table, row)),
    ),
  );
  return (orderings) => homes.reduce((merged, home, row) => merged | (rowOf(orderings, row) << shifts[home]), 0n);
}

/** Upstream's program order, and what its dependencies give beyond downstream's: a shim cannot see those. */
export function alwaysRequired(frame: readonly FrameCell[], pair: Pair, downstreamPpo: Orderings): Orderings {
  return pair.upstream.dependencies.reduce(
    (all, { name, table }) =>
      all | minus(frame, required(frame, table), provided(frame, keptDependency(pair, name)) | downstreamPpo),
    required(frame, pair.upstream.ppo),
  );
}

export function cellNames(frame: readonly FrameCell[], orderings: Orderings): string[] {
  const strengths = strengthsOf(frame, orderings);
  const names = frame
    .filter((_, cell) => strengths[cell])
    .map(({ row, column }) => `${rowName(row.up)} -> ${columnName(column.up)}`);
  return [...new Set(names)];
}

export function pendingOf(frame: readonly FrameCell[], { upstream }: Pair, orderings: Orderings): Pending[] {
  const strengths = strengthsOf(frame, orderings);
  return frame.flatMap(({ row: { event: from }, column: { event: to } }, cell): Pending[] => {
    if (!from || !to || !strengths[cell]) return [];
    const betweenStores = areStores(upstream.kinds, from.kind, to.kind);
    const strength = strengths[cell] === MULTI_COPY && !betweenStores ? ORDERED : strengths[cell];
    return [
      { from: from.writes ? "st" : "ld", to: to.kind, level: strengthName(strength, betweenStores).toLowerCase() },
    ];
  });
}
