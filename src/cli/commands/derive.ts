import { basename, dirname, join, relative, resolve, sep } from "node:path";
import type { Command } from "commander";
import { derive } from "../../derive/derive.ts";
import { type Difference, differences } from "../../derive/differences.ts";
import { modelFile, testsOf } from "../../derive/write.ts";
import type { Model } from "../../model/model.ts";
import { processorOf } from "../../processors/index.ts";
import { InputError } from "../../text/errors.ts";
import { loadCat } from "../cat-files.ts";
import { identity, makeFolder, writeOutput } from "../files.ts";
import { loadModel } from "../models.ts";
import { printJson, progress, warn } from "../output.ts";
import { includeOption } from "../verify-options.ts";

const MAX_NAME_LENGTH = 64;
const MOST_DIFFERENCES_SHOWN = 20;

interface Flags {
  readonly like: string;
  readonly output?: string;
  readonly include?: readonly string[];
  readonly outDir?: string;
  readonly json?: boolean;
}

function summary(like: string, found: readonly Difference[]): string {
  if (found.length === 0) return `the tables are those of ${like}`;
  const lines = found.map(
    ({ table, row, column, given, derived }) => `  ${table}: ${row} -> ${column} is ${derived}, not ${given}`,
  );
  const more = lines.length - MOST_DIFFERENCES_SHOWN;
  const shown = more > 0 ? [...lines.slice(0, MOST_DIFFERENCES_SHOWN), `  and ${more} more; see --json`] : lines;
  return [`cells that differ from those of ${like}:`, ...shown].join("\n");
}

/** The `cat` key of the model file: none if other commands could not load it, and absolute if the file's place is unknown. */
function catKey(file: string, output: string | undefined, like: Model): string | undefined {
  if (file === "-") return undefined;
  try {
    loadCat(file, { like });
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    warn("the model file does not name the cat file, which needs -I; to verify by it, add the key `cat` and give -I");
    return undefined;
  }
  return (output === undefined ? resolve(file) : relative(dirname(output), file)).replaceAll(sep, "/");
}

async function run(file: string, { like: likeName, output, include, outDir, json }: Flags): Promise<void> {
  const like = await loadModel(likeName, { include });
  const axioms = loadCat(file, { include, like });
  const target = output === "-" ? undefined : output;
  if (target !== undefined && file !== "-" && identity(target) === identity(file))
    throw new InputError("the model file would overwrite the cat file", { file: target });
  const stem = file === "-" ? "" : basename(file).replace(/\.cat$/i, "");
  const name =
    stem
      .replace(/[\p{Cc}\p{Zl}\p{Zp}]/gu, "")
      .trim()
      .slice(0, MAX_NAME_LENGTH) || "derived";
  const heading = {
    name,
    // An alias gives the model its processor's spellings and costs.
    aliases: processorOf(like)?.models.slice(0, 1) ?? [],
    source: `Derived by armor derive from a cat file, with the instructions of ${like.name}.`,
    cat: catKey(file, target, like),
  };

  const line = progress("table");
  const derivation = derive({ ...like, axioms }, heading, line.update);
  line.clear();
  const [tests, found] = [testsOf(derivation), differences(like, derivation)];
  const text = modelFile(derivation, tests);
  if (outDir !== undefined) {
    makeFolder(outDir);
    for (const test of tests) if (test.litmus) writeOutput(join(outDir, `${test.name}.litmus`), test.litmus);
  }
  if (!json || target !== undefined) writeOutput(target, text);
  if (json)
    printJson({ name, like: like.name, stores: derivation.model.stores, model: text, tests, differences: found });
  else warn(summary(like.name, found));
  for (const own of derivation.untested)
    warn(`no test can make the dependency ${own}, so its ordered cells are left open`);
}

export function define(command: Command): void {
  command
    .description("work out a model's tables from its axioms in a cat file")
    .argument("<file>", "the cat file")
    .requiredOption("--like <model>", "the model whose accesses and fences it speaks of: a name or a file")
    .option("-o, --output <file>", "write the model file here")
    .addOption(includeOption())
    .option("--out-dir <folder>", "write each cell's tests as litmus files")
    .option("--json", "print the model file, each cell's tests and the differences as JSON")
    .addHelpText(
      "after",
      `
Example:
  armor derive my-core.cat --like aarch64 -o my-core.yaml
  armor shim x86 my-core.yaml`,
    )
    .action(run);
}
