import { cached } from "../../text/cached.ts";
import type { MoveTable, PlacerTables } from "./tables.ts";
import type { PlacerView } from "./view.ts";

/** Costs are 16-bit, and scaled so that the dearest move costs `move`. The C code adds up to three times `never`. */
export const COSTS = { move: 400, dearest: 2047, never: 8192 };

/** Of outputs, by their codes. */
interface NumberedSequence {
  readonly number: number;
  readonly fences: readonly number[];
  /** One past the last output where there is none. */
  readonly access: number;
  readonly text: string;
}

/** A table of moves, and the operations that share it. */
interface Row {
  readonly number: number;
  readonly names: Set<string>;
  /** The state after a transfer. */
  readonly after: number;
  readonly moves: readonly (readonly number[])[];
  readonly costs: readonly (readonly number[])[];
}

/** Numbers the distinct sequences and the distinct tables of moves. `names` are those of the operations. */
export function numberMoves(
  { states, tail, noFence, modes }: PlacerTables,
  outputs: PlacerView["outputs"],
  names: readonly string[],
): { sequences: NumberedSequence[]; rows: Row[]; rowsOfOperations: number[][] } {
  const all = [tail, ...modes.flatMap(({ operations }) => operations.map(({ moves }) => moves))].flat(2);
  const dearest = all.reduce((most, move) => Math.max(most, move?.cost ?? 0), 0);
  const scaled = (cost: number): number => (cost > 0 ? Math.max(1, Math.round((cost / dearest) * COSTS.move)) : 0);

  const sequences = new Map<string, NumberedSequence>();
  const sequenceOf = (emit: readonly string[], hasForm: boolean): number => {
    const members = emit
      .flatMap((name) => outputs.filter((output) => output.name === name))
      .filter(({ isFence }) => isFence || hasForm);
    return cached(sequences, members.map(({ code }) => code).join(), () => ({
      number: sequences.size,
      fences: members.filter(({ isFence }) => isFence).map(({ code }) => code),
      access: members.find(({ isAccess }) => isAccess)?.code ?? outputs.length,
      text: members.map(({ text }) => text).join("; ") || "nothing",
    })).number;
  };
  sequenceOf([], false);

  const rows = new Map<string, Row>();
  const rowOf = (name: string, table: MoveTable, hasForm: boolean, after = 0): number => {
    const moves = table.map((row) => row.map((move) => sequenceOf(move?.emit ?? [], hasForm)));
    const costs = table.map((row) => row.map((move) => (move ? scaled(move.cost) : COSTS.never)));
    // The C code tells a tail from no fence by the row's number, even where the two are alike.
    const key = JSON.stringify([table === tail, moves, costs, after]);
    const row = cached(rows, key, () => ({ number: rows.size, names: new Set<string>(), after, moves, costs }));
    row.names.add(name);
    return row.number;
  };
  rowOf("a tail", tail, false);
  rowOf("no fence", noFence, false);
  const rowsOfOperations = modes.map(({ operations }) =>
    operations.map(({ operation, moves, after = states[0] }, code) =>
      rowOf(names[code], moves, typeof operation === "string", states.indexOf(after)),
    ),
  );
  return { sequences: [...sequences.values()], rows: [...rows.values()], rowsOfOperations };
}
