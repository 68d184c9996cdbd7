import { fencesFor } from "../check/models/table-terms.ts";
import { printLitmus } from "../litmus/print.ts";
import { readLitmus } from "../litmus/read.ts";
import { type LitmusTest, locate } from "../litmus/test.ts";
import { lookUpModel } from "../model/catalogue.ts";
import type { Model } from "../model/model.ts";
import { dialectOf, STAND_IN } from "../processors/dialects.ts";
import { processorOf } from "../processors/index.ts";
import type { Shim } from "../synth/shim.ts";
import { InputError } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { type ApplyOptions, applyShim } from "./apply-shim.ts";
import { lower } from "./lower.ts";

export interface TranslateOptions extends ApplyOptions {
  /** The shim's downstream model, if it is not in the catalogue. */
  readonly downstream?: Model | undefined;
  /** Whether read-modify-writes that are loops on the target retry. By default they do where there are few. */
  readonly retryLoops?: boolean | undefined;
}

/** A barrier of the stand-in dialect that means at least this fence when a test is run under the model. */
function standIn(model: Model, fence: string): string | undefined {
  const { standIns } = STAND_IN;
  const full = standIns[standIns.length - 1];
  const exact = standIns.find((barrier) => fencesFor(model, barrier)?.some(({ name }) => name === fence));
  // Where stores are atomic, no fence does more than order every pair.
  const fullCovers = model.stores !== "non-atomic" || processorOf(model) !== undefined;
  return exact ?? (fullCovers && fencesFor(model, full) ? full : undefined);
}

/** A downstream model, or what a shim says of one that is not at hand. */
type Downstream = Model | (Parameters<typeof dialectOf>[0] & { readonly ppo?: undefined });

function withStandIns(test: LitmusTest, downstream: Downstream): LitmusTest {
  const threads = test.threads.map((code, thread) =>
    code.map((instruction, at) => {
      if (instruction.kind !== "fence") return instruction;
      const name = downstream.ppo && standIn(downstream, instruction.name);
      if (name !== undefined) return { ...instruction, name };
      const reason = `no litmus dialect has a fence like ${quote(instruction.name)} of ${downstream.name}`;
      throw new InputError(reason, locate(test, thread, at));
    }),
  );
  return { ...test, threads };
}

/** The second step: a test with the downstream model's fences and accesses, in that model's dialect. */
export function lowerTo(test: LitmusTest, downstream: Downstream, retryLoops?: boolean): LitmusTest {
  const dialect = dialectOf(downstream);
  return lower(dialect ? test : withStandIns(test, downstream), dialect ?? STAND_IN.dialect.name, retryLoops);
}

/** Both steps: through the shim, then into its downstream model's dialect. */
export function translateTest(test: LitmusTest, shim: Shim, options: TranslateOptions = {}): LitmusTest {
  const fences = shim.outputs.filter(({ type }) => type === "fence");
  const downstream = options.downstream ??
    lookUpModel(shim.downstream) ?? { name: shim.downstream, aliases: [], fences };
  const lowered = lowerTo(applyShim(test, shim, options), downstream, options.retryLoops);
  return { ...lowered, description: `Translated from ${shim.upstream} to ${shim.downstream}` };
}

/** A litmus test that was written for a shim's upstream model, as one for its downstream model. `file` names it in messages. */
export function translateLitmus(text: string, shim: Shim, file?: string): string {
  return printLitmus(translateTest(readLitmus(text, file), shim));
}
