import type { Model } from "../model/model.ts";
import { LOAD } from "../most/kinds.ts";
import { MULTI_COPY, ORDERED } from "../most/strength.ts";
import type { Draft } from "./draft.ts";
import { explore, type Machine, minimise, recurrentStates } from "./machine.ts";
import { NoShimError } from "./no-shim.ts";
import type { ShimOptions } from "./options.ts";
import { type Pair, pairUp } from "./pair.ts";
import {
  alwaysRequired,
  cellNames,
  enforces,
  type FrameCell,
  frameOf,
  isCumulative,
  joined,
  keep,
  lines,
  minus,
  type Orderings,
  pendingOf,
  provided,
  required,
} from "./pending-table.ts";

interface Enforcer {
  readonly emit: readonly string[];
  readonly table: Orderings;
}

/** The paper's Algorithm 1 explored in full, before any state is removed. */
export interface Exploration {
  readonly pair: Pair;
  readonly frame: readonly FrameCell[];
  readonly states: readonly Orderings[];
  readonly machine: Machine;
  weakestSufficientFence(orderings: Orderings): Enforcer;
}

function size(orderings: Orderings): number {
  return orderings.reduce((sum, strength) => sum + strength, 0);
}

/**
 * The paper's special case. Single- and multi-copy atomicity differ only in whether a core reads its own store early,
 * so while a store is still owed to loads of its address, multi-copy order to the next store is enough.
 */
function specialCase(frame: readonly FrameCell[]): (state: Orderings, inserted: Orderings) => Orderings {
  const toOwnLoad = frame.map(({ row, column }) =>
    row.event?.writes && column.event?.writes
      ? frame.findIndex(
          (other) => other.row === row && other.column.up.kind === LOAD && other.column.up.address === "same",
        )
      : -1,
  );
  return (state, inserted) =>
    state.map((strength, cell) =>
      strength === ORDERED &&
      inserted[cell] === MULTI_COPY &&
      toOwnLoad[cell] >= 0 &&
      state[toOwnLoad[cell]] === ORDERED
        ? 0
        : strength,
    );
}

export function exploreAlgorithm1(upstream: Model, downstream: Model, options: ShimOptions): Exploration {
  const pair = pairUp(upstream, downstream, options);
  const frame = frameOf(pair);
  const downstreamPpo = provided(frame, downstream.ppo);
  const upstreamPpo = alwaysRequired(frame, pair, downstreamPpo);
  const assumedReqs: Orderings = upstreamPpo.map((strength, cell) => (isCumulative(frame[cell]) ? strength : 0));
  const unenforced = minus(upstreamPpo, downstreamPpo);
  const relax = specialCase(frame);

  // A weaker table has a smaller size, so the first that suffices is a weakest. Ties go to the model's order.
  const enforcers: Enforcer[] = [
    { emit: [], table: downstreamPpo },
    ...pair.downstreamFences.map(({ name, table }) => ({
      emit: [name],
      table: joined(provided(frame, table), downstreamPpo),
    })),
  ].sort((a, b) => size(a.table) - size(b.table));
  const weakestSufficientFence = (orderings: Orderings): Enforcer => {
    const found = enforcers.find(({ table }) => enforces(table, orderings));
    if (found) return found;
    const lacks = enforcers.map(({ table }) => cellNames(frame, minus(orderings, table)));
    throw new NoShimError(upstream.name, downstream.name, lacks.sort((a, b) => a.length - b.length)[0]);
  };

  const nothing = frame.map(() => 0);
  const inputs = [
    ...pair.accesses.map(({ forms: [{ name, outcomes }] }) => ({
      access: [name],
      column: lines(frame, "column", outcomes.flat()),
      demands: assumedReqs,
      newOrderings: joined(keep(unenforced, lines(frame, "row", outcomes.flat())), assumedReqs),
    })),
    ...pair.upstreamFences.map(({ table }) => ({
      access: [],
      column: nothing,
      demands: joined(required(frame, table), assumedReqs),
      newOrderings: assumedReqs,
    })),
  ];
  const { states, steps } = explore(
    [assumedReqs],
    (state) =>
      inputs.map(({ access, column, demands, newOrderings }) => {
        const { emit, table } = weakestSufficientFence(joined(keep(state, column), demands));
        return { emit: [...emit, ...access], next: relax(joined(minus(state, table), newOrderings), table) };
      }),
    (state) => String.fromCharCode(...state),
  );
  return { pair, frame, states, machine: steps, weakestSufficientFence };
}

export function paperDraft(upstream: Model, downstream: Model, options: ShimOptions): Draft {
  const { pair, frame, states, weakestSufficientFence, ...full } = exploreAlgorithm1(upstream, downstream, options);
  // Any state is sound to start in, as it only assumes more. Transient ones go, so start in the lightest that stays.
  const start = recurrentStates(full.machine).reduce((best, state) =>
    size(states[state]) < size(states[best]) ? state : best,
  );
  const { machine, members } = minimise(full.machine, [start]);
  const owed = members.map((merged) => merged.map((state) => states[state]).reduce(joined));
  const everything = states.reduce(joined);
  const unknown = owed.findIndex((orderings) => enforces(orderings, everything));
  return {
    pair,
    machine: machine.map((row, state) => [...row, { emit: weakestSufficientFence(owed[state]).emit, next: 0 }]),
    unknown: Math.max(unknown, 0),
    resume: unknown >= 0 ? [] : weakestSufficientFence(everything).emit,
    pending: members.map((merged) => merged.map((state) => pendingOf(frame, pair, states[state]))),
  };
}
