/** The litmus tests that ask a cat file whether one thread orders its two ends. */
import type { Model, StoreAtomicity } from "../model/model.ts";
import { MULTI_COPY, NON_ATOMIC, type Strength } from "../most/strength.ts";
import { InputError } from "../text/errors.ts";
import { PLAIN_LOAD, PLAIN_STORE, type TestAccess } from "../verify/cycles/accesses.ts";
import { type Body, exitOf, type Item } from "../verify/cycles/body.ts";
import { Judge } from "../verify/cycles/judge.ts";
import { partner, plainPairs } from "../verify/cycles/partners.ts";
import { type Plan, planCycle, ringOf } from "../verify/cycles/plan.ts";

/** What stands between two accesses. */
export type Link = Pick<Item, "dependency" | "before">;

/** A test that must be forbidden for a cell to have the strength that it `needs`. */
export interface Probe {
  readonly plan: Plan;
  readonly needs: Strength;
  readonly forbidden: boolean;
}

const PLAIN = [PLAIN_LOAD, PLAIN_STORE];
const ADDRESS: Link = { dependency: { kind: "addr", on: "value" } };

export const forbids = (judge: Judge, plan: Plan): boolean => judge.forbids(judge.written(plan));

export class Prober {
  readonly judge: Judge;
  /** Whether all other cores see a store at once. */
  readonly isAtomic: boolean;
  /** The first of these that works: nothing, an address dependency, a fence that orders least else. */
  readonly afterLoad: Link;
  private readonly fenced: readonly Body[];

  constructor(model: Model) {
    this.judge = new Judge(model, "downstream");
    const fences = model.fences.map(({ name }): Link => ({ before: [name] }));
    const rings = (body: Body, others: readonly Body[]): boolean[] =>
      others.map((other) => forbids(this.judge, planCycle(ringOf(body, other))));
    const { bodies, areFull } = this.judge.partners;
    if (!areFull) {
      const reason = "no fence or access orders every pair of accesses, and the tests that derive tables need that";
      throw new InputError(reason, { file: model.axioms?.files[0].file });
    }
    this.fenced = bodies.slice(0, PLAIN.length ** 2);
    const links = [{}, ADDRESS, ...fences];
    this.isAtomic = links
      .flatMap((link) => plainPairs(link).filter(({ entry }) => entry === "R" || link !== ADDRESS))
      .every((body) => new Set(rings(body, this.fenced)).size === 1);
    const orders = (first: TestAccess, link: Link): boolean =>
      PLAIN.every((second) => this.orders(partner(first, second, link)));
    const afterLoad = links.filter((link) => orders(PLAIN_LOAD, link));
    this.afterLoad = afterLoad.find((link) => !link.before || !orders(PLAIN_STORE, link)) ?? afterLoad[0] ?? {};
  }

  probe(plan: Plan, needs: Strength): Probe {
    return { plan, needs, forbidden: forbids(this.judge, plan) };
  }

  /**
   * Closes a chain of threads with a fully fenced one, in each way that can tell. With `afterStore`, a thread of one
   * store stands before the chain. Between two stores, the cycle that ends in a store and a load asks for atomicity.
   */
  cycles(chain: readonly Body[], afterStore = false): Probe[] {
    const [entry, exit] = [afterStore ? "W" : chain[0].entry, exitOf(chain[chain.length - 1])];
    const closes = (other: Body): boolean =>
      this.isAtomic
        ? other.entry !== exit && exitOf(other) !== entry
        : (exit === "W" || other.entry === "W") && (entry === "W" || exitOf(other) === "W");
    return this.fenced.filter(closes).map((other) => {
      const stages = [...chain.map((body) => ({ body, relay: false })), { body: other, relay: afterStore }];
      const isPerObserver =
        !this.isAtomic && entry === "W" && exit === "W" && !(other.entry === "W" && exitOf(other) === "R");
      return this.probe(planCycle(stages), isPerObserver ? NON_ATOMIC : MULTI_COPY);
    });
  }

  orders(body: Body): boolean {
    return this.cycles([body]).every(({ forbidden }) => forbidden);
  }

  /** `readsEarly` says whether a core can read its own store before the others can. */
  stores(readsEarly: boolean): StoreAtomicity {
    if (!this.isAtomic) return "non-atomic";
    return readsEarly ? "multi-copy" : "single-copy";
  }
}

/** Two accesses to one variable, of which the second takes effect first, with another thread's store between them. */
export function outOfOrder(first: TestAccess, second: TestAccess): Plan {
  const variable = "x";
  const other = Number(second.writes) + 1;
  const last = other + Number(first.writes);
  const items = [
    { access: first, variable, sees: other, leaves: last },
    { access: second, variable, sees: 0, leaves: other - 1 },
  ];
  const store = { access: PLAIN_STORE, variable, sees: other - 1, leaves: other };
  return { threads: [items, [store]].map((own) => ({ items: own, promises: false })), finals: [[variable, last]] };
}
