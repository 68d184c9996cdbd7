import { join } from "node:path";
import { type Command, InvalidArgumentError } from "commander";
import { fileStem } from "../../emit/names.ts";
import { isPlacerFormat } from "../../emit/placer/formats.ts";
import { listModels } from "../../model/catalogue.ts";
import { levelOf } from "../../model/levels.ts";
import type { Model } from "../../model/model.ts";
import { NoShimError } from "../../synth/no-shim.ts";
import { longRunCost } from "../../synth/synthesise.ts";
import { cached } from "../../text/cached.ts";
import { alignColumns } from "../../text/columns.ts";
import { InputError } from "../../text/errors.ts";
import { quote, unknownName } from "../../text/suggest.ts";
import { synthesise } from "../../verify/checked-shim.ts";
import { EMIT_CHOICES, loadEmitter, templateOption } from "../emitting.ts";
import { makeFolder, writeOutput } from "../files.ts";
import { heedInterrupts } from "../interrupts.ts";
import { loadModel, loadTable } from "../models.ts";
import { exitWith, NEGATIVE_FINDING, printResult, progress, warn } from "../output.ts";
import { addShimFlags, type ShimFlags, shimOptions } from "../shim-options.ts";

interface Flags extends ShimFlags {
  readonly outDir: string;
  readonly emit: readonly string[];
  readonly template?: string;
  readonly json?: boolean;
}

type Pair = readonly [upstream: Model, downstream: Model];
type Result = { upstream: string; downstream: string } & (
  | { states: number; cost: number; files: string[] }
  | { noShim: string }
);

const DEFAULT_FORMATS: readonly string[] = ["ts", "verilog"];

function parseFormats(text: string, earlier: readonly string[]): readonly string[] {
  const formats = text
    .toLowerCase()
    .split(",")
    .map((format) => format.trim());
  const unknown = formats.find((format) => !EMIT_CHOICES.includes(format));
  if (unknown !== undefined) throw new InvalidArgumentError(unknownName("format", unknown, EMIT_CHOICES));
  return [...new Set(earlier === DEFAULT_FORMATS ? formats : [...earlier, ...formats])];
}

/** A pair is `UP:DOWN`, or two words in a row as for `armor shim`. */
async function namedPairs(words: readonly string[]): Promise<Pair[]> {
  const pairs: Pair[] = [];
  for (let index = 0; index < words.length; index++) {
    const { model, table } = await loadTable(words[index]);
    const downstream = table ?? words[++index];
    if (!downstream) throw new InputError(`${quote(model.name)} has no downstream model; name a pair as UP:DOWN`);
    pairs.push([model, await loadModel(downstream)]);
  }
  return pairs;
}

function everyPair(level: string | undefined): Pair[] {
  const models = listModels();
  const targets = models.filter(({ levels }) => level === undefined || levels.includes(level.toLowerCase()));
  if (targets.length === 0) throw new InputError(`no model has the feature level ${quote(level ?? "")}`);
  return models.flatMap((up) => targets.filter((down) => down !== up).map((down): Pair => [up, down]));
}

async function build(words: string[], flags: Flags): Promise<void> {
  if (flags.template !== undefined && flags.emit.length > 1)
    throw new InputError("--template needs one format in --emit");
  const placer = flags.emit.find(isPlacerFormat);
  if (placer && flags.policy === "paper") throw new InputError(`${placer} has only the policy optimal`);
  const pairs = words.length > 0 ? await namedPairs(words) : everyPair(flags.level);
  const stems = pairs.map(([up, down]) => fileStem(up.name, down.name) + (flags.fencesOnly ? "-fences-only" : ""));
  const repeated = stems.find((stem, index) => stems.indexOf(stem) < index);
  if (repeated) throw new InputError(`two pairs would both be written as ${repeated}`);
  // A wrong level is found before any file is written.
  for (const [, downstream] of pairs) levelOf(downstream, flags.level);
  const options = await shimOptions(flags, pairs.flat());
  const emitters = await Promise.all(flags.emit.map((format) => loadEmitter(format, flags.template)));
  makeFolder(flags.outDir);

  const bar = progress("pair");
  const results: Result[] = [];
  /** The pairs that a placer does not serve, by the reason. */
  const refusals = new Map<string, string[]>();
  for (const [index, [upstream, downstream]] of pairs.entries()) {
    bar.update(index, pairs.length);
    const names = { upstream: upstream.name, downstream: downstream.name };
    try {
      const shim = synthesise(upstream, downstream, options);
      const files: string[] = [];
      for (const [i, { text, ending }] of emitters.entries()) {
        const made = await text({ upstream, downstream, options, shim: () => shim }).catch((error: unknown) => {
          if (words.length > 0 || !isPlacerFormat(flags.emit[i]) || !(error instanceof InputError)) throw error;
          cached(refusals, error.message, () => []).push(stems[index]);
        });
        if (made !== undefined) {
          files.push(join(flags.outDir, stems[index] + ending));
          writeOutput(files[files.length - 1], made);
        }
        await heedInterrupts();
      }
      results.push({ ...names, states: shim.states.length, cost: longRunCost(shim, downstream, options.costs), files });
    } catch (error) {
      if (!(error instanceof NoShimError)) throw error;
      results.push({ ...names, noShim: error.message });
      if (words.length > 0) exitWith(NEGATIVE_FINDING);
    } finally {
      bar.clear();
    }
  }
  for (const [reason, left] of refusals)
    warn(`left out for ${left.length === 1 ? left[0] : `${left.length} pairs`}: ${reason}`);
  printResult(results, flags.json, () => [
    ...alignColumns([
      ["upstream", "downstream", "states", "cost"],
      ...results.flatMap((r) => ("noShim" in r ? [] : [[r.upstream, r.downstream, `${r.states}`, r.cost.toFixed(2)]])),
    ]),
    ...results.flatMap((result) => ("noShim" in result ? result.noShim : [])),
  ]);
}

export function define(command: Command): void {
  command
    .description("write the shims for the pairs named, or for every pair, into a folder")
    .argument("[pairs...]", "each as UP:DOWN, by name or file")
    .requiredOption("--out-dir <folder>", "where to write UP-on-DOWN.ts and so on")
    .option("--emit <formats>", `some of ${EMIT_CHOICES.join(", ")}, with commas`, parseFormats, DEFAULT_FORMATS)
    .addOption(templateOption())
    .option("--json", "print the summary as JSON");
  addShimFlags(command)
    .addHelpText(
      "after",
      `
With --fences-only, file names end in -fences-only.
The summary gives each shim's states, and its long-run cost per input under the cost profile.

Examples:
  armor build --out-dir shims x86:aarch64 x86:riscv --emit c,rust
  armor build --out-dir shims`,
    )
    .action(build);
}
