import { getModel } from "../model/catalogue.ts";
import { type Model, RESUME } from "../model/model.ts";
import { readStream } from "../processors/stream.ts";
import type { Shim } from "../synth/shim.ts";
import { streamMonitor } from "./monitor/stream.ts";

export interface TraceStep {
  readonly input: string;
  readonly state: number;
  readonly emit: readonly string[];
  readonly next: number;
  /** Why the step emits what it does, in words. */
  readonly why: string;
}

type UnexplainedStep = Omit<TraceStep, "why">;

/** Needed only where the shim's models are not in the catalogue. */
export interface TraceModels {
  readonly upstream?: Model | string;
  readonly downstream?: Model | string;
}

/** How far back the access that a fence is for is looked for, which keeps a long trace linear. */
const LOOK_BACK = 64;

function stepsOf(shim: Shim, upstream: Model, operations: readonly string[]): UnexplainedStep[] {
  const known = [...shim.inputs.map(({ name }) => name), RESUME];
  let state = shim.start;
  const inputs = operations.flatMap((text) => readStream(upstream, known, text));
  return inputs.map((input) => {
    const { emit, next } = input === RESUME ? { emit: shim.resume, next: shim.unknown } : shim.states[state].on[input];
    const step = { input, state, emit, next };
    state = next;
    return step;
  });
}

/**
 * What a shim emits for a stream of upstream operations, and why. They are names or assembly spellings, and the stream
 * may hold `flush` and `resume`.
 */
export function trace(shim: Shim, operations: readonly string[], models: TraceModels = {}): TraceStep[] {
  const { upstream = shim.upstream, downstream = shim.downstream } = models;
  const steps = stepsOf(shim, getModel(upstream), operations);
  const monitor = streamMonitor(upstream, downstream, { policy: shim.policy, dependencies: shim.dependencies });

  /** The pair that the monitor finds unordered if a step emits only `bare`. */
  const pairAt = (index: number, bare: readonly string[]): string | undefined => {
    const from = Math.max(0, index - LOOK_BACK);
    const { input } = steps[index];
    const first = monitor([...steps.slice(from, index), { input, emit: bare }])?.first;
    if (first === undefined) return undefined;
    const earlier = steps[from + first].input;
    const cause = earlier === RESUME ? "the unknown history" : `the ${earlier} of step ${from + first + 1}`;
    return `orders ${cause} before ${bare.length > 0 ? `this ${input}` : "what follows"}`;
  };

  const explain = ({ input, state, emit, next }: UnexplainedStep, index: number): string => {
    if (input === RESUME) return "the history is unknown, so every ordering counts as pending";
    const type = shim.inputs.find(({ name }) => name === input)?.type;
    const outputs = emit.map((name) => shim.outputs.find((output) => output.name === name));
    const hasFence = outputs.some((output) => output?.type === "fence");
    if (type === "fence" && hasFence) return "the upstream fence, in its place";
    if (type === "fence") return next === state ? "adds no pending ordering" : "held back until an access needs it";
    if (!hasFence && !outputs.at(-1)?.orders) return "needs no ordering";
    const pair = pairAt(index, type === "access" ? [input.split(".")[0]] : []);
    if (pair || !hasFence) return pair ?? "orders ahead, for what may follow";
    return shim.policy === "paper"
      ? "the paper's policy assumes that it is needed"
      : "orders accesses that may have come earlier";
  };
  return steps.map((step, index) => ({ ...step, why: explain(step, index) }));
}
