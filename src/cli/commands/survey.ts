import { setFlagsFromString } from "node:v8";
import type { Command } from "commander";
import type { ExemptionOptions } from "../../asm/exemptions.ts";
import { reportLines } from "../../asm/survey/report.ts";
import { survey } from "../../asm/survey/survey.ts";
import { addExemptionFlags } from "../exemption-options.ts";
import { displayName } from "../files.ts";
import { loadModel } from "../models.ts";
import { readBinary } from "../objdump.ts";
import { wholeNumber } from "../options.ts";
import { printResult, progress, warn } from "../output.ts";
import { addPlacementFlags, loadBinaryProfile, type PlacementFlags } from "../profile.ts";
import { rivalsOn } from "../rivals.ts";
import { costsOption, loadCosts } from "../shim-options.ts";

const NAMED_UNKNOWN = 8;

interface Flags extends ExemptionOptions, PlacementFlags {
  readonly on: string;
  readonly level?: string;
  readonly costs?: string;
  readonly top: number;
  readonly objdump: string;
  readonly json?: boolean;
}

function warnOfUnknown(unknown: Readonly<Record<string, number>>, file: string): void {
  const counts = Object.entries(unknown).sort(([, a], [, b]) => b - a);
  if (counts.length === 0) return;
  const names = counts.slice(0, NAMED_UNKNOWN).map(([name, count]) => `${name} (${count})`);
  const list = names.join(", ") + (counts.length > NAMED_UNKNOWN ? " and others" : "");
  warn(
    `${file}: warning: our schemes fence unknown instructions on both sides, and the others are not charged: ${list}`,
  );
}

/** A survey is over in a second or two, in which V8 11 would spend as long on compiling and on growing its heap. */
function tuneEngine(): void {
  if (!process.versions.v8.startsWith("11.")) return;
  for (const flag of ["--no-turbo-inlining", "--interrupt-budget=500000", "--semi-space-growth-factor=16"]) {
    setFlagsFromString(flag);
  }
}

export function define(command: Command): void {
  command
    .description("count the fences that an x86-64 binary would need on another processor, beside other schemes")
    .argument("<binary>", "an x86-64 ELF executable, library or object file, stripped or not; - is standard input")
    .requiredOption("--on <model>", "the model that it would run on: a name or a file")
    .option("--level <level>", "feature level of that model, such as armv8.0 (default: its highest)")
    .addOption(costsOption())
    .option("--top <count>", "how many functions to list; JSON has them all", wholeNumber(0), 10)
    .option("--objdump <program>", "GNU objdump for x86-64", "objdump")
    .option("--json", "print JSON");
  addPlacementFlags(command, "callgrind --dump-instr=yes");
  addExemptionFlags(command, "functions and address ranges such as 0x1000-0x2000")
    .addHelpText(
      "after",
      `
Examples:
  armor survey /bin/bash --on aarch64
  valgrind --tool=callgrind --dump-instr=yes --callgrind-out-file=run.out ./game
  armor survey game --on aarch64 --profile run.out
  armor survey libfoo.so --on riscv --json
  armor survey game --on aarch64 --costs apple --private-stack all --race-free 0x41000-0x58000`,
    )
    .action(async (path: string, flags: Flags) => {
      const downstream = await loadModel(flags.on);
      const profile = flags.profile === undefined ? undefined : loadBinaryProfile(flags.profile, path);
      const options = {
        ...flags,
        profile,
        costs: await loadCosts(flags.costs, [downstream]),
        rivals: rivalsOn(downstream, flags.level),
      };
      tuneEngine();
      const code = await readBinary(path, flags.objdump, profile && new Set(profile.samples.keys()));
      const meter = progress("function");
      const result = survey(code, downstream, options, meter.update);
      meter.clear();
      const file = displayName(path);
      warnOfUnknown(result.unknown, file);
      printResult(result, flags.json, () => reportLines(result, file, flags.top));
    });
}
