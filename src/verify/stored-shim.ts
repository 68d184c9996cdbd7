import { FLUSH, type Model, sameName } from "../model/model.ts";
import { prove } from "../prove/prove.ts";
import type { Shim } from "../synth/shim.ts";
import { InputError } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { rejection } from "./checked-shim.ts";
import { findFailingStream } from "./monitor/explore.ts";
import { Vocabulary } from "./monitor/steps.ts";

/** A stored shim, once its operations are shown to be those of the two models and it has passed the monitor or a proof. */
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
  const stored = { ...shim, outputs };
  // Tables may have come to ask for more since it was stored, and more than the axioms do.
  const failing = findFailingStream(stored, upstream, downstream);
  const isProved = failing?.first !== undefined && prove(stored, upstream, downstream).kind === "proved";
  if (failing && !isProved) throw rejection(stored, failing);
  return stored;
}
