/**
 * How one pending ordering arises and changes. An access leaves one for each later kind that upstream keeps behind it
 * and downstream's program order does not. The invariant: each ordering changes on its own, whatever else is pending.
 * So the orderings of two histories together are the union of those of each, which a join in a graph relies on.
 *
 * Take `st; ld` from SC on x86.
 *
 *   st   SC keeps a store before a later store and a later load. x86's program order gives the first. The second
 *        becomes pending: { target: ld, enforcedBy: mfence, reach: st and rmw }.
 *   ld   That ordering blocks the load. `mfence` is in its `enforcedBy`, so `mfence; ld` is a way on. x86 keeps a load
 *        before everything, so the load leaves nothing.
 *
 * In `st; rmw; ld` there is no fence. `rmw` is in the ordering's `reach`, and program order keeps loads after an `rmw`,
 * so `ld` joins `covered` and the ordering is gone. From TSO, the same ordering is dormant: it `awaits` an upstream
 * `mfence`, and blocks nothing until one comes.
 */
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

/** `coarse` assumes more pending orderings than there are, to have fewer states. It is as sound as `exact`. */
export type Precision = "exact" | "coarse";

/** An earlier read or write must stay before every later event of one upstream kind, and nothing sees to that yet. */
export interface PendingOrdering {
  readonly pending: Pending;
  /** Which kind of later event, as an index. */
  readonly target: number;
  /** It is dormant until one of these upstream fences comes. None where it is due. */
  readonly awaits: Mask;
  /** The downstream kinds that the later event can be emitted as with no fence, such as a release store. */
  readonly covered: Mask;
  /** The downstream kinds that program order keeps after the earlier event at full grade. They pass the ordering on. */
  readonly reach: Mask;
  /**
   * A `.same` access is exempt from it. That holds of an ordering between different addresses, for as long as every
   * access since the earlier one has been to that one's address.
   */
  readonly sparesSame: boolean;
  /** The downstream fences that enforce it. */
  readonly enforcedBy: Mask;
}

/** Each `after` function returns what is left of an ordering: nothing once it is enforced. */
interface OrderingRules {
  arisingFrom(event: Lowered): PendingOrdering[];
  blocks(ordering: PendingOrdering, form: Form, sameAddress: boolean): boolean;
  afterAccess(ordering: PendingOrdering, form: Form, sameAddress: boolean): PendingOrdering[];
  afterDownstreamFence(ordering: PendingOrdering, fence: number): PendingOrdering[];
  afterUpstreamFence(ordering: PendingOrdering, fence: number): PendingOrdering[];
}

export function orderingKey({
  pending,
  target,
  awaits,
  covered,
  reach,
  sparesSame,
  enforcedBy,
}: PendingOrdering): string {
  return [pending.from, pending.level, target, awaits, covered, reach, sparesSame, enforcedBy].join();
}

/** Whether whatever enforces `strong` in time enforces `weak` in time. */
export function subsumes(strong: PendingOrdering, weak: PendingOrdering): boolean {
  return (
    strong.target === weak.target &&
    strong.pending.from === weak.pending.from &&
    (strong.awaits === 0 || (weak.awaits !== 0 && implies(strong.awaits, weak.awaits))) &&
    (weak.sparesSame || !strong.sparesSame) &&
    implies(weak.covered, strong.covered) &&
    implies(weak.reach, strong.reach) &&
    implies(weak.enforcedBy, strong.enforcedBy)
  );
}

export function orderingRules(pair: Pair, precision: Precision): OrderingRules {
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
  const targets = events.filter((event, index) => events.findIndex((other) => isAlike(event, other)) === index);
  const carriers = targets.map((target) =>
    kindsWhere((kind) => events.some((event) => isAlike(event, target) && event.as === kind)),
  );

  function unlessEnforced(ordering: PendingOrdering): PendingOrdering[] {
    const covered = ordering.covered & carriers[ordering.target];
    return covered === carriers[ordering.target] ? [] : [{ ...ordering, covered, reach: ordering.reach & links }];
  }

  function pendingFor(
    from: Lowered,
    target: number,
    address: Address,
    { grade, awaits, given }: Requirement,
  ): PendingOrdering[] {
    const to = targets[target];
    const coveredBy = (table: Table, source: string): Mask =>
      kindsWhere((kind) => unmet(pair, grade, table, source, kind, address) === 0) & carriers[target];
    const covered = coveredBy(given, from.as);
    if (covered === carriers[target]) return [];
    const enforcers = (source: string): Mask =>
      downstreamFences.reduce(
        (mask, { table }, index) =>
          (covered | coveredBy(table, source)) === carriers[target] ? mask | (1 << index) : mask,
        0,
      );
    const side = from.writes ? STORE : LOAD;
    const enforcedBy = (precision === "coarse" && enforcers(from.as) & enforcers(side)) || enforcers(from.as);
    if (enforcedBy === 0)
      throw new NoShimError(upstream.name, downstream.name, cellsOf(grade, from.kind, to.kind, address));
    const betweenStores = areStores(upstream.kinds, from.kind, to.kind);
    const strength = grade & MULTI_COPY;
    const level = strengthName(strength === MULTI_COPY && !betweenStores ? ORDERED : strength, betweenStores);
    return unlessEnforced({
      pending: { from: side, to: to.kind, level: level.toLowerCase() },
      target,
      awaits,
      covered,
      reach: successors[kinds.indexOf(from.as)],
      sparesSame: address === "different" && awaits === 0 && PLAIN_KINDS.has(to.kind),
      enforcedBy,
    });
  }

  const pendingAfter = (from: Lowered): PendingOrdering[] =>
    targets.flatMap((to, target) =>
      ADDRESSES.flatMap((address) =>
        requirementsOf(pair, from, to, address).flatMap((requirement) =>
          pendingFor(from, target, address, requirement),
        ),
      ),
    );
  const arising = new Map(events.map((from) => [eventKey(from), pendingAfter(from)]));

  return {
    arisingFrom: (event) => arising.get(eventKey(event)) ?? [],
    blocks: (ordering, { outcomes }, sameAddress) =>
      ordering.awaits === 0 &&
      !(ordering.sparesSame && sameAddress) &&
      outcomes.some((outcome) =>
        outcome.some((event) => isAlike(event, targets[ordering.target]) && !(ordering.covered & bit(event.as))),
      ),
    afterAccess: (ordering, { outcomes }, sameAddress) =>
      outcomes.flatMap((outcome) => {
        const carried = outcome.reduce(
          (mask, { as }) => (ordering.reach & bit(as) ? mask | successors[kinds.indexOf(as)] : mask),
          0,
        );
        const sparesSame = ordering.sparesSame && sameAddress;
        return unlessEnforced({
          ...ordering,
          sparesSame,
          covered: ordering.covered | carried,
          reach: ordering.reach | carried,
        });
      }),
    afterDownstreamFence: (ordering, fence) => (ordering.enforcedBy & (1 << fence) ? [] : [ordering]),
    afterUpstreamFence: (ordering, fence) => [ordering.awaits & (1 << fence) ? { ...ordering, awaits: 0 } : ordering],
  };
}

function isAlike(a: Event, b: Event): boolean {
  return a.kind === b.kind && a.writes === b.writes;
}
