import type { OperationView, ShimView } from "../view.ts";

/** What one clock cycle does for a request: at most one operation goes out. */
export interface Beat {
  readonly state: number;
  /** The code of a shim input, or one past the last of them for `resume`. */
  readonly request: number;
  readonly output: OperationView | undefined;
  /** The request is complete with this beat. */
  readonly last: boolean;
  readonly next: number;
}

export interface BeatMachine {
  /** The shim's own states come first. The others are entered only between the fences of one request. */
  readonly stateCount: number;
  readonly beats: readonly Beat[];
}

/**
 * Splits each transition into beats. A request is held until it is complete, so after a fence the machine can go on
 * from any state that answers the same request with the rest of the sequence, and needs no counter.
 */
export function beatMachine({ states, inputs, resume, unknown }: ShimView): BeatMachine {
  const steps = states.flatMap(({ index, transitions }) =>
    transitions.map(({ input, sequence, next }) => ({ state: index, request: input.code, ...sequence, next })),
  );
  if (resume.outputs.length > 0) steps.push({ state: unknown, request: inputs.length, ...resume, next: unknown });

  const keyOf = ({ request, outputs, next }: (typeof steps)[number]): string =>
    `${request} ${outputs.map(({ code }) => code)} ${next}`;
  const answering = new Map(steps.toReversed().map((step) => [keyOf(step), step.state]));
  const firstFree = new Array<number>(inputs.length + 1).fill(states.length);
  const beats: Beat[] = [];
  for (const step of steps) {
    const rest = { ...step, outputs: step.outputs.slice(1) };
    const last = rest.outputs.length === 0;
    let next = last ? step.next : answering.get(keyOf(rest));
    if (next === undefined) {
      next = firstFree[step.request]++;
      answering.set(keyOf(rest), next);
      steps.push({ ...rest, state: next });
    }
    beats.push({ state: step.state, request: step.request, output: step.outputs[0], last, next });
  }
  return { stateCount: Math.max(...firstFree), beats };
}
