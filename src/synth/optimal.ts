import type { Model } from "../model/model.ts";
import { getProfile, probabilities } from "./costs.ts";
import type { Draft } from "./draft.ts";
import { type Ledger, openLedger } from "./ledger.ts";
import { cheapest, solveLongRun } from "./long-run.ts";
import { explore, type Machine, minimise } from "./machine.ts";
import type { ShimOptions } from "./options.ts";
import type { Pending } from "./shim.ts";

/** Past this many states the coarse ledger takes over: sooner where there are choices to weigh in them. */
const EXACT_STATES = { withChoices: 256, without: 2048 };

function isTooLarge(ledger: Ledger): boolean {
  const reached = new Set([ledger.start, ledger.unknown]);
  let limit = EXACT_STATES.without;
  for (const debts of reached) {
    for (const input of ledger.inputs) {
      const moves = ledger.moves(debts, input);
      if (moves.length > 1) limit = EXACT_STATES.withChoices;
      for (const { next } of moves) reached.add(next);
    }
    if (reached.size > limit) return true;
  }
  return false;
}

/** The machine, before minimisation, that takes the move of least long-run cost in every state of the ledger. */
export function cheapestMachine(
  upstream: Model,
  downstream: Model,
  options: ShimOptions,
): Pick<Draft, "pair"> & { machine: Machine; roots: number[]; pendingIn(state: number): Pending[] } {
  const exact = openLedger(upstream, downstream, options);
  const ledger = isTooLarge(exact) ? openLedger(upstream, downstream, options, "coarse") : exact;
  const { states, steps, roots } = explore([ledger.start, ledger.unknown], (debts) =>
    ledger.inputs.flatMap((name, input) => ledger.moves(debts, name).map((move) => ({ ...move, input }))),
  );
  const choices = steps.map((moves) => ledger.inputs.map((_, input) => moves.filter((move) => move.input === input)));
  const { bias } = solveLongRun(choices, probabilities(getProfile(options.costs), ledger.inputs));
  return {
    pair: ledger.pair,
    machine: choices.map((row) => row.map((moves) => cheapest(moves, bias))),
    roots,
    pendingIn: (state) => ledger.pending(states[state]),
  };
}

export function optimalDraft(upstream: Model, downstream: Model, options: ShimOptions): Draft {
  const { pair, pendingIn, ...full } = cheapestMachine(upstream, downstream, options);
  const { machine, members, roots } = minimise(full.machine, full.roots);
  return { pair, machine, unknown: roots[1], resume: [], pending: members.map((states) => states.map(pendingIn)) };
}
