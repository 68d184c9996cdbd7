import { basename, join, resolve } from "node:path";
import type { Command } from "commander";
import { printLitmus } from "../../litmus/print.ts";
import { readLitmus } from "../../litmus/read.ts";
import type { LitmusTest } from "../../litmus/test.ts";
import { getModel } from "../../model/catalogue.ts";
import { levelOf } from "../../model/levels.ts";
import type { Model } from "../../model/model.ts";
import { DIALECTS } from "../../processors/dialects.ts";
import type { ShimOptions } from "../../synth/options.ts";
import type { Shim } from "../../synth/shim.ts";
import { ArmorError, InputError, NegativeFinding } from "../../text/errors.ts";
import { translateTest } from "../../translate/translate.ts";
import { synthesise } from "../../verify/checked-shim.ts";
import { displayName, identity, makeFolder, print, readText, writeOutput } from "../files.ts";
import { heedInterrupts } from "../interrupts.ts";
import { findLitmusFiles } from "../litmus-files.ts";
import { loadModel } from "../models.ts";
import { BAD_INPUT, exitWith, NEGATIVE_FINDING, printJson, progress, warn } from "../output.ts";
import { addShimFlags, type ShimFlags, shimOptions } from "../shim-options.ts";

interface Flags extends ShimFlags {
  readonly to: string;
  readonly from?: string;
  readonly outDir?: string;
  readonly retryLoops?: boolean;
  readonly json?: boolean;
}

const EXAMPLES = `
A folder stands for the .litmus files under it, and an index such as @all for the files that it lists.
A file that cannot be translated is reported, the others still are, and the exit status is 2.

Examples:
  armor translate examples/litmus/sb.litmus --to aarch64
  armor translate examples/litmus/sb.litmus --from sc --to riscv | armor run -
  armor translate examples/litmus --to power --out-dir on-power`;

/** Writes each translation under its file's name, and never over an input or an earlier translation. */
function folderWriter(
  folder: string,
  inputs: readonly string[],
): (path: string, test: LitmusTest, text: string) => string {
  makeFolder(folder);
  const owners = new Map(inputs.filter((path) => path !== "-").map((path) => [identity(path), `the input ${path}`]));
  return (path, { name }, text) => {
    const output = join(folder, path === "-" ? `${name.replace(/[^\w+.-]/g, "_")}.litmus` : basename(path));
    const owner = owners.get(identity(output));
    if (owner) throw new InputError(`not written, as ${output} is ${owner}`, { file: displayName(path) });
    writeOutput(output, text);
    owners.set(identity(output), `the translation of ${displayName(path)}`);
    return output;
  };
}

/** Gives the shim for each upstream model, or fails as it did the first time. */
function shimSource(downstream: Model, options: ShimOptions): (upstream: Model) => Shim {
  // A wrong level is the command's fault, not each file's.
  levelOf(downstream, options.level);
  const shims = new Map<Model, Shim | ArmorError>();
  return (upstream) => {
    const known = shims.get(upstream);
    if (known instanceof ArmorError) throw known;
    try {
      const shim = known ?? synthesise(upstream, downstream, options);
      shims.set(upstream, shim);
      return shim;
    } catch (error) {
      if (error instanceof ArmorError) shims.set(upstream, error);
      throw error;
    }
  };
}

async function translate(paths: string[], flags: Flags): Promise<void> {
  const from = flags.from === undefined ? undefined : await loadModel(flags.from);
  const downstream = await loadModel(flags.to);
  const shimFor = shimSource(downstream, await shimOptions(flags, from ? [from, downstream] : [downstream]));
  // A file that is named twice is translated once.
  const found = [
    ...new Map(findLitmusFiles(paths).map((path) => [typeof path === "string" ? resolve(path) : path, path])).values(),
  ];
  const write =
    flags.outDir === undefined
      ? undefined
      : folderWriter(
          flags.outDir,
          found.filter((path) => typeof path === "string"),
        );
  const bar = progress("tests translated:");
  const reports: object[] = [];
  let separator = "";
  for (const [done, path] of found.entries()) {
    const file = typeof path === "string" ? displayName(path) : path.location.file;
    try {
      if (typeof path !== "string") throw path;
      const test = readLitmus(readText(path), file);
      const upstream = from ?? getModel(DIALECTS[test.dialect].model);
      const shim = shimFor(upstream);
      const translated = translateTest(test, shim, { upstream, downstream, retryLoops: flags.retryLoops });
      const text = printLitmus(translated);
      const output = write?.(path, test, text);
      if (flags.json) {
        const fences = translated.threads.flat().filter(({ kind }) => kind === "fence").length;
        reports.push({
          file,
          name: test.name,
          from: shim.upstream,
          to: shim.downstream,
          fences,
          ...(write ? { output } : { text }),
        });
      } else if (!write) print(separator + text);
      separator = "\n";
    } catch (error) {
      if (!(error instanceof ArmorError)) throw error;
      const located = error instanceof InputError && error.location.file !== undefined;
      const message = located ? error.message : `${file}: ${error.message}`;
      bar.clear();
      warn(message);
      reports.push({ file, error: message });
      exitWith(error instanceof NegativeFinding ? NEGATIVE_FINDING : BAD_INPUT);
    }
    await heedInterrupts();
    bar.update(done + 1, found.length);
  }
  bar.clear();
  if (flags.json) printJson(reports);
}

export function define(command: Command): void {
  command
    .summary("translate litmus tests through a shim")
    .description("Run litmus tests through a shim, and write them in the target's dialect, as herd7 reads it.")
    .argument("<file...>", `tests in any of the dialects ${Object.keys(DIALECTS).join(", ")}; - for standard input`)
    .requiredOption("--to <model>", "the model that they are to run on: a name or a file")
    .option("--from <model>", "the model that they are to behave as (default: that of each test's dialect)")
    .option("--out-dir <dir>", "write each under its own file name in this folder (default: standard output)")
    .option("--retry-loops", "retry every lost read-modify-write, even where herd7 cannot unroll so many loops")
    .option("--json", "print JSON");
  addShimFlags(command).addHelpText("after", EXAMPLES).action(translate);
}
