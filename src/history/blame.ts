import { LimitError } from "../text/errors.ts";
import type { History, HistoryOperation } from "./history.ts";
import type { HistoryModel } from "./model.ts";
import { type HistoryOptions, problemOf } from "./problem.ts";
import { search } from "./search.ts";

const MOST_STEPS = 10_000_000;

/**
 * Reads of an invalid history that cannot all be legal, though they can once any one of them is left out.
 * This only adds to a verdict, so it gives none where finding them takes long.
 */
export function conflictingReads(history: History, model: HistoryModel, options: HistoryOptions): HistoryOperation[] {
  try {
    const problem = problemOf(history, model, { ...options, maxSteps: MOST_STEPS });
    const kept = new Set(history.operations.filter(({ read }) => read !== undefined));
    // Most reads are innocent, so they are dropped in halves.
    const drop = (reads: readonly HistoryOperation[]): void => {
      for (const read of reads) kept.delete(read);
      const views = problem.views.map((view) => ({ ...view, checked: view.checked.filter((op) => kept.has(op)) }));
      if (!search({ ...problem, views })) return;
      for (const read of reads) kept.add(read);
      if (reads.length <= 1) return;
      drop(reads.slice(reads.length >> 1));
      drop(reads.slice(0, reads.length >> 1));
    };
    drop([...kept]);
    return history.operations.filter((op) => kept.has(op));
  } catch (error) {
    if (error instanceof LimitError) return [];
    throw error;
  }
}
