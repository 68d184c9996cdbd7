import { alignColumns } from "../text/columns.ts";
import type { HistoryVerdict } from "./check.ts";
import type { History } from "./history.ts";

function word({ valid }: HistoryVerdict): string {
  if (valid === null) return "not judged";
  return valid ? "valid" : "invalid";
}

/** One verdict with its witness orders. Operations that are not the viewer's own carry their processor's name. */
export function verdictLines(verdict: HistoryVerdict, perProcessor: boolean): string[] {
  const notes = verdict.notes.map((note) => `note: ${note}`);
  const heading = `${word(verdict)} under ${verdict.model}`;
  if (!verdict.valid) return [`${heading}: ${verdict.reason}`, ...notes];
  const views = verdict.views.map(({ name, order }) => [
    `  ${name}:`,
    order.map(({ processor, text }) => (perProcessor && processor === name ? text : `${processor}:${text}`)).join(" "),
  ]);
  return [heading, ...alignColumns(views, " "), ...notes];
}

export function summaryLines(verdicts: readonly HistoryVerdict[]): string[] {
  const rows = verdicts.map((verdict) => [verdict.model, word(verdict), verdict.valid ? "" : verdict.reason]);
  const notes = verdicts.flatMap(({ model, notes }) => notes.map((note) => `note on ${model}: ${note}`));
  return [...alignColumns(rows), ...notes];
}

/** A verdict for JSON. `index` counts a processor's operations from 0, and tells equal ones apart. */
export function verdictData(history: History, verdict: HistoryVerdict): object {
  if (!verdict.valid) return verdict;
  const firstIds = new Map(history.operations.toReversed().map(({ processor, id }) => [processor, id]));
  const views = verdict.views.map(({ name, order }) => ({
    name,
    order: order.map(({ processor, id, text }) => ({
      processor,
      index: id - (firstIds.get(processor) ?? 0),
      operation: text,
    })),
  }));
  return { ...verdict, views };
}
