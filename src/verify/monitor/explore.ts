/**
 * Holds a state machine to the monitor on streams of every length. Obligations do not affect each other, so each
 * needs to pass each combination of a state and a chain only once, and a breadth-first search ends.
 */
import { FLUSH, type Model, RESUME } from "../../model/model.ts";
import { movesOf, type Transducer } from "../../synth/transducer.ts";
import { type Fault, unenforced } from "./fault.ts";
import { follow, type Tracker, trackerFromHistory, trackersOf } from "./follow.ts";
import { Rules, type Watch } from "./rules.ts";
import { type Action, type Step, Vocabulary } from "./steps.ts";

export interface FailingStream extends Fault {
  readonly steps: readonly Step[];
}

interface Edge {
  readonly step: Step;
  readonly action: Action | string;
  readonly next: number;
}

interface Visit {
  readonly state: number;
  /** Absent while the earlier access is still to come. */
  readonly tracker?: Tracker | undefined;
  readonly step?: Step;
  readonly from?: Visit | undefined;
}

function edgesOf(machine: Transducer, vocabulary: Vocabulary): Edge[][] {
  const actions = new Map<string, Action | string>();
  const isTaken = (input: string): boolean => machine.states.some(({ on }) => Object.hasOwn(on, input));
  const inputs = [...vocabulary.inputs, ...vocabulary.optionalInputs.filter(isTaken)];
  return machine.states.map(({ on }, state) =>
    (machine.unknown === undefined ? Object.keys(on) : inputs).flatMap((input) => {
      const moves = movesOf(machine, state, input);
      if (moves.length === 0) return { step: { input, emit: [] }, action: `${input} has no transition`, next: 0 };
      return moves.map(({ emit, next, when }) => {
        const step = { input, emit, ...(when && { when }) };
        if (!machine.states[next]) return { step, action: `${input} leads to no state`, next };
        if (input === FLUSH && next !== machine.start)
          return { step, action: "flush does not lead to the start", next };
        const key = `${input} ${when} ${emit}`;
        const action = actions.get(key) ?? vocabulary.action(step);
        actions.set(key, action);
        return { step, action, next };
      });
    }),
  );
}

/** The steps that lead to a visit, and how many of them come before the earlier access. */
function pathTo(visit: Visit, last: Step): { steps: Step[]; first: number } {
  const steps = [last];
  let first = 0;
  for (let at: Visit | undefined = visit; at?.step; at = at.from) {
    steps.unshift(at.step);
    if (!at.tracker) first++;
  }
  return { steps, first };
}

/** A shortest stream that the machine translates wrongly, from its start or after an unknown history. */
export function findFailingStream(machine: Transducer, upstream: Model, downstream: Model): FailingStream | undefined {
  const vocabulary = new Vocabulary(upstream, downstream);
  const edges = edgesOf(machine, vocabulary);
  const actions = new Set(edges.flat().flatMap(({ action }) => (typeof action === "string" ? [] : [action])));
  const emitted = new Set([...actions].flatMap(({ outcomes = [] }) => outcomes.flat()));
  const names = new Set(edges.flat().flatMap(({ step }) => step.emit));
  const later = [...new Set([...emitted, ...vocabulary.plainOccurrences(names)])];
  const rules = new Rules(vocabulary, later, machine.dependencies);
  const begun = new Map([...actions].map((action) => [action, trackersOf(rules, action)]));

  const queue: Visit[] = [];
  const entered = new Set<number>();
  const chains = new Map<number, number>();
  const passed = new Map<Watch, Map<number, { unmet: bigint; due: bigint }>>();
  const enter = (visit: Visit): void => {
    if (!entered.has(visit.state)) queue.push(visit);
    entered.add(visit.state);
  };
  const track = (tracker: Tracker, state: number, step: Step, from?: Visit): void => {
    if (!tracker.unmet) return;
    const chain = tracker.chain * 2 ** 26 + tracker.reached;
    if (!chains.has(chain)) chains.set(chain, chains.size);
    const key = ((chains.get(chain) as number) * edges.length + state) * 2 + Number(tracker.sameAddress);
    if (!passed.has(tracker.watch)) passed.set(tracker.watch, new Map());
    const seen = passed.get(tracker.watch);
    const { unmet, due } = seen?.get(key) ?? { unmet: 0n, due: 0n };
    const joined = { unmet: unmet | tracker.unmet, due: due | tracker.due };
    if (joined.unmet === unmet && joined.due === due) return;
    seen?.set(key, joined);
    queue.push({ state, tracker, step, from });
  };

  enter({ state: machine.start });
  if (machine.unknown !== undefined) {
    const step = { input: RESUME, emit: machine.resume };
    const action = vocabulary.action(step);
    if (typeof action === "string") return { steps: [step], second: 0, reason: action };
    enter({ state: machine.unknown, step });
    const heldFences = machine.policy !== "paper";
    for (const first of later) {
      track(
        trackerFromHistory(rules, first, { resume: machine.resume, heldFences, foreign: !emitted.has(first) }),
        machine.unknown,
        step,
      );
    }
  }
  for (const visit of queue) {
    for (const { step, action, next } of edges[visit.state]) {
      if (typeof action === "string") {
        const { steps } = pathTo(visit, step);
        return { steps, second: steps.length - 1, reason: action };
      }
      if (!visit.tracker) {
        enter({ state: next, step, from: visit });
        for (const tracker of begun.get(action) ?? []) track(tracker, next, step, visit);
        continue;
      }
      const result = follow(rules, visit.tracker, action);
      if (Array.isArray(result)) for (const tracker of result) track(tracker, next, step, visit);
      else {
        const { steps, first } = pathTo(visit, step);
        return { steps, ...unenforced(steps, [first, steps.length - 1], visit.tracker.watch, result) };
      }
    }
  }
  return undefined;
}
