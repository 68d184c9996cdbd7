import type { Event } from "../model/operations.ts";
import { areStores, LOAD, PLAIN_KINDS, STORE } from "../most/kinds.ts";
import { implies, MULTI_COPY, ORDERED, strengthName } from "../most/strength.ts";
import { ADDRESSES, type Address, type Table } from "../most/table.ts";
import { cellsOf, FULL_GRADE, providedGrade } from "./grade.ts";
import { NoShimError } from "./no-shim.ts";
import { eventKey, eventsOf, type Form, type Lowered, type Pair } from "./pair.ts";
import { type Requirement, requirementsOf, unmet } from "./requirements.ts";
import type { Pending } from "./shim.ts";

/** A set of downstream kinds, or of fences, one bit each. */
type Mask = number;

/** A coarse ledger assumes more debts than there are, to have fewer states. It is as sound as an exact one. */
export type Precision = "exact" | "coarse";

/** One earlier event's duty to stay before every later event of one upstream kind. README.md here has the method. */
export interface Debt {
  readonly pending: Pending;
  /** Index of the upstream event that it is owed to. */
  readonly creditor: number;
  /** Not yet due: one of these upstream fences must come first. None where it is due. */
  readonly awaits: Mask;
  /** The creditor's downstream kinds that already follow the earlier event firmly enough. */
  readonly covered: Mask;
  /** The downstream kinds that program order keeps after it at full grade, and so can carry the ordering on. */
  readonly reach: Mask;
  /** Owed only to another address, by an access to the address that `.same` speaks of. */
  readonly fresh: boolean;
  /** The downstream fences that settle it. */
  readonly paidBy: Mask;
}

/** How single debts arise and change. Each function returns what is left of a debt: none where it is settled. */
interface DebtRules {
  arisingFrom(event: Lowered): Debt[];
  blocks(debt: Debt, form: Form, sameAddress: boolean): boolean;
  afterAccess(debt: Debt, form: Form, sameAddress: boolean): Debt[];
  afterDownstreamFence(debt: Debt, fence: number): Debt[];
  afterUpstreamFence(debt: Debt, fence: number): Debt[];
}

export function debtKey({ pending, creditor, awaits, covered, reach, fresh, paidBy }: Debt): string {
  return [pending.from, pending.level, creditor, awaits, covered, reach, fresh, paidBy].join();
}

/** Whether paying `heavy` always pays `light` in time. */
export function outweighs(heavy: Debt, light: Debt): boolean {
  return (
    heavy.creditor === light.creditor &&
    heavy.pending.from === light.pending.from &&
    (heavy.awaits === 0 || (light.awaits !== 0 && implies(heavy.awaits, light.awaits))) &&
    (light.fresh || !heavy.fresh) &&
    implies(light.covered, heavy.covered) &&
    implies(light.reach, heavy.reach) &&
    implies(light.paidBy, heavy.paidBy)
  );
}

export function debtRules(pair: Pair, precision: Precision): DebtRules {
  const { upstream, downstream, downstreamFences } = pair;
  const events = eventsOf(pair);
  const kinds = [...new Set(events.map(({ as }) => as))];
  const bit = (kind: string): Mask => 1 << kinds.indexOf(kind);
  const kindsWhere = (holds: (kind: string) => boolean): Mask =>
    kinds.reduce((mask, kind, index) => (holds(kind) ? mask | (1 << index) : mask), 0);
  const successors = kinds.map((from) =>
    kindsWhere((to) => ADDRESSES.every((address) => providedGrade(downstream.ppo, from, to, address) === FULL_GRADE)),
  );
  const links = precision === "coarse" ? 0 : kindsWhere((kind) => successors[kinds.indexOf(kind)] !== 0);
  const creditors = events.filter((event, index) => events.findIndex((other) => isAlike(event, other)) === index);
  const carriers = creditors.map((creditor) =>
    kindsWhere((kind) => events.some((event) => isAlike(event, creditor) && event.as === kind)),
  );

  function unlessSettled(debt: Debt): Debt[] {
    const covered = debt.covered & carriers[debt.creditor];
    return covered === carriers[debt.creditor] ? [] : [{ ...debt, covered, reach: debt.reach & links }];
  }

  function owe(from: Lowered, creditor: number, address: Address, { grade, awaits, given }: Requirement): Debt[] {
    const to = creditors[creditor];
    const coveredBy = (table: Table, source: string): Mask =>
      kindsWhere((kind) => unmet(pair, grade, table, source, kind, address) === 0) & carriers[creditor];
    const covered = coveredBy(given, from.as);
    if (covered === carriers[creditor]) return [];
    const payers = (source: string): Mask =>
      downstreamFences.reduce(
        (mask, { table }, index) =>
          (covered | coveredBy(table, source)) === carriers[creditor] ? mask | (1 << index) : mask,
        0,
      );
    const side = from.writes ? STORE : LOAD;
    const paidBy = (precision === "coarse" && payers(from.as) & payers(side)) || payers(from.as);
    if (paidBy === 0)
      throw new NoShimError(upstream.name, downstream.name, cellsOf(grade, from.kind, to.kind, address));
    const betweenStores = areStores(upstream.kinds, from.kind, to.kind);
    const strength = grade & MULTI_COPY;
    const level = strengthName(strength === MULTI_COPY && !betweenStores ? ORDERED : strength, betweenStores);
    return unlessSettled({
      pending: { from: side, to: to.kind, level: level.toLowerCase() },
      creditor,
      awaits,
      covered,
      reach: successors[kinds.indexOf(from.as)],
      fresh: address === "different" && awaits === 0 && PLAIN_KINDS.has(to.kind),
      paidBy,
    });
  }

  const owedBy = (from: Lowered): Debt[] =>
    creditors.flatMap((to, creditor) =>
      ADDRESSES.flatMap((address) =>
        requirementsOf(pair, from, to, address).flatMap((requirement) => owe(from, creditor, address, requirement)),
      ),
    );
  const arising = new Map(events.map((from) => [eventKey(from), owedBy(from)]));

  return {
    arisingFrom: (event) => arising.get(eventKey(event)) ?? [],
    blocks: (debt, { outcomes }, sameAddress) =>
      debt.awaits === 0 &&
      !(debt.fresh && sameAddress) &&
      outcomes.some((outcome) =>
        outcome.some((event) => isAlike(event, creditors[debt.creditor]) && !(debt.covered & bit(event.as))),
      ),
    afterAccess: (debt, { outcomes }, sameAddress) =>
      outcomes.flatMap((outcome) => {
        const carried = outcome.reduce(
          (mask, { as }) => (debt.reach & bit(as) ? mask | successors[kinds.indexOf(as)] : mask),
          0,
        );
        const fresh = debt.fresh && sameAddress;
        return unlessSettled({ ...debt, fresh, covered: debt.covered | carried, reach: debt.reach | carried });
      }),
    afterDownstreamFence: (debt, fence) => (debt.paidBy & (1 << fence) ? [] : [debt]),
    afterUpstreamFence: (debt, fence) => [debt.awaits & (1 << fence) ? { ...debt, awaits: 0 } : debt],
  };
}

function isAlike(a: Event, b: Event): boolean {
  return a.kind === b.kind && a.writes === b.writes;
}
