import { LimitError } from "../text/errors.ts";
import { type History, initialValue, type Operation } from "./history.ts";
import { checksValue, type HistoryModel, type View } from "./model.ts";
import { findHistoryModel } from "./models.ts";
import { load } from "./relations.ts";
import { demandsOf, type Problem, search } from "./search.ts";

export const DEFAULT_MAX_STEPS = 200_000_000;

export interface HistoryOptions {
  /** Whether critical sections on one lock exclude each other, as they do unless this says otherwise. */
  readonly locks?: "exclusive" | "overlapping";
  /** The search throws a `LimitError` after this many steps. */
  readonly maxSteps?: number;
}

interface Judged {
  readonly model: string;
  readonly notes: readonly string[];
}

/** A view is named after its processor or its location, or is `all`. */
export type HistoryVerdict = Judged &
  (
    | {
        readonly valid: true;
        readonly views: readonly { readonly name: string; readonly order: readonly Operation[] }[];
      }
    | { readonly valid: false; readonly reason: string; readonly withoutView: readonly string[] }
    | { readonly valid: null; readonly reason: string }
  );

function nameOf(view: View): string {
  return view.processor ?? view.location ?? "all";
}

function problemOf(history: History, model: HistoryModel, options: HistoryOptions): Problem {
  const { locks = "exclusive", maxSteps = DEFAULT_MAX_STEPS } = options;
  let spent = 0;
  const spend = (steps: number): void => {
    spent += steps;
    if (spent <= maxSteps) return;
    throw new LimitError(`the search under ${model.name} stopped at its limit of ${maxSteps} steps`, {
      file: history.file,
    });
  };
  return { history, model, spend, views: demandsOf(history, model, spend), exclusiveLocks: locks === "exclusive" };
}

function unwrittenRead(history: History, reads: readonly Operation[]): Operation | undefined {
  return reads.find(
    ({ id, location, read }) =>
      read !== initialValue(history, location) &&
      !history.operations.some((op) => op.id !== id && op.location === location && op.written === read),
  );
}

function explain(problem: Problem): { reason: string; withoutView: string[] } {
  const { history, model, views } = problem;
  const lacking =
    views.length === 1 ? views : views.filter((view) => !search({ ...problem, views: [view] }, () => true));
  const withoutView = lacking.map(({ view }) => nameOf(view));
  const reads = lacking.flatMap(({ view, held }) => held.filter((op) => checksValue(view, op)));
  const stray = unwrittenRead(history, reads);
  if (stray) return { withoutView, reason: `${stray.text} in ${stray.processor} returns a value that no write gave` };
  if (history.operations.some(({ kind }) => kind === "lock" || kind === "barrier") && !search(problem, () => false)) {
    return { withoutView, reason: "its locks and barriers cannot all have been passed" };
  }
  if (model.views === "one") return { withoutView, reason: "no one order of all operations is legal" };
  if (lacking.length === 0) return { withoutView, reason: "each view exists alone, but they cannot agree" };
  const subject = model.views === "per-location" ? "location " : "";
  return { withoutView, reason: `no legal view for ${subject}${withoutView.join(", ")}` };
}

/** Judges a history under a model, given by name or declared by the caller. `valid` is null if the model cannot judge it. */
export function checkHistory(
  history: History,
  which: string | HistoryModel,
  options: HistoryOptions = {},
): HistoryVerdict {
  const model = typeof which === "string" ? findHistoryModel(which) : which;
  const notes = model.notes?.(history) ?? [];
  const refusal = model.cannotJudge?.(history);
  if (refusal !== undefined) return { model: model.name, valid: null, reason: refusal, notes };
  const problem = problemOf(history, model, options);
  const orders = search(problem, () => true);
  if (!orders) return { model: model.name, valid: false, ...explain(problem), notes };
  const views = problem.views.map(({ view }, index) => ({
    name: nameOf(view),
    // Another processor's read only passes order along, and would look illegal where it stands.
    order: orders[index].filter((op) => !load(op, view) || checksValue(view, op)),
  }));
  return { model: model.name, valid: true, views, notes };
}
