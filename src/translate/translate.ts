import { fencesFor } from "../check/models/table-terms.ts";
import { DIALECTS } from "../litmus/dialects/index.ts";
import { printLitmus } from "../litmus/print.ts";
import { readLitmus } from "../litmus/read.ts";
import { herdAccepts } from "../litmus/spelling.ts";
import { type LitmusTest, locate } from "../litmus/test.ts";
import { lookUpModel } from "../model/catalogue.ts";
import type { Model } from "../model/model.ts";
import type { Shim } from "../synth/shim.ts";
import { InputError } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { type ApplyOptions, applyShim } from "./apply-shim.ts";
import { lower } from "./lower.ts";
import type { TargetDialect } from "./targets.ts";

export const PROCESSORS: ReadonlyMap<string, TargetDialect> = new Map([
  ["x86", "X86_64"],
  ["aarch64", "AArch64"],
  ["riscv", "RISCV"],
  ["riscv-ztso", "RISCV"],
  ["power", "PPC"],
  ["armv7", "ARM"],
]);
const SEARCH_ORDER = [...new Set(["AArch64" as const, ...PROCESSORS.values()])];

/** From the weakest to the strongest. */
const STAND_INS = ["dmb.ishst", "dmb.ishld", "dmb.ish"];

export interface TranslateOptions extends ApplyOptions {
  /** The shim's downstream model, if it is not in the catalogue. */
  readonly downstream?: Model | undefined;
  /** Whether read-modify-writes that are loops on the target retry. By default they do where there are few. */
  readonly retryLoops?: boolean | undefined;
}

/** The dialect that spells all of a model's fences, as it would those of a changed copy of a processor's file. */
function ownDialect(shim: Shim, downstream: Model | undefined): TargetDialect | undefined {
  const fences = downstream?.fences ?? shim.outputs.filter(({ type }) => type === "fence");
  const spellsAll = (dialect: TargetDialect): boolean =>
    fences.every(({ name }) => herdAccepts(DIALECTS[dialect], { kind: "fence", name }));
  return PROCESSORS.get(shim.downstream) ?? SEARCH_ORDER.find(spellsAll);
}

/** An AArch64 barrier that means at least this fence when a test is run under the model. */
function standIn(model: Model | undefined, fence: string): string | undefined {
  if (!model) return undefined;
  const exact = STAND_INS.find((barrier) => fencesFor(model, barrier)?.some(({ name }) => name === fence));
  // Where stores are atomic, no fence does more than order every pair.
  return exact ?? (model.stores !== "non-atomic" && fencesFor(model, "dmb.ish") ? "dmb.ish" : undefined);
}

/** AArch64 has every kind of access, so it serves for a model that has no dialect. */
function withStandIns(test: LitmusTest, shim: Shim, downstream: Model | undefined): LitmusTest {
  const threads = test.threads.map((code, thread) =>
    code.map((instruction, at) => {
      if (instruction.kind !== "fence") return instruction;
      const name = standIn(downstream, instruction.name);
      if (name !== undefined) return { ...instruction, name };
      const reason = `no litmus dialect has a fence like ${quote(instruction.name)} of ${shim.downstream}`;
      throw new InputError(reason, locate(test, thread, at));
    }),
  );
  return { ...test, threads };
}

/** The second step: what `applyShim` gives, in the downstream model's dialect. */
export function lowerFor(
  shimmed: LitmusTest,
  shim: Shim,
  downstream: Model | undefined,
  retryLoops?: boolean,
): LitmusTest {
  const dialect = ownDialect(shim, downstream);
  return lower(dialect ? shimmed : withStandIns(shimmed, shim, downstream), dialect ?? "AArch64", retryLoops);
}

/** Both steps: through the shim, then into its downstream model's dialect. */
export function translateTest(test: LitmusTest, shim: Shim, options: TranslateOptions = {}): LitmusTest {
  const { downstream = lookUpModel(shim.downstream) } = options;
  const lowered = lowerFor(applyShim(test, shim, options), shim, downstream, options.retryLoops);
  return { ...lowered, description: `Translated from ${shim.upstream} to ${shim.downstream}` };
}

/** A litmus test that was written for a shim's upstream model, as one for its downstream model. `file` names it in messages. */
export function translateLitmus(text: string, shim: Shim, file?: string): string {
  return printLitmus(translateTest(readLitmus(text, file), shim));
}
