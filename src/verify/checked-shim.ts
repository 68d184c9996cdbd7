import { getModel } from "../model/catalogue.ts";
import { FLUSH, type Model, sameName } from "../model/model.ts";
import type { ShimOptions } from "../synth/options.ts";
import type { Shim } from "../synth/shim.ts";
import { buildShim } from "../synth/synthesise.ts";
import { InputError, NegativeFinding } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { findFailingStream } from "./monitor/explore.ts";
import { describeSteps } from "./monitor/fault.ts";
import { Vocabulary } from "./monitor/steps.ts";

/** The same shim, once the monitor has passed it on streams of every length. Throws `NegativeFinding` otherwise. */
export function checkShim(shim: Shim, upstream: Model | string, downstream: Model | string): Shim {
  const failing = findFailingStream(shim, getModel(upstream), getModel(downstream));
  if (!failing) return shim;
  const pair = `${shim.upstream} on ${shim.downstream}`;
  throw new NegativeFinding(`the shim for ${pair} is unsound: in ${describeSteps(failing.steps)}, ${failing.reason}`);
}

/** A stored shim, once its operations are shown to be those of the two models and it has passed the monitor. */
export function checkStoredShim(shim: Shim, upstream: Model, downstream: Model, file: string): Shim {
  if (!sameName(shim.upstream, upstream.name) || !sameName(shim.downstream, downstream.name)) {
    throw new InputError(`this shim is for ${shim.upstream} on ${shim.downstream}`, { file });
  }
  const vocabulary = new Vocabulary(upstream, downstream);
  const inputs = [...vocabulary.inputs, ...vocabulary.optionalInputs];
  const typeIn = (model: Model, name: string): string =>
    name === FLUSH ? "flush" : model.fences.some((fence) => fence.name === name) ? "fence" : "access";
  const stray = [
    ...shim.inputs.filter(({ name, type }) => !inputs.includes(name) || type !== typeIn(upstream, name)),
    ...shim.outputs.filter(({ name, type }) => type !== typeIn(downstream, name)),
  ].at(0);
  if (stray) throw new InputError(`the models have no ${stray.type} ${quote(stray.name)}`, { file });
  const operations = [...downstream.accesses, ...downstream.fences];
  const outputs = shim.outputs.map((output) => ({
    ...output,
    asm: operations.find(({ name }) => name === output.name)?.asm,
  }));
  return checkShim({ ...shim, outputs }, upstream, downstream);
}

/** The minimal shim that runs `upstream` code on `downstream`. Throws `NoShimError` where there is none. */
export function synthesise(upstream: Model | string, downstream: Model | string, options: ShimOptions = {}): Shim {
  return checkShim(buildShim(getModel(upstream), getModel(downstream), options), upstream, downstream);
}
