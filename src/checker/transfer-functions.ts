/** The transfer functions, and the obligations that code may assume and leave at its boundaries. */
import { cached } from "../text/cached.ts";
import type { Definition } from "./lattice.ts";
import { covers, type EmittedEvent, type Obligation, type Obligations } from "./obligations.ts";

/** The events of each way that an access can go. */
export type Ways = readonly (readonly EmittedEvent[])[];

/** In place of the `id` of a later event: a weak access, and any access at all. */
const [TO_WEAK, TO_ANY] = [-1, -2];

function earlier({ afterWrite, towards }: Obligation): string {
  return towards === TO_ANY ? "a weak access" : towards === TO_WEAK ? "an access" : afterWrite ? "a store" : "a load";
}

function anywhere(obligation: Obligation): Obligation {
  return obligation.elsewhereOnly ? { ...obligation, elsewhereOnly: false } : obligation;
}

export class TransferFunctions {
  readonly #rules: Obligations;
  /** The downstream fences that translated code may count on others to emit, one bit each. */
  readonly #usable: number;
  /** For each upstream access, the events of each of its forms. */
  readonly #accesses: ReadonlyMap<string, readonly Ways[]>;
  /** Every access leaves the first, and a weak one the second as well. Only a full fence meets either. */
  readonly #beforeWeak: Obligation;
  readonly #afterWeak: Obligation;

  constructor(rules: Obligations, usable: number, accesses: ReadonlyMap<string, readonly Ways[]>) {
    this.#rules = rules;
    this.#accesses = accesses;
    this.#usable = usable;
    const due = { afterWrite: false, elsewhereOnly: false, awaits: 0, metBy: rules.fullFences, chain: 0, reached: 0 };
    this.#beforeWeak = { ...due, towards: TO_WEAK };
    this.#afterWeak = { ...due, towards: TO_ANY };
  }

  downstreamFence(index: number): Definition {
    const left = (obligation: Obligation): Obligation[] => {
      if (obligation.towards >= 0) return this.#rules.afterFence(obligation, index);
      return obligation.metBy & (1 << index) ? [] : [obligation];
    };
    return { left: (before) => before.flatMap(left) };
  }

  upstreamFence(index: number): Definition {
    return { left: (before) => before.map((own) => (own.awaits & (1 << index) ? { ...own, awaits: 0 } : own)) };
  }

  access(name: string, outcomes: Ways, sameAddress: boolean): Definition {
    const through = (before: readonly Obligation[], events: readonly EmittedEvent[]): readonly Obligation[] =>
      events.reduce(
        (left, event) => left.flatMap((own) => (own.towards < 0 ? [own] : this.#rules.afterEvent(own, event))),
        before,
      );
    const arising = outcomes.flatMap((events) =>
      events.flatMap((event, index) => through(this.#rules.arisingFrom(event), events.slice(index + 1))),
    );
    return {
      left: (before) => {
        const kept = sameAddress ? before : before.map(anywhere);
        return [...outcomes.flatMap((events) => through(kept, events)), ...arising, this.#beforeWeak];
      },
      fault: (before) =>
        outcomes
          .flatMap((events) =>
            events.map((event, index) =>
              this.#blocker(through(before, events.slice(0, index)), name, [event], sameAddress),
            ),
          )
          .find(Boolean),
    };
  }

  /** The accesses may not happen, so they meet nothing, and nothing is known of the last address. */
  repeated(events: readonly EmittedEvent[]): Definition {
    const arising = events.flatMap((event) => this.#rules.arisingFrom(event));
    return {
      left: (before) => [...before, ...arising, this.#beforeWeak].map(anywhere),
      fault: (before) => this.#blocker(before, "repeated access", events, false),
    };
  }

  weak(events: readonly EmittedEvent[]): Definition {
    const { left, fault } = this.repeated(events);
    return {
      left: (before) => [...left(before), this.#afterWeak],
      fault: (before) =>
        before.some(({ towards }) => towards === TO_WEAK)
          ? "no full fence stands before this weak access"
          : fault?.(before),
    };
  }

  /** Other code takes over, and assumes each of `limits`. It comes back with `after`, if that is given. */
  leave(name: string, limits: readonly (readonly Obligation[])[], after?: readonly Obligation[]): Definition {
    const verdicts = new Map<Obligation, boolean>();
    const isAllowed = (own: Obligation): boolean =>
      cached(verdicts, own, () => limits.every((limit) => limit.some((assumed) => covers(assumed, own))));
    return {
      left: (before) => after ?? before.filter(isAllowed).map(anywhere),
      fault(before) {
        const stray = before.find((own) => !isAllowed(own));
        return stray && `${earlier(stray)} before this ${name} is left unordered`;
      },
    };
  }

  /** After a flush: what no fence can meet, and each dormant obligation that the fences for the due ones may miss. */
  start(): Obligation[] {
    const all = [...this.#accesses.values()].flat(3);
    const dormant = [...new Set(all)].flatMap((event) => {
      const own = this.#repairable(event);
      const due = [...new Set(own.filter(({ awaits }) => awaits === 0).map(({ metBy }) => metBy & this.#usable))];
      return own.filter(({ awaits, metBy }) => awaits !== 0 && due.every((fences) => fences & ~metBy));
    });
    return this.#assumed([...dormant, ...this.#beyondRepair(), this.#beforeWeak]);
  }

  /** What these upstream accesses leave, in any form. */
  leftBy(names: readonly string[]): Obligation[] {
    const events = new Set(names.flatMap((name) => this.#accesses.get(name)?.flat(2) ?? []));
    return this.#assumed([...events].flatMap((event) => this.#repairable(event)));
  }

  /** Any access may have come before, and then any upstream fence. */
  unknown(): Obligation[] {
    return [...this.leftBy([...this.#accesses.keys()]), ...this.start()].map((own) => ({ ...own, awaits: 0 }));
  }

  #repairable(event: EmittedEvent): Obligation[] {
    return this.#rules.arisingFrom(event).filter(({ metBy }) => metBy & this.#usable);
  }

  /** What no fence meets and no form of the earlier access avoids. The later access must take the right form. */
  #beyondRepair(): Obligation[] {
    return [...this.#accesses.values()].flatMap((forms) => {
      const left = forms.map((outcomes) =>
        outcomes
          .flat()
          .flatMap((event) => this.#rules.arisingFrom(event).filter(({ metBy }) => !(metBy & this.#usable))),
      );
      return left.flat().filter(({ towards }) => left.every((own) => own.some((other) => other.towards === towards)));
    });
  }

  /** Other code's accesses are at unknown addresses, and no fence here is taken to extend a chain from them. */
  #assumed(obligations: readonly Obligation[]): Obligation[] {
    return obligations.map((own) => ({ ...own, elsewhereOnly: false, chain: 0 }));
  }

  #blocker(
    before: readonly Obligation[],
    name: string,
    events: readonly EmittedEvent[],
    sameAddress: boolean,
  ): string | undefined {
    const blocker = before.find(
      ({ towards, awaits, elsewhereOnly }) =>
        awaits === 0 &&
        !(elsewhereOnly && sameAddress) &&
        (towards === TO_ANY || events.some(({ id }) => id === towards)),
    );
    return blocker && `nothing orders ${earlier(blocker)} before this ${name}`;
  }
}
