import { alignColumns } from "../text/columns.ts";
import type { HistoryVerdict } from "./check.ts";
import type { History, HistoryOperation } from "./history.ts";

/** An operation for JSON. `index` counts its processor's operations from 0, and tells equal ones apart. */
interface Reference {
  readonly processor: string;
  readonly index: number;
  readonly operation: string;
}

function reference({ operations }: History, { processor, id, text }: HistoryOperation): Reference {
  return { processor, index: id - operations.findIndex((op) => op.processor === processor), operation: text };
}

function word({ valid }: HistoryVerdict): string {
  if (valid === null) return "not judged";
  return valid ? "valid" : "invalid";
}

/** Operations that are not the viewer's own carry their processor's name. */
function witnessLines(views: Extract<HistoryVerdict, { valid: true }>["views"]): string[] {
  const spell = (viewer: string, { processor, text }: HistoryOperation): string =>
    processor === viewer ? text : `${processor}:${text}`;
  return alignColumns(
    views.map(({ name, order }) => [`  ${name}:`, order.map((op) => spell(name, op)).join(" ")]),
    " ",
  );
}

function conflictLines(history: History, reads: readonly HistoryOperation[]): string[] {
  if (reads.length === 0) return [];
  const rows = reads.map((op) => [`  ${op.processor}:${op.text}`, `operation ${reference(history, op).index + 1}`]);
  return [
    reads.length === 1 ? "this read cannot be legal:" : "these reads cannot all be legal:",
    ...alignColumns(rows),
  ];
}

export function verdictLines(
  history: History,
  verdict: HistoryVerdict,
  conflict: readonly HistoryOperation[],
): string[] {
  const heading = `${word(verdict)} under ${verdict.model}`;
  const body = verdict.valid
    ? [heading, ...witnessLines(verdict.views)]
    : [`${heading}: ${verdict.reason}`, ...conflictLines(history, conflict)];
  return [...body, ...verdict.notes.map((note) => `note: ${note}`)];
}

export function summaryLines(verdicts: readonly HistoryVerdict[]): string[] {
  const rows = verdicts.map((verdict) => [verdict.model, word(verdict), verdict.valid ? "" : verdict.reason]);
  const notes = [...new Set(verdicts.flatMap(({ notes }) => notes))].map((note) => {
    const models = verdicts.filter(({ notes }) => notes.includes(note)).map(({ model }) => model);
    return `note${models.length < verdicts.length ? ` on ${models.join(", ")}` : ""}: ${note}`;
  });
  return [...alignColumns(rows), ...notes];
}

export function verdictData(
  history: History,
  verdict: HistoryVerdict,
  conflict: readonly HistoryOperation[] = [],
): object {
  const refer = (operations: readonly HistoryOperation[]): Reference[] =>
    operations.map((op) => reference(history, op));
  if (!verdict.valid) return conflict.length > 0 ? { ...verdict, conflictingReads: refer(conflict) } : verdict;
  return { ...verdict, views: verdict.views.map(({ name, order }) => ({ name, order: refer(order) })) };
}
