import { type Effect, includes, type PendingSet } from "../synth/pending-sets.ts";
import type { Rule } from "../synth/search-space.ts";
import { type State, type States, TAIL } from "./states.ts";

/** Solving takes time with the cube of the first. Past either limit, placements are as sound and may be dearer. */
const MAX_PRECONDITIONS = 30;
const MAX_REACHABLE = 256;

/** Every ordering that can be pending in code that follows these rules. */
function everyPending(states: States, rules: readonly Rule[], entries: readonly State[]): PendingSet {
  let all = entries.reduce((union, { orderings }) => union | orderings, 0n);
  for (let before = -1n; before !== all; ) {
    before = all;
    for (const { effect, arising } of rules) all |= states.space.sets.apply(effect, all) | arising;
  }
  return all;
}

function reachable(states: States, codes: readonly number[], entries: readonly State[]): PendingSet[] {
  const found = new Set(entries);
  for (const state of found) {
    if (found.size > MAX_REACHABLE) break;
    for (const code of [...codes, TAIL]) for (const { next } of states.successors(state, code)) found.add(next);
  }
  return [...found].map(({ orderings }) => orderings);
}

/**
 * The entry states worth choosing between, largest first, for code made of these operations. The first includes all
 * that can be pending.
 *
 * A block may as well assume the weakest precondition of what is emitted from there on. So the states needed are
 * those that come from going backwards through rules and fences, and their intersections, where paths part. Each is
 * cut down to the union of the reachable states that it includes, which merges those that no code tells apart.
 */
export function preconditions(states: States, codes: readonly number[], entries: readonly State[]): State[] {
  const { sets, fences } = states.space;
  const rules = codes.flatMap((code) => states.rules[code]);
  const top = everyPending(states, rules, entries);
  const inside = reachable(states, codes, entries);
  const cutDown = (allowed: PendingSet): PendingSet =>
    inside.reduce((union, state) => (includes(allowed, state) ? union | state : union), 0n);
  const before = (effect: Effect, after: PendingSet): PendingSet =>
    sets.where((_, index) => includes(after, effect[index]));

  const found = [top];
  const tried = new Set([top, cutDown(top)]);
  const add = (allowed: PendingSet): void => {
    if (found.length === MAX_PRECONDITIONS || tried.has(allowed & top)) return;
    const state = cutDown(allowed);
    if (!tried.has(state)) found.push(state);
    tried.add(state).add(allowed & top);
  };
  for (const [index, after] of found.entries()) {
    for (const other of found.slice(1, index)) add(after & other);
    for (const { blockers, effect, arising } of rules) {
      if (includes(after, arising)) add(before(effect, after) & ~blockers);
    }
    for (const { effect } of fences) add(before(effect, after));
  }
  return found.map((orderings) => states.of(orderings)).sort((a, b) => b.size - a.size);
}
