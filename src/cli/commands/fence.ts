import type { Command } from "commander";
import type { ExemptionOptions } from "../../asm/exemptions.ts";
import { fence } from "../../asm/fence.ts";
import { TARGETS } from "../../asm/target.ts";
import { InputError } from "../../text/errors.ts";
import { addExemptionFlags } from "../exemption-options.ts";
import { displayName, MEBIBYTE, readBytes, writeOutput } from "../files.ts";
import { loadModel } from "../models.ts";
import { printJson, warn } from "../output.ts";
import { addPlacementFlags, loadProfile, type PlacementFlags, pathsOf } from "../profile.ts";
import { costsOption, loadCosts } from "../shim-options.ts";

const MAX_BYTES = 32 * MEBIBYTE;

interface Flags extends ExemptionOptions, PlacementFlags {
  readonly as: string;
  readonly on: string;
  readonly output?: string;
  readonly costs?: string;
  readonly level?: string;
  readonly mfence?: boolean;
  readonly json?: boolean;
}

export function define(command: Command): void {
  command
    .description("insert fences into a compiler's assembly, so that it behaves as a stronger model says")
    .argument("<file>", `GNU assembly for ${TARGETS.map(({ name }) => name).join(", ")}; - is standard input`)
    .requiredOption("--as <model>", "the model that the code is to behave as: a name or a file")
    .requiredOption(
      "--on <model>",
      `the processor that it is for: ${TARGETS.flatMap(({ models }) => models).join(", ")}`,
    )
    .option("-o, --output <file>", "write the assembly here (default: standard output)")
    .option("--json", "print counts, assumptions and warnings as JSON; the assembly then goes only to --output")
    .option("--level <level>", "feature level of the processor, such as no-fence-tso")
    .option("--mfence", "on x86, write mfence everywhere, and no locked instruction in its place")
    .addOption(costsOption());
  addPlacementFlags(command, "callgrind, of this file assembled with -g");
  addExemptionFlags(command, "functions")
    .addHelpText(
      "after",
      `
Only fences are added: every other byte stays. Accesses are ordered as they stand in the assembly, so what the
compiler has already moved or merged stays so, and so do the parts of one instruction. Loads from read-only data are left
unordered, and x86's full fence is a locked instruction below the red zone where that is safe.

Examples:
  gcc -O2 -S lock.c && armor fence lock.s --as sc --on x86 -o fenced.s
  aarch64-linux-gnu-gcc -O2 -S -o - queue.c | armor fence - --as x86 --on aarch64
  armor fence lock.s --as sc --on x86 --private-stack all --race-free parse,report`,
    )
    .action(async (path: string, flags: Flags) => {
      if (flags.json && flags.output === "-") throw new InputError("--json and -o - both want standard output");
      const [upstream, downstream] = [await loadModel(flags.as), await loadModel(flags.on)];
      const file = displayName(path);
      const options = {
        ...flags,
        file,
        substitute: !flags.mfence,
        costs: await loadCosts(flags.costs, [upstream, downstream]),
        profile: flags.profile === undefined ? undefined : loadProfile(flags.profile),
        paths: flags.profile === undefined ? undefined : pathsOf(path),
      };
      const { bytes, ...report } = fence(readBytes(path, MAX_BYTES), upstream, downstream, options);
      if (!flags.json || flags.output !== undefined) writeOutput(flags.output, bytes);
      for (const { line, message } of report.warnings) warn(`${file}:${line}: warning: ${message}`);
      const fences = Object.values(report.inserted).reduce((sum, count) => sum + count, 0);
      if (flags.json) printJson({ upstream: upstream.name, downstream: downstream.name, fences, ...report });
    });
}
