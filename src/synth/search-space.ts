import { FLUSH, type Model } from "../model/model.ts";
import { PLAIN_KINDS } from "../most/kinds.ts";
import { cached } from "../text/cached.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import { costOf, getProfile } from "./costs.ts";
import { type FenceSequence, fenceSequences } from "./fence-sequences.ts";
import { standIns } from "./kept-fences.ts";
import type { ShimOptions } from "./options.ts";
import { eventsOf, type Form, type Pair, pairUp, withPlainInputs } from "./pair.ts";
import { orderingRules, type Precision } from "./pending.ts";
import { type Change, type Effect, includes, type PendingSet, type PendingSets, pendingSets } from "./pending-sets.ts";
import type { Pending } from "./shim.ts";
import { withUsableForms } from "./usable-forms.ts";

/** One sound way to go on. */
export interface Choice {
  readonly emit: readonly string[];
  readonly cost: number;
  readonly next: PendingSet;
}

/** One way to emit an operation. It applies where no blocker is pending, and then leaves `effect(state) | arising`. */
export interface Rule {
  readonly emit: readonly string[];
  readonly cost: number;
  readonly blockers: PendingSet;
  readonly effect: Effect;
  readonly arising: PendingSet;
}

/**
 * Every sound way to run one model's operations on another, before any is chosen: a nondeterministic transducer whose
 * states are sets of pending orderings.
 */
export interface SearchSpace {
  readonly pair: Pair;
  readonly sets: PendingSets;
  /** Accesses, then upstream fences, then `flush`. */
  readonly inputs: readonly string[];
  /** Nothing is due, but an upstream fence may still have flushed accesses to order. `flush` leads here. */
  readonly start: PendingSet;
  /** Every ordering is pending. */
  readonly unknown: PendingSet;
  /** By input, but for `flush`. An access has a rule for each of its forms. */
  readonly rules: ReadonlyMap<string, readonly Rule[]>;
  /** Each downstream fence on its own. */
  readonly fences: readonly FenceSequence[];
  /** Of no longer knowing which address a `.same` access would have. For a graph only. */
  readonly forgetAddress: Effect;
  /** The ways to follow one of the rules, cheapest first, without any that costs more than another and leaves no less. */
  choices(state: PendingSet, rules: readonly Rule[]): readonly Choice[];
  /** Likewise the ways to take an input. */
  moves(state: PendingSet, input: string): readonly Choice[];
  /** Likewise the ways to emit fences before they are needed, starting with none. */
  fenceMoves(state: PendingSet): readonly Choice[];
  pending(state: PendingSet): Pending[];
}

/** Cheapest first, without the moves that another matches in both cost and orderings left. */
function worthwhile(moves: readonly Choice[]): Choice[] {
  const kept: Choice[] = [];
  for (const move of moves.toSorted((a, b) => a.cost - b.cost || a.emit.length - b.emit.length)) {
    if (!kept.some((other) => includes(move.next, other.next))) kept.push(move);
  }
  return kept.filter(
    (move) => !kept.some((other) => other !== move && other.cost === move.cost && includes(move.next, other.next)),
  );
}

