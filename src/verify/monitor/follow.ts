/** Follows one earlier read or write through the steps after it. */
import { FLUSH } from "../../model/model.ts";
import type { Obligation, Rules, Watch } from "./rules.ts";
import type { Action, Occurrence } from "./steps.ts";

export interface Tracker {
  readonly watch: Watch;
  /** Obligations that nothing has met, and those among them that upstream asks for by now. */
  unmet: bigint;
  due: bigint;
  /** Downstream kinds: of it and of the accesses that a chain has led to, and of those that the next link may reach. */
  chain: number;
  reached: number;
  /** Every access since it has promised the same address. */
  sameAddress: boolean;
}

function extend(tracker: Tracker, reached: number, left: bigint): void {
  const unmet = reached & ~tracker.reached ? left & tracker.watch.leftByChains(reached | tracker.reached) : left;
  tracker.reached |= reached;
  tracker.unmet &= unmet;
  tracker.due &= unmet;
}

function passFences(rules: Rules, tracker: Tracker, fences: readonly string[]): void {
  for (const fence of fences) extend(tracker, rules.linked(tracker.chain, fence), tracker.watch.leftBy(fence));
}

function passAccess(rules: Rules, tracker: Tracker, { downstream }: Occurrence): void {
  const kind = rules.kindBit(downstream);
  if (!(tracker.reached & kind & ~tracker.chain)) return;
  tracker.chain |= kind;
  extend(tracker, rules.linked(kind), tracker.unmet);
}

function begin(rules: Rules, first: Occurrence): Tracker {
  const watch = rules.watch(first);
  const chain = rules.kindBit(first.downstream);
  return { watch, unmet: watch.all, due: watch.always, chain, reached: rules.linked(chain), sameAddress: true };
}

/** A tracker for each read and write that an action may make. */
export function trackersOf(rules: Rules, { outcomes = [], after }: Action): Tracker[] {
  return outcomes.flatMap((events) =>
    events.map((first, index) => {
      const tracker = begin(rules, first);
      for (const later of events.slice(index + 1)) passAccess(rules, tracker, later);
      passFences(rules, tracker, after);
      return tracker;
    }),
  );
}

interface History {
  readonly resume: readonly string[];
  /** Any upstream fence may have followed it, with nothing emitted yet. */
  readonly heldFences: boolean;
  /** Its form is not the shim's own choice, so only what a fence can repair is asked for. */
  readonly foreign: boolean;
}

/** A tracker for a read or write in an unknown history. */
export function trackerFromHistory(rules: Rules, first: Occurrence, history: History): Tracker {
  const { resume, heldFences, foreign } = history;
  const tracker = begin(rules, first);
  if (foreign) tracker.unmet &= tracker.watch.fenceable();
  tracker.due = heldFences ? tracker.unmet : tracker.due & tracker.unmet;
  tracker.sameAddress = false;
  passFences(rules, tracker, resume);
  return tracker;
}

function lowest({ obligations }: Watch, set: bigint): Obligation {
  return obligations[(set & -set).toString(2).length - 1];
}

/** The trackers after each way that an action can go, or an obligation that it breaks. */
export function follow(rules: Rules, from: Tracker, action: Action): Tracker[] | Obligation {
  const { watch } = from;
  const start = { ...from, sameAddress: from.sameAddress && action.sameAddress };
  passFences(rules, start, action.before);
  if (!action.outcomes) {
    const left = action.input === FLUSH && start.due && start.due & watch.fenceable();
    if (left) return lowest(watch, left);
    const raised = action.input === undefined ? undefined : watch.raisedBy.get(action.input);
    if (raised) start.due |= start.unmet & raised;
    return [start];
  }
  const trackers: Tracker[] = [];
  for (const events of action.outcomes) {
    const tracker = action.outcomes.length === 1 ? start : { ...start };
    for (const second of events) {
      let broken = tracker.due && tracker.due & (watch.towards[second.id] ?? 0n);
      if (broken && tracker.sameAddress) broken &= watch.sameAddress;
      if (broken) return lowest(watch, broken);
      passAccess(rules, tracker, second);
    }
    passFences(rules, tracker, action.after);
    trackers.push(tracker);
  }
  return trackers;
}
