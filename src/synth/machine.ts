import { checkLimit } from "./limits.ts";
import type { Transition } from "./shim.ts";

/** A Mealy machine, as the transitions of each state by the index of the input. */
export type Machine = readonly (readonly Transition[])[];

/** Numbers the states that can be reached from `roots`, in the order found. */
export function explore<State extends number | bigint, Step extends { readonly next: State }>(
  roots: readonly State[],
  stepsFrom: (state: State) => readonly Step[],
): { states: State[]; steps: (Omit<Step, "next"> & { next: number })[][]; roots: number[] } {
  const states: State[] = [];
  const indexes = new Map<State, number>();
  const indexOf = (state: State): number => {
    const known = indexes.get(state);
    if (known !== undefined) return known;
    checkLimit("states", states.length + 1);
    indexes.set(state, states.length);
    return states.push(state) - 1;
  };
  const rootIndexes = roots.map(indexOf);
  const steps: (Omit<Step, "next"> & { next: number })[][] = [];
  let transitions = 0;
  for (const state of states) {
    const row = stepsFrom(state).map((step) => ({ ...step, next: indexOf(step.next) }));
    transitions += row.length;
    checkLimit("transitions", transitions);
    steps.push(row);
  }
  return { states, steps, roots: rootIndexes };
}

/** States that all reach each other and no other: those that the machine keeps returning to in the long run. */
export function recurrentStates(machine: Machine): number[] {
  const reachedFrom = (first: number, edges: readonly (readonly number[])[]): Set<number> => {
    const reached = new Set([first]);
    for (const state of reached) for (const next of edges[state]) reached.add(next);
    return reached;
  };
  const forward = machine.map((row) => row.map(({ next }) => next));
  const backward = machine.map((): number[] => []);
  for (const [state, row] of forward.entries()) for (const next of row) backward[next].push(state);
  for (let state = 0; ; ) {
    const ahead = [...reachedFrom(state, forward)];
    const behind = reachedFrom(state, backward);
    const beyond = ahead.findLast((other) => !behind.has(other));
    if (beyond === undefined) return ahead;
    state = beyond;
  }
}

function classify(signatures: readonly string[]): { classes: number[]; count: number } {
  const numbers = new Map<string, number>();
  for (const signature of signatures) if (!numbers.has(signature)) numbers.set(signature, numbers.size);
  return { classes: signatures.map((signature) => numbers.get(signature) ?? 0), count: numbers.size };
}

interface Minimised {
  readonly machine: Machine;
  /** The original states that each new one stands for. */
  readonly members: readonly (readonly number[])[];
  readonly roots: readonly number[];
}

/** Moore's refinement: merges states that no stream tells apart, and drops those that `roots` do not reach. */
export function minimise(machine: Machine, roots: readonly number[]): Minimised {
  const live = explore(roots, (state) => machine[state]);
  let { classes, count } = classify(live.steps.map((row) => row.map(({ emit }) => emit.join("\n")).join("\0")));
  for (let before = 0; before < count; ) {
    before = count;
    ({ classes, count } = classify(
      live.steps.map((row, i) => [classes[i], ...row.map(({ next }) => classes[next])].join()),
    ));
  }
  const groups = Array.from({ length: count }, (): number[] => []);
  for (const [index, group] of classes.entries()) groups[group].push(index);
  return {
    machine: groups.map(([first]) => live.steps[first].map(({ emit, next }) => ({ emit, next: classes[next] }))),
    members: groups.map((group) => group.map((index) => live.states[index])),
    roots: live.roots.map((root) => classes[root]),
  };
}
