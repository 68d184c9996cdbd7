import { type Command, Option } from "commander";
import { calibrationProgram, DEFAULT_SECONDS, MAX_SECONDS } from "../../calibrate/program.ts";
import { readCosts } from "../../synth/read-costs.ts";
import { InputError } from "../../text/errors.ts";
import { compileAndRun } from "../calibration.ts";
import { print, writeOutput } from "../files.ts";
import { wholeNumber } from "../options.ts";
import { printJson } from "../output.ts";

interface Flags {
  readonly output?: string;
  readonly source?: boolean;
  readonly cc?: string;
  readonly run?: string;
  readonly seconds: number;
  readonly json?: boolean;
}

const wordsOf = (command = ""): string[] => command.match(/\S+/g) ?? [];

async function calibrate(flags: Flags): Promise<void> {
  if (flags.json && flags.output === "-") throw new InputError("--json and -o - both want standard output");
  const compiler = wordsOf(flags.cc ?? process.env.CC);
  const tools = { compiler: compiler.length > 0 ? compiler : ["cc"], launcher: wordsOf(flags.run) };
  const profile = await compileAndRun(calibrationProgram(), [String(flags.seconds)], tools);
  if (profile === "") throw new InputError(`${flags.run ?? "the compiled program"} printed no cost profile`);
  const measured = readCosts(profile, "<the measured profile>");
  try {
    if (!flags.json || flags.output !== undefined) writeOutput(flags.output, profile);
  } catch (error) {
    // The measurement took a while, so it is not thrown away.
    if (flags.output !== undefined) print(profile);
    throw error;
  }
  if (flags.json) printJson(measured);
}

export function define(command: Command): void {
  command
    .description("measure what fences and ordered accesses cost on this processor, as a profile for --costs")
    .option("-o, --output <file>", "write the profile here (default: standard output)")
    .option("--cc <command>", "the C compiler, with any flags (default: $CC, or cc)")
    .option("--run <command>", "start the compiled program through this, such as taskset -c 4")
    .option("--seconds <n>", "measure for at most this long", wholeNumber(1, MAX_SECONDS), DEFAULT_SECONDS)
    .option("--json", "print the profile as JSON; its YAML then goes only to --output")
    .addOption(
      new Option("--source", "write the C program instead, to run on a machine without Node.js").conflicts([
        "cc",
        "run",
        "seconds",
        "json",
      ]),
    )
    .addHelpText(
      "after",
      `
Examples:
  armor calibrate -o my-core.yaml && armor shim x86 aarch64 --costs my-core.yaml
  armor calibrate --source -o calibrate.c`,
    )
    .action((flags: Flags) => (flags.source ? writeOutput(flags.output, calibrationProgram()) : calibrate(flags)));
}
