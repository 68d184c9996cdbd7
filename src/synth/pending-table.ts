import { columnName, rowName } from "../most/grid.ts";
import { areStores, LOAD, STORE } from "../most/kinds.ts";
import { ATOMIC_TO_ALL, implies, MULTI_COPY, ORDERED, type Strength, strengthName } from "../most/strength.ts";
import { ADDRESSES, cellAt, type Heading, type Table } from "../most/table.ts";
import { eventKey, eventsOf, type Lowered, type Pair } from "./pair.ts";
import { keptDependency } from "./requirements.ts";
import type { Pending } from "./shim.ts";

/** A strength for each cell of a pair's frame. */
export type Orderings = readonly Strength[];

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

export function required(frame: readonly FrameCell[], table: Table): Orderings {
  return frame.map((cell) => {
    const { most } = cellAt(table, cell.row.up, cell.column.up);
    // Whether a core may read its own store early is no matter for a cell about other cores.
    return isCumulative(cell) ? most & ~ATOMIC_TO_ALL : most;
  });
}

export function provided(frame: readonly FrameCell[], table: Table): Orderings {
  return frame.map(({ row, column }) => cellAt(table, row.down, column.down).least);
}

export function joined(a: Orderings, b: Orderings): Orderings {
  return a.map((strength, cell) => strength | b[cell]);
}

/** The paper's subtraction: a cell stays whole unless it is fully enforced. */
export function minus(a: Orderings, b: Orderings): Orderings {
  return a.map((strength, cell) => (implies(b[cell], strength) ? 0 : strength));
}

export function enforces(a: Orderings, b: Orderings): boolean {
  return a.every((strength, cell) => implies(strength, b[cell]));
}

/** KeepRow and KeepColumn, as a table that is full in the lines of some events and empty elsewhere. */
export function lines(frame: readonly FrameCell[], axis: keyof FrameCell, events: readonly Lowered[]): Orderings {
  const keys = events.map(eventKey);
  return frame.map(({ [axis]: { event } }) => (event && keys.includes(eventKey(event)) ? ORDERED : 0));
}

export function keep(orderings: Orderings, mask: Orderings): Orderings {
  return orderings.map((strength, cell) => strength & mask[cell]);
}

/** Upstream's program order, and what its dependencies give beyond downstream's: a shim cannot see those. */
export function alwaysRequired(frame: readonly FrameCell[], pair: Pair, downstreamPpo: Orderings): Orderings {
  const beyondDownstream = pair.upstream.dependencies.map(({ name, table }) =>
    minus(required(frame, table), joined(provided(frame, keptDependency(pair, name)), downstreamPpo)),
  );
  return beyondDownstream.reduce(joined, required(frame, pair.upstream.ppo));
}

export function cellNames(frame: readonly FrameCell[], orderings: Orderings): string[] {
  const names = frame
    .filter((_, cell) => orderings[cell])
    .map(({ row, column }) => `${rowName(row.up)} -> ${columnName(column.up)}`);
  return [...new Set(names)];
}

export function pendingOf(frame: readonly FrameCell[], { upstream }: Pair, orderings: Orderings): Pending[] {
  return frame.flatMap(({ row: { event: from }, column: { event: to } }, cell): Pending[] => {
    if (!from || !to || !orderings[cell]) return [];
    const betweenStores = areStores(upstream.kinds, from.kind, to.kind);
    const strength = orderings[cell] === MULTI_COPY && !betweenStores ? ORDERED : orderings[cell];
    return [
      { from: from.writes ? "st" : "ld", to: to.kind, level: strengthName(strength, betweenStores).toLowerCase() },
    ];
  });
}
