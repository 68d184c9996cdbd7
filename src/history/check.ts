import { LimitError } from "../text/errors.ts";
import { decider } from "./decide.ts";
import { alreadyHolds, type History, type HistoryOperation, initialValue } from "./history.ts";
import { checksValue, type HistoryModel, type View, viewsOf } from "./model.ts";
import { findHistoryModel } from "./models.ts";
import type { HistoryOptions, Problem } from "./problem.ts";
import { load } from "./relations.ts";
import { search } from "./search.ts";

interface Judged {
  readonly model: string;
  readonly notes: readonly string[];
}

/** A view is named after its processor or its location, or is `all`. */
export type HistoryVerdict = Judged &
  (
    | {
        readonly valid: true;
        readonly views: readonly { readonly name: string; readonly order: readonly HistoryOperation[] }[];
      }
    | { readonly valid: false; readonly reason: string; readonly withoutView: readonly string[] }
    | { readonly valid: null; readonly reason: string }
  );

interface Explanation {
  readonly reason: string;
  readonly withoutView: readonly string[];
}

function nameOf(view: View): string {
  return view.processor ?? view.location ?? "all";
}

function unwrittenRead(history: History, reads: readonly HistoryOperation[]): HistoryOperation | undefined {
  return reads.find(
    ({ id, location, read }) =>
      read !== initialValue(history, location) &&
      !history.operations.some((op) => op.id !== id && op.location === location && op.written === read),
  );
}

/** Such a release ends no critical section, and may be a misspelt lock. */
function strayReleases(history: History): string[] {
  const strays = history.operations.filter((op) => op.lock !== undefined && op.release && !alreadyHolds(history, op));
  return [...new Set(strays.map(({ processor, lock }) => `${processor} releases ${lock} without holding it`))];
}

function diagnose(problem: Problem): Explanation {
  const { history, model, views } = problem;
  const lacking = views.length === 1 ? views : views.filter((view) => !search({ ...problem, views: [view] }));
  const withoutView = lacking.map(({ view }) => nameOf(view));
  const reads = lacking.flatMap(({ checked }) => checked);
  const stray = unwrittenRead(history, reads);
  if (stray) return { withoutView, reason: `${stray.text} in ${stray.processor} returns a value that no write gave` };
  const waits = history.operations.some(({ kind }) => kind === "lock" || kind === "barrier");
  if (waits && !search({ ...problem, views: views.map((view) => ({ ...view, checked: [] })) })) {
    return { withoutView, reason: "its locks and barriers cannot all have been passed" };
  }
  if (model.views === "one") return { withoutView, reason: "no one order of all operations is legal" };
  if (lacking.length === 0) return { withoutView, reason: "each view exists alone, but they cannot agree" };
  const subject = model.views === "per-location" ? "location " : "";
  return { withoutView, reason: `no legal view for ${subject}${withoutView.join(", ")}` };
}

/** The verdict stands even if looking for its cause runs into the limit. */
function explain(problem: Problem, model: HistoryModel): Explanation {
  if (problem.model !== model) return { reason: `even ${problem.model.name} forbids it`, withoutView: [] };
  try {
    return diagnose(problem);
  } catch (error) {
    if (error instanceof LimitError) return { reason: "no legal views exist", withoutView: [] };
    throw error;
  }
}

/** Judges one history under model after model. Later verdicts reuse the searches of earlier ones. */
export function historyJudge(history: History, options: HistoryOptions): (model: HistoryModel) => HistoryVerdict {
  const decide = decider(history, options);
  const strays = options.locks === "overlapping" ? [] : strayReleases(history);
  return (model) => {
    const notes = [...(model.notes?.(history) ?? []), ...strays];
    const refusal = model.cannotJudge?.(history);
    if (refusal !== undefined) return { model: model.name, valid: null, reason: refusal, notes };
    const decision = decide(model);
    if ("refuted" in decision) return { model: model.name, valid: false, ...explain(decision.refuted, model), notes };
    const views = viewsOf(history, model).map((view, index) => ({
      name: nameOf(view),
      // Another processor's read only passes order along, and would look illegal where it stands.
      order: decision.witness[index].filter((op) => !load(op, view) || checksValue(view, op)),
    }));
    return { model: model.name, valid: true, views, notes };
  };
}

/** Judges a history under a model, given by name or declared by the caller. `valid` is null if the model cannot judge it. */
export function checkHistory(
  history: History,
  which: string | HistoryModel,
  options: HistoryOptions = {},
): HistoryVerdict {
  return historyJudge(history, options)(typeof which === "string" ? findHistoryModel(which) : which);
}
