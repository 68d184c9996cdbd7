import { FLUSH, type Model } from "../model/model.ts";
import { PLAIN_KINDS } from "../most/kinds.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import { costOf, getProfile } from "./costs.ts";
import { debtRules, type Precision } from "./debt.ts";
import { type Change, type Debts, debtSets, includes } from "./debt-sets.ts";
import { standIns } from "./kept-fences.ts";
import type { ShimOptions } from "./options.ts";
import { eventsOf, type Form, type Pair, pairUp } from "./pair.ts";
import { fenceSequences, type Payment } from "./payments.ts";
import type { Pending } from "./shim.ts";
import { withUsableForms } from "./usable-forms.ts";

/** One sound way to go on. */
export interface Move {
  readonly emit: readonly string[];
  readonly cost: number;
  readonly next: Debts;
}

/** Every sound way to run one model's operations on another, before any is chosen. */
export interface Ledger {
  readonly pair: Pair;
  /** Accesses, then upstream fences, then `flush`. */
  readonly inputs: readonly string[];
  /** Nothing is due, but an upstream fence may still have flushed accesses to order. `flush` leads here. */
  readonly start: Debts;
  /** Every debt. */
  readonly unknown: Debts;
  /** The ways to take an input, cheapest first, without any that costs more than another and leaves no less. */
  moves(debts: Debts, input: string): readonly Move[];
  /** Likewise the ways to pay debts before they are due, starting with paying none. */
  payments(debts: Debts): readonly Move[];
  /** What is left after a downstream fence. One that the model lacks pays nothing. */
  afterFence(debts: Debts, fence: string): Debts;
  pending(debts: Debts): Pending[];
}

/** Cheapest first, without the moves that another matches in both cost and debts left. */
function worthwhile(moves: readonly Move[]): Move[] {
  const kept: Move[] = [];
  for (const move of moves.toSorted((a, b) => a.cost - b.cost || a.emit.length - b.emit.length)) {
    if (!kept.some((other) => includes(move.next, other.next))) kept.push(move);
  }
  return kept.filter(
    (move) => !kept.some((other) => other !== move && other.cost === move.cost && includes(move.next, other.next)),
  );
}

export function openLedger(
  upstream: Model,
  downstream: Model,
  options: ShimOptions = {},
  precision: Precision = "exact",
): Ledger {
  const pair = withUsableForms(pairUp(upstream, downstream, options));
  const profile = getProfile(options.costs);
  const rules = debtRules(pair, precision);

  const changes: Change[] = [
    ...pair.downstreamFences.map(
      (_, i): Change =>
        (debt) =>
          rules.afterDownstreamFence(debt, i),
    ),
    ...pair.upstreamFences.map(
      (_, i): Change =>
        (debt) =>
          rules.afterUpstreamFence(debt, i),
    ),
  ];
  const changeIndexes = new Map<string, number>();
  const changeFor = (form: Form, sameAddress: boolean): number => {
    const key = JSON.stringify([form.outcomes.map((outcome) => outcome.map(({ as }) => as)), sameAddress]);
    const index = changeIndexes.get(key) ?? changes.push((debt) => rules.afterAccess(debt, form, sameAddress)) - 1;
    changeIndexes.set(key, index);
    return index;
  };
  for (const { forms, sameAddress } of pair.accesses) for (const form of forms) changeFor(form, sameAddress);

  const sets = debtSets(eventsOf(pair).flatMap(rules.arisingFrom), changes);
  const due = sets.where(({ awaits }) => awaits === 0);
  const unknown = sets.where(() => true);
  const dormant = unknown & ~due;
  // Nearly any history leaves plain accesses for a fence or a release to order, so a coarse ledger assumes them all.
  const plainEvents = eventsOf(pair).filter(({ kind, as }) => PLAIN_KINDS.has(kind) && as === kind);
  const usual = sets.setOf(
    plainEvents.flatMap(rules.arisingFrom).filter(({ pending }) => !PLAIN_KINDS.has(pending.to)),
  );
  const assumed = precision === "coarse" ? dormant | usual : 0n;
  const fences = pair.downstreamFences.map(({ name }, i) => ({
    emit: [name],
    cost: costOf(profile, downstream, name),
    effect: sets.effects[i],
  }));
  const sequences = fenceSequences(fences, sets);

  const paid = new Map<Debts, Move[]>();
  const pay = (debts: Debts, ways: readonly Payment[]): Move[] =>
    worthwhile(ways.map(({ emit, cost, effect }) => ({ emit, cost, next: sets.apply(effect, debts) })));
  const payments = (debts: Debts): Move[] => {
    const moves = paid.get(debts) ?? pay(debts, sequences);
    paid.set(debts, moves);
    return moves;
  };

  const takers = new Map<string, (debts: Debts) => Move[]>();
  for (const { name, forms, sameAddress } of pair.accesses) {
    const ways = forms.map((form) => ({
      name: form.name,
      cost: costOf(profile, downstream, form.name),
      blockers: sets.where((debt) => rules.blocks(debt, form, sameAddress)),
      effect: sets.effects[changeFor(form, sameAddress)],
      arising: sets.setOf(form.outcomes.flat().flatMap(rules.arisingFrom)) | assumed,
    }));
    takers.set(name, (debts) =>
      worthwhile(
        ways.flatMap((way) => {
          const sufficient = payments(debts).filter(({ next }) => !(next & way.blockers));
          // A fence that is not needed yet can only pay more by coming later.
          return (debts & way.blockers ? sufficient : [{ emit: [], cost: 0, next: debts }]).map(
            ({ emit, cost, next }) => ({
              emit: [...emit, way.name],
              cost: cost + way.cost,
              next: sets.apply(way.effect, next) | way.arising,
            }),
          );
        }),
      ),
    );
  }
  for (const [i, { name, table }] of pair.upstreamFences.entries()) {
    const mark = (debts: Debts): Debts => sets.apply(sets.effects[fences.length + i], debts);
    if (!options.keepFences) {
      takers.set(name, (debts) => [{ emit: [], cost: 0, next: mark(debts) }]);
      continue;
    }
    const sufficient = [...fences, ...sequences].filter(({ effect }) => !(sets.apply(effect, mark(dormant)) & due));
    const ways = standIns(pair, table, sufficient);
    takers.set(name, (debts) => pay(mark(debts), ways));
  }
  // An upstream fence after a flush is owed only what the flush of some access leaves unpaid.
  const leftByFlush = (debts: Debts): Debts => payments(debts).find(({ next }) => !(next & due))?.next ?? 0n;
  const start = eventsOf(pair).reduce((left, event) => left | leftByFlush(sets.setOf(rules.arisingFrom(event))), 0n);
  takers.set(FLUSH, (debts) =>
    payments(debts)
      .filter(({ next }) => includes(start, next))
      .slice(0, 1)
      .map((move) => ({ ...move, next: start })),
  );

  const inputs = [...takers.keys()];
  return {
    pair,
    inputs,
    start,
    unknown,
    moves(debts, input) {
      const take = takers.get(input);
      if (!take) throw new InputError(unknownName(`operation of ${upstream.name}`, input, inputs));
      return take(debts);
    },
    payments,
    afterFence(debts, name) {
      const fence = fences.find(({ emit }) => emit[0] === name);
      return fence ? sets.apply(fence.effect, debts) : debts;
    },
    pending: (debts) => sets.heaviest(debts).flatMap((i) => (sets.debts[i].awaits ? [] : [sets.debts[i].pending])),
  };
}
