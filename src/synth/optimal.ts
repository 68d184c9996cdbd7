import type { Model } from "../model/model.ts";
import { getProfile, probabilities } from "./costs.ts";
import { cheapest, solveLongRun } from "./long-run.ts";
import { explore, type Machine, minimise } from "./machine.ts";
import type { ShimOptions } from "./options.ts";
import type { PolicyResult } from "./policy-result.ts";
import { type SearchSpace, searchSpace } from "./search-space.ts";
import type { Pending } from "./shim.ts";

/** Past this many states the coarse search space takes over: sooner where there are choices to weigh in them. */
const EXACT_STATES = { withChoices: 256, without: 2048 };

function isTooLarge(space: SearchSpace): boolean {
  const reached = new Set([space.start, space.unknown]);
  let limit = EXACT_STATES.without;
  for (const state of reached) {
    for (const input of space.inputs) {
      const moves = space.moves(state, input);
      if (moves.length > 1) limit = EXACT_STATES.withChoices;
      for (const { next } of moves) reached.add(next);
    }
    if (reached.size > limit) return true;
  }
  return false;
}

/** The machine, before minimisation, that takes the move of least long-run cost in every state of the search space. */
export function cheapestMachine(
  upstream: Model,
  downstream: Model,
  options: ShimOptions,
): Pick<PolicyResult, "pair"> & { machine: Machine; roots: number[]; pendingIn(state: number): Pending[] } {
  const exact = searchSpace(upstream, downstream, options);
  const space = isTooLarge(exact) ? searchSpace(upstream, downstream, options, "coarse") : exact;
  const { states, steps, roots } = explore([space.start, space.unknown], (state) =>
    space.inputs.flatMap((name, input) => space.moves(state, name).map((move) => ({ ...move, input }))),
  );
  const choices = steps.map((moves) => space.inputs.map((_, input) => moves.filter((move) => move.input === input)));
  const { bias } = solveLongRun(choices, probabilities(getProfile(options.costs), space.inputs));
  return {
    pair: space.pair,
    machine: choices.map((row) => row.map((moves) => cheapest(moves, bias))),
    roots,
    pendingIn: (state) => space.pending(states[state]),
  };
}

export function optimalPolicy(upstream: Model, downstream: Model, options: ShimOptions): PolicyResult {
  const { pair, pendingIn, ...full } = cheapestMachine(upstream, downstream, options);
  const { machine, members, roots } = minimise(full.machine, full.roots);
  return { pair, machine, unknown: roots[1], resume: [], pending: members.map((states) => states.map(pendingIn)) };
}
