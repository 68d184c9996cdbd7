import { LimitError } from "../text/errors.ts";
import type { History, HistoryOperation } from "./history.ts";
import type { HistoryModel } from "./model.ts";
import { historyModels } from "./models.ts";
import { type HistoryOptions, type Problem, problemOf } from "./problem.ts";
import { search } from "./search.ts";
import { restrictWitness, strongerThan } from "./strength.ts";

/** From this many operations, setting up a search costs more than most searches do. */
const LONG_HISTORY = 100;

/** An order for each view, or a problem that has none: the model's own, or a weaker model's. */
export type Decision = { readonly witness: HistoryOperation[][] } | { readonly refuted: Problem };

/** Decides one history under any number of models, and searches under each at most once. */
export function decider(history: History, options: HistoryOptions): (model: HistoryModel) => Decision {
  const searched = new Map<HistoryModel, Decision | LimitError>();

  function searchUnder(model: HistoryModel): Decision | LimitError {
    let result = searched.get(model);
    if (result) return result;
    try {
      const problem = problemOf(history, model, options);
      const witness = search(problem);
      result = witness ? { witness } : { refuted: problem };
    } catch (error) {
      if (!(error instanceof LimitError)) throw error;
      result = error;
    }
    searched.set(model, result);
    return result;
  }

  function borrowWitness(model: HistoryModel, from: readonly HistoryModel[]): Decision | undefined {
    for (const stronger of from) {
      const result = searchUnder(stronger);
      if ("witness" in result) return { witness: restrictWitness(result.witness, model, history) };
    }
    return undefined;
  }

  function borrowRefutation(model: HistoryModel): Decision | undefined {
    for (const weaker of historyModels.filter((other) => strongerThan(other, history).includes(model))) {
      const result = searchUnder(weaker);
      if ("refuted" in result) return result;
    }
    return undefined;
  }

  return (model) => {
    const stronger = strongerThan(model, history);
    // One order of all operations is found sooner than several that have to agree.
    const quick = stronger.filter((other) => searched.has(other) || (other.views === "one" && model.views !== "one"));
    const result = (history.operations.length >= LONG_HISTORY && borrowWitness(model, quick)) || searchUnder(model);
    if (!(result instanceof LimitError)) return result;
    const borrowed = borrowWitness(model, stronger) ?? borrowRefutation(model);
    if (borrowed) return borrowed;
    throw result;
  };
}