/** `graph` is exact too. It has the plain inputs where they can be had, and a `start` that no cost profile changes. */
export function searchSpace(
  upstream: Model,
  downstream: Model,
  options: ShimOptions = {},
  purpose: Precision | "graph" = "exact",
): SearchSpace {
  const usable = withUsableForms(pairUp(upstream, downstream, options));
  const pair = purpose === "graph" ? withPlainInputs(usable, options) : usable;
  const profile = getProfile(options.costs);
  const rules = orderingRules(pair, purpose === "coarse" ? "coarse" : "exact");

  const changes: Change[] = [];
  const add = (change: Change): number => changes.push(change) - 1;
  const downstreamChanges = pair.downstreamFences.map((_, i) => add((own) => rules.afterDownstreamFence(own, i)));
  const upstreamChanges = pair.upstreamFences.map((_, i) => add((own) => rules.afterUpstreamFence(own, i)));
  const accessChanges = new Map<string, number>();
  const changeFor = (form: Form, sameAddress: boolean): number =>
    cached(accessChanges, JSON.stringify([form.outcomes.map((way) => way.map(({ as }) => as)), sameAddress]), () =>
      add((ordering) => rules.afterAccess(ordering, form, sameAddress)),
    );
  for (const { forms, sameAddress } of pair.accesses) for (const form of forms) changeFor(form, sameAddress);
  const forgetting = add((ordering) => [purpose === "graph" ? { ...ordering, sparesSame: false } : ordering]);

  const sets = pendingSets(eventsOf(pair).flatMap(rules.arisingFrom), changes);
  const due = sets.where(({ awaits }) => awaits === 0);
  const unknown = sets.where(() => true);
  const dormant = unknown & ~due;
  // Nearly any history leaves plain accesses for a fence or a release to order, so a coarse search assumes them all.
  const plainEvents = eventsOf(pair).filter(({ kind, as }) => PLAIN_KINDS.has(kind) && as === kind);
  const usual = sets.setOf(
    plainEvents.flatMap(rules.arisingFrom).filter(({ pending }) => !PLAIN_KINDS.has(pending.to)),
  );
  const assumed = purpose === "coarse" ? dormant | usual : 0n;
  const fences = pair.downstreamFences.map(({ name }, i) => ({
    emit: [name],
    cost: costOf(profile, downstream, name),
    effect: sets.effects[downstreamChanges[i]],
  }));
  const sequences = fenceSequences(fences, sets);

  const knownFenceMoves = new Map<PendingSet, Choice[]>();
  const fenceMoves = (state: PendingSet): Choice[] =>
    cached(knownFenceMoves, state, () =>
      worthwhile(sequences.map(({ emit, cost, effect }) => ({ emit, cost, next: sets.apply(effect, state) }))),
    );
  const follow = (state: PendingSet, rule: Rule): Choice[] =>
    // A fence that is not needed yet can only enforce more by coming later.
    (state & rule.blockers ? fenceMoves(state) : [{ emit: [], cost: 0, next: state }])
      .filter(({ next }) => !(next & rule.blockers))
      .map(({ emit, cost, next }) => ({
        emit: [...emit, ...rule.emit],
        cost: cost + rule.cost,
        next: sets.apply(rule.effect, next) | rule.arising,
      }));
  const choices: SearchSpace["choices"] = (state, own) => worthwhile(own.flatMap((rule) => follow(state, rule)));

  const byInput = new Map<string, Rule[]>();
  for (const { name, forms, sameAddress } of pair.accesses) {
    const ruleFor = (form: Form): Rule => ({
      emit: [form.name],
      cost: costOf(profile, downstream, form.name),
      blockers: sets.where((ordering) => rules.blocks(ordering, form, sameAddress)),
      effect: sets.effects[changeFor(form, sameAddress)],
      arising: sets.setOf(form.outcomes.flat().flatMap(rules.arisingFrom)) | assumed,
    });
    byInput.set(name, forms.map(ruleFor));
  }
  for (const [i, { name, table }] of pair.upstreamFences.entries()) {
    const makeDue = sets.effects[upstreamChanges[i]];
    const suffices = ({ effect }: FenceSequence): boolean => !(sets.apply(effect, sets.apply(makeDue, dormant)) & due);
    const ruleFor = ({ emit, cost, effect }: FenceSequence): Rule => {
      return { emit, cost, blockers: 0n, effect: makeDue.map((left) => sets.apply(effect, left)), arising: 0n };
    };
    const kept = options.keepFences && standIns(pair, table, [...fences, ...sequences].filter(suffices));
    byInput.set(name, (kept || sequences.slice(0, 1)).map(ruleFor));
  }

  // An upstream fence after a flush has only that to order which the flush of some access leaves dormant.
  const leftByFlush = (state: PendingSet): PendingSet =>
    purpose === "graph"
      ? leftByAnyFlush(state, sets)
      : (fenceMoves(state).find(({ next }) => !(next & due))?.next ?? 0n);
  const start = eventsOf(pair).reduce((left, event) => left | leftByFlush(sets.setOf(rules.arisingFrom(event))), 0n);
  const flush = (state: PendingSet): Choice[] =>
    fenceMoves(state)
      .filter(({ next }) => includes(start, next))
      .slice(0, 1)
      .map((move) => ({ ...move, next: start }));

  const inputs = [...byInput.keys(), FLUSH];
  return {
    pair,
    sets,
    inputs,
    start,
    unknown,
    rules: byInput,
    fences,
    forgetAddress: sets.effects[forgetting],
    choices,
    moves(state, input) {
      if (input === FLUSH) return flush(state);
      const own = byInput.get(input);
      if (!own) throw new InputError(unknownName(`operation of ${upstream.name}`, input, inputs));
      return choices(state, own);
    },
    fenceMoves,
    pending: (state) =>
      sets.maximal(state).flatMap((i) => (sets.orderings[i].awaits ? [] : [sets.orderings[i].pending])),
  };
}

/** The dormant orderings of a set that can outlast fences which enforce all its due ones. */
function leftByAnyFlush(state: PendingSet, sets: PendingSets): PendingSet {
  const members = sets.orderings.filter((_, index) => (state >> BigInt(index)) & 1n);
  const due = members.filter(({ awaits }) => awaits === 0);
  return sets.setOf(
    members.filter(({ awaits, enforcedBy }) => awaits !== 0 && due.every((other) => other.enforcedBy & ~enforcedBy)),
  );
}
