import { PLAIN_KINDS, STORE } from "../most/kinds.ts";
import { implies } from "../most/strength.ts";
import { ADDRESSES, type Table } from "../most/table.ts";
import type { FenceSequence } from "./fence-sequences.ts";
import { providedGrade, requiredGrade } from "./grade.ts";
import type { Pair } from "./pair.ts";

/** Whether downstream fences state all that an upstream fence does, with no help from program order. */
function restates({ downstream }: Pair, table: Table, { emit }: FenceSequence): boolean {
  const events = [...PLAIN_KINDS.keys()].map((kind) => ({ kind, writes: kind === STORE }));
  const tables = downstream.fences.filter(({ name }) => emit.includes(name)).map((fence) => fence.table);
  return events.every((from) =>
    events.every((to) =>
      ADDRESSES.every((address) => {
        const grade = requiredGrade(table, from, to, address);
        return grade === 0 || tables.some((own) => implies(providedGrade(own, from.kind, to.kind, address), grade));
      }),
    ),
  );
}

/** Of the sequences that are enough for an upstream fence, those to emit in its place: a like fence, or else any fence. */
export function standIns(pair: Pair, table: Table, sufficient: readonly FenceSequence[]): readonly FenceSequence[] {
  const alike = sufficient.filter((sequence) => restates(pair, table, sequence));
  const visible = sufficient.filter(({ emit }) => emit.length > 0);
  return [alike, visible].find(({ length }) => length > 0) ?? sufficient;
}
