import { availableParallelism } from "node:os";
import { setFlagsFromString } from "node:v8";
import type { Command } from "commander";
import { requireTested, SHIPPED_NAMES, shippedText } from "../../cat/source.ts";
import { DEFAULT_LIMIT, DEFAULT_UNROLL } from "../../check/search.ts";
import { lookUpModel } from "../../model/catalogue.ts";
import { InputError } from "../../text/errors.ts";
import { renderSvg } from "../../text/graphviz.ts";
import { print, writeOutput } from "../files.ts";
import { findLitmusFiles } from "../litmus-files.ts";
import { wholeNumber } from "../options.ts";
import { BAD_INPUT, exitWith, progress, warn } from "../output.ts";
import { runBatch } from "../run-batch.ts";
import type { Job, RunSettings } from "../run-job.ts";

/** Each thread takes memory, so more must be asked for. */
const MOST_THREADS_BY_DEFAULT = 4;

const EXAMPLES = `
A folder stands for the .litmus files under it, and an index such as @all for the files that it lists.
A file that cannot be run is reported, the others still run, and the exit status is 2.

Examples:
  armor run examples/litmus/sb.litmus
  armor run examples/litmus --model sc --json
  armor run examples/litmus/sb.litmus --model most/x86.cat
  armor run examples/litmus/mp-power.litmus --explain --picture mp.svg
  armor run examples/litmus/sb.litmus --explain --outcome '0:rax=1; 1:rax=1;'`;

/**
 * Node.js 20 has no quick optimising compiler, and by default spends half of a typical batch in its slow one, on code
 * that is barely warm. This makes it wait for hot code. Later versions have such a compiler, and lack the flag.
 */
function optimiseOnlyHotCode(): void {
  if (process.versions.v8.startsWith("11.")) setFlagsFromString("--interrupt-budget=500000");
}

type Flags = RunSettings & { model?: string; jobs?: number; include?: string[] };

async function chosenModel({ model, include, variant: variants = [] }: Flags): Promise<RunSettings["model"]> {
  if (model === undefined || lookUpModel(model)) {
    requireTested(variants, [{ files: SHIPPED_NAMES.flatMap((name) => shippedText(name) ?? []) }]);
    return model;
  }
  if (/\.cat$/i.test(model)) return (await import("../cat-files.ts")).loadCat(model, { include, variants });
  const tables = await (await import("../models.ts")).loadModel(model, { include, variants });
  if (!tables.axioms) requireTested(variants, []);
  return tables;
}

async function run(paths: string[], flags: Flags): Promise<void> {
  const { jobs: threads, ...options } = flags;
  const settings = { ...options, model: await chosenModel(flags) };
  const jobs = findLitmusFiles(paths).map(
    (found): Job => (typeof found === "string" ? { path: found } : { file: found.location.file, error: found.message }),
  );
  const { picture, json } = settings;
  if (picture !== undefined && !/\.(svg|dot)$/i.test(picture))
    throw new InputError("--picture needs a file name that ends in .svg or .dot");
  if (picture !== undefined && jobs.length > 1)
    throw new InputError(`--picture draws one test, but ${jobs.length} are given`);

  optimiseOnlyHotCode();
  const bar = progress("tests run:");
  let dot: string | undefined;
  let separator = "[\n";
  await runBatch(
    jobs,
    settings,
    threads ?? Math.min(availableParallelism(), MOST_THREADS_BY_DEFAULT),
    (reports, done) => {
      let text = "";
      for (const report of reports) {
        text += json ? separator + report.output : report.output;
        separator = ",\n";
        dot = report.dot;
        if (report.failed) exitWith(BAD_INPUT);
      }
      const messages = reports.flatMap((report) => report.messages);
      if (messages.length > 0 || process.stdout.isTTY) bar.clear();
      print(text);
      messages.forEach(warn);
      bar.update(done, jobs.length);
    },
  );
  bar.clear();
  if (json) print("\n]\n");
  if (picture && dot) writeOutput(picture, /\.svg$/i.test(picture) ? await renderSvg(dot) : dot);
}

export function define(command: Command): void {
  command
    .summary("find the outcomes of litmus tests")
    .description("Find every final state of litmus tests under an axiomatic model, and print them as herd7 does.")
    .argument("<file...>", "tests in the X86, X86_64, AArch64, ARM, PPC or RISCV dialect; - for standard input")
    .option(
      "-m, --model <model>",
      "a model's name, a model file or a .cat file (default: the model of each test's dialect)",
    )
    .option(
      "-I, --include <folder>",
      "look here too for the files that a cat file includes",
      (folder, known: string[] = []) => [...known, folder],
    )
    .option(
      "--variant <names>",
      "turn on these variants of the cat file, separated by commas",
      (names, known: string[] = []) => [...known, ...names.split(",")],
    )
    .option("--explain", "show a witness of the test's condition, or the cycle that forbids it")
    .option("--picture <file>", "draw that explanation, as .svg or .dot")
    .option("--outcome <state>", "ask about this condition or final state in place of the test's own")
    .option("--unroll <n>", "how often a loop may jump back", wholeNumber(0), DEFAULT_UNROLL)
    .option("--limit <n>", "how many candidate executions of one test may be tried", wholeNumber(1), DEFAULT_LIMIT)
    .option(
      "-j, --jobs <n>",
      `the most threads to use (default: one for each core, up to ${MOST_THREADS_BY_DEFAULT})`,
      wholeNumber(1, 256),
    )
    .option("--json", "print JSON")
    .addHelpText("after", EXAMPLES)
    .action(run);
}
