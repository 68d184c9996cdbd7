/** Which built-in models allow all that another does, so that one verdict can settle another. */
import type { History, HistoryOperation } from "./history.ts";
import { type HistoryModel, heldBy, viewsOf } from "./model.ts";
import { historyModels } from "./models.ts";
import { sync } from "./relations.ts";

/** Along each chain, the views that satisfy one model satisfy the next, less the operations that it does not hold. */
const CHAINS = [
  "atomic sc causal pram slow",
  "sc pc pram",
  "sc ibm370 tso pso",
  "ibm370 dash",
  "ibm370 naeem-pso pso",
  "ibm370 itanium itanium-nodep",
  "naeem-pso naeem-rc",
  "sc naeem-wc naeem-rc prc cache",
  "atomic wo rc rcpc lrc entry",
  "lrc scope",
];
/** The weaker model follows the times of synchronisation, which the stronger one ignores. */
const UNTIMED_CHAINS = ["sc wo"];

/** The models whose witnesses serve for `model` on this history, strongest first. A caller's own model has none. */
export function strongerThan(model: HistoryModel, history: History): HistoryModel[] {
  if (!historyModels.includes(model)) return [];
  const isTimed = history.operations.some((op) => op.time && sync(op, { history }));
  const chains = [...CHAINS, ...(isTimed ? [] : UNTIMED_CHAINS)].map((chain) => chain.split(" "));
  const reached = new Set([model.name]);
  for (const name of reached) {
    for (const chain of chains) if (chain.indexOf(name) > 0) reached.add(chain[chain.indexOf(name) - 1]);
  }
  return historyModels.filter((other) => other !== model && reached.has(other.name) && !other.cannotJudge?.(history));
}

/** A stronger model's witness as one for `model`. It has one view, or one for each processor as `model` then has. */
export function restrictWitness(
  witness: readonly (readonly HistoryOperation[])[],
  model: HistoryModel,
  history: History,
): HistoryOperation[][] {
  return viewsOf(history, model).map((view, index) => {
    const held = new Set(heldBy(view, model));
    return witness[witness.length === 1 ? 0 : index].filter((op) => held.has(op));
  });
}
