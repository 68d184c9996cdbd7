import { FLUSH, type Model, RESUME, sameName } from "../model/model.ts";
import { accessInputs, outcomesOf } from "../model/operations.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import type { Pending, Shim, ShimInput, Transition } from "./shim.ts";

export interface TraceStep {
  readonly input: string;
  readonly state: number;
  readonly emit: readonly string[];
  readonly next: number;
  /** Why the step emits what it does, in words. */
  readonly why: string;
}

function cellsText(cells: readonly Pending[]): string {
  const certain = cells.filter(({ level }) => level !== "*");
  return (certain.length > 0 ? certain : cells).map(({ from, to }) => `${from} -> ${to}`).join(", ");
}

function explain(
  shim: Shim,
  upstream: Model,
  state: number,
  { name, type }: ShimInput,
  { emit, next }: Transition,
): string {
  const { pending } = shim.states[state];
  const fences = emit.filter((output) => shim.outputs.some((known) => known.name === output && known.type === "fence"));
  if (name === FLUSH)
    return fences.length > 0 ? `pays ${cellsText(pending) || "the cumulative orderings"}` : "nothing is due";
  if (type === "fence") {
    if (fences.length > 0) return "the upstream fence, in its place";
    return next === state ? "adds nothing to what is owed" : "held back as a debt";
  }
  const access = accessInputs(upstream).find((input) => input.name === name)?.access;
  const kinds = access ? outcomesOf(access).flatMap((events) => events.map(({ kind }) => kind)) : [];
  const due = cellsText(pending.filter(({ to }) => kinds.includes(to)));
  if (fences.length > 0) return due ? `pays ${due}` : "cumulative orderings are always pending";
  const form = shim.outputs.find((output) => output.name === emit.at(-1));
  if (!form?.orders) return "nothing is due";
  return due ? `${form.name} pays ${due}` : `${form.name} pays ahead, for what may follow`;
}

/** What a shim emits for a stream of upstream operations, and why. The stream may hold `flush` and `resume`. */
export function trace(shim: Shim, upstream: Model, operations: readonly string[]): TraceStep[] {
  let state = shim.start;
  return operations.map((operation) => {
    const input = shim.inputs.find(({ name }) => sameName(name, operation));
    if (!input && !sameName(operation, RESUME)) {
      const known = [...shim.inputs.map(({ name }) => name), RESUME];
      throw new InputError(unknownName(`operation of ${shim.upstream}`, operation, known));
    }
    const transition = input ? shim.states[state].on[input.name] : { emit: shim.resume, next: shim.unknown };
    const why = input
      ? explain(shim, upstream, state, input, transition)
      : "the history is unknown, so every debt is assumed";
    const step = { input: input?.name ?? RESUME, state, emit: transition.emit, next: transition.next, why };
    state = transition.next;
    return step;
  });
}
