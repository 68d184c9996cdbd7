import type { Model } from "../model/model.ts";
import { LOAD } from "../most/kinds.ts";
import { MULTI_COPY, ORDERED } from "../most/strength.ts";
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
  lines,
  minus,
  type Orderings,
  pendingOf,
  provided,
  required,
  rowMerger,
  strengthsOf,
  tabulate,
} from "./pending-table.ts";
import type { PolicyResult } from "./policy-result.ts";

interface Enforcer {
  readonly emit: readonly string[];
  readonly table: Orderings;
}

/** The paper's Algorithm 1 explored in full, before any state is removed. */
interface Exploration {
  readonly pair: Pair;
  readonly frame: readonly FrameCell[];
  readonly states: readonly Orderings[];
  readonly machine: Machine;
  weakestSufficientFence(orderings: Orderings): Enforcer;
}

function size(frame: readonly FrameCell[], orderings: Orderings): number {
  return strengthsOf(frame, orderings).reduce((sum, strength) => sum + strength, 0);
}

/**
 * The paper's special case. Single- and multi-copy atomicity differ only in whether a core reads its own store early,
 * so while a store is still pending before loads of its address, multi-copy order to the next store is enough.
 */
function specialCase(frame: readonly FrameCell[]): (state: Orderings, inserted: Orderings) => Orderings {
  const only = (cell: FrameCell | undefined, strength: number): Orderings =>
    cell ? BigInt(strength) << BigInt(4 * (frame.length - 1 - frame.indexOf(cell))) : 0n;
  const cases = frame
    .filter(({ row, column }) => row.event?.writes && column.event?.writes)
    .map((cell) => {
      const toOwnLoad = frame.find(
        ({ row, column }) => row === cell.row && column.up.kind === LOAD && column.up.address === "same",
      );
      const whole = only(cell, ORDERED);
      return { whole, multiCopy: only(cell, MULTI_COPY), pending: whole | only(toOwnLoad, ORDERED) };
    });
  return (state, inserted) =>
    cases.reduce(
      (left, { whole, multiCopy, pending }) =>
        enforces(left, pending) && (inserted & whole) === multiCopy ? left & ~whole : left,
      state,
    );
}

export function exploreAlgorithm1(upstream: Model, downstream: Model, options: ShimOptions): Exploration {
  const pair = pairUp(upstream, downstream, options);
  const frame = frameOf(pair);
  const downstreamPpo = provided(frame, downstream.ppo);
  const upstreamPpo = alwaysRequired(frame, pair, downstreamPpo);
  const assumedReqs = upstreamPpo & tabulate(frame, (cell) => (isCumulative(cell) ? ORDERED : 0));
  const unenforced = minus(frame, upstreamPpo, downstreamPpo);
  const relax = specialCase(frame);

  // A weaker table has a smaller size, so the first that suffices is a weakest. Ties go to the model's order.
  const enforcers = [
    { emit: [], table: downstreamPpo },
    ...pair.downstreamFences.map(({ name, table }) => ({
      emit: [name],
      table: provided(frame, table) | downstreamPpo,
    })),
  ]
    .map((enforcer) => ({ ...enforcer, size: size(frame, enforcer.table) }))
    .sort((a, b) => a.size - b.size);
  const weakestSufficientFence = (orderings: Orderings): Enforcer => {
    const found = enforcers.find(({ table }) => enforces(table, orderings));
    if (found) return found;
    const lacks = enforcers.map(({ table }) => cellNames(frame, minus(frame, orderings, table)));
    throw new NoShimError(upstream.name, downstream.name, lacks.sort((a, b) => a.length - b.length)[0]);
  };

  const mergeRows = rowMerger(
    frame,
    enforcers.map(({ table }) => table),
  );
  const inputs = [
    ...pair.accesses.map(({ forms: [{ name, outcomes }] }) => ({
      access: [name],
      keepColumn: lines(frame, "column", outcomes.flat()),
      demands: 0n,
      newOrderings: mergeRows(unenforced & lines(frame, "row", outcomes.flat())),
    })),
    ...pair.upstreamFences.map(({ table }) => ({
      access: [],
      keepColumn: 0n,
      demands: required(frame, table),
      newOrderings: 0n,
    })),
  ];
  const { states, steps } = explore([assumedReqs], (state) =>
    inputs.map(({ access, keepColumn, demands, newOrderings }) => {
      const { emit, table } = weakestSufficientFence((state & keepColumn) | demands | assumedReqs);
      // The fence stands before this access, so only program order can relax what the access itself leaves pending.
      const propagatedOrderings = relax(minus(frame, state, table), table);
      return {
        emit: [...emit, ...access],
        next: relax(propagatedOrderings | newOrderings | assumedReqs, downstreamPpo),
      };
    }),
  );
  return { pair, frame, states, machine: steps, weakestSufficientFence };
}

export function paperPolicy(upstream: Model, downstream: Model, options: ShimOptions): PolicyResult {
  const { pair, frame, states, weakestSufficientFence, ...full } = exploreAlgorithm1(upstream, downstream, options);
  const sizes = states.map((state) => size(frame, state));
  // Any state is sound to start in, as it only assumes more. Transient ones go, so start in the lightest that stays.
  const start = recurrentStates(full.machine).reduce((best, state) => (sizes[state] < sizes[best] ? state : best));
  const { machine, members } = minimise(full.machine, [start]);
  const mayBePending = members.map((merged) => merged.reduce((all, state) => all | states[state], 0n));
  const everything = states.reduce((all, state) => all | state);
  const unknown = mayBePending.findIndex((orderings) => enforces(orderings, everything));
  return {
    pair,
    machine: machine.map((row, state) => [...row, { emit: weakestSufficientFence(mayBePending[state]).emit, next: 0 }]),
    unknown: Math.max(unknown, 0),
    resume: unknown >= 0 ? [] : weakestSufficientFence(everything).emit,
    pending: members.map((merged) => merged.map((state) => pendingOf(frame, pair, states[state]))),
  };
}
