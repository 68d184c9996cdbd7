/** The types of event that one side's threads are made of. A cat file cannot tell two events of one type apart. */
import type { PrimitiveSet } from "../cat/primitives.ts";
import { MEMBERSHIP } from "../check/event-sets.ts";
import type { Conventions } from "../isa/conventions.ts";
import type { Events } from "./expression.ts";
import type { EventType } from "./instructions.ts";
import { type Bound, Fact, type Pairs, PO, RMW } from "./pairs.ts";

/** No thread has these: the initial writes, and the register and branch events that some cat files ask for. */
const INITIAL: Events = 1n;
const OTHER: Events = 2n;
const FIRST_BIT = 2;
const SETS_OF_INITIAL: readonly PrimitiveSet[] = ["W", "M", "IW"];

type Class =
  | "inThreads"
  | "reads"
  | "writes"
  | "accesses"
  // The read and the write of an `rmw` or `cas` that makes two events.
  | "firstHalves"
  | "secondHalves"
  // The events of an operation that is a retry loop, and of an exclusive access that is an operation by itself.
  | "inLoops"
  | "exclusives"
  | "ofRmw"
  | "ofCas"
  | "ofFailedCas";

export class Alphabet {
  readonly conventions: Conventions;
  readonly classes: Readonly<Record<Class, Events>>;
  /** The two events of each operation that has two. Program order relates them only in a loop. */
  readonly halves: readonly Pairs[];
  private readonly bits: ReadonlyMap<EventType, Events>;

  /** `operations` has the events of each operation, in order. */
  constructor(operations: readonly (readonly EventType[])[], conventions: Conventions) {
    this.conventions = conventions;
    this.bits = new Map(operations.flat().map((type, at) => [type, 1n << BigInt(FIRST_BIT + at)]));
    this.halves = operations
      .filter(({ length }) => length === 2)
      .map(([read, write]) => ({
        from: this.bit(read),
        facts: RMW | Fact.noWriteBetween | (read.inLoop ? PO : Fact.amo),
        to: this.bit(write),
      }));
    const reads = this.where(({ role }) => role === "read" || role === "update");
    const writes = this.where(({ role }) => role === "write" || role === "update") | INITIAL;
    this.classes = {
      inThreads: this.where(() => true),
      reads,
      writes,
      accesses: reads | writes,
      firstHalves: this.halves.reduce((all, { from }) => all | from, 0n),
      secondHalves: this.halves.reduce((all, { to }) => all | to, 0n),
      inLoops: this.where(({ inLoop }) => inLoop),
      exclusives: this.where(({ kind }) => kind.endsWith("-exclusive")),
      ofRmw: this.where(({ kind }) => kind === "rmw"),
      ofCas: this.where(({ kind }) => kind === "cas"),
      ofFailedCas: this.where(({ kind, fails }) => kind === "cas" && fails),
    };
  }

  bit(type: EventType): Events {
    return this.bits.get(type) as Events;
  }

  /** Each member of a set by itself, leaving out those that no thread has. */
  each(events: Events): Events[] {
    return [...this.bits.values()].filter((bit) => bit & events);
  }

  where(belongs: (type: EventType) => boolean): Events {
    let events = 0n;
    for (const [type, bit] of this.bits) if (belongs(type)) events |= bit;
    return events;
  }

  /** The types whose events may be in one of cat's sets (`over`), or all are (`under`). */
  members(set: PrimitiveSet, bound: Bound): Events {
    if (set === "IW") return INITIAL;
    if (set === "AMO") return this.where(({ role }) => role === "update");
    const membership = MEMBERSHIP[set];
    if (!membership) return bound === "over" ? this.classes.inThreads | INITIAL | OTHER : 0n;
    const own = this.where(({ variants }) =>
      variants[bound === "over" ? "some" : "every"]((parts) => parts.some((part) => membership(part))),
    );
    return SETS_OF_INITIAL.includes(set) ? own | INITIAL : own;
  }
}
