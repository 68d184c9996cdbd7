import { availableParallelism } from "node:os";
import { join } from "node:path";
import { type Command, InvalidArgumentError, Option } from "commander";
import { buildShim } from "../../synth/synthesise.ts";
import { InputError } from "../../text/errors.ts";
import { type Batched, SIZE, THREADS } from "../../verify/cycles/search.ts";
import type { Shard } from "../../verify/cycles/work.ts";
import { audit } from "../../verify/mapping/audit.ts";
import type { Mapping } from "../../verify/mapping/choices.ts";
import { mappingNames } from "../../verify/mapping/mapping.ts";
import { reportLines } from "../../verify/report.ts";
import type { Verification } from "../../verify/verdict.ts";
import { verification } from "../../verify/verify.ts";
import { makeFolder, writeOutput } from "../files.ts";
import { loadMapping } from "../mappings.ts";
import { loadModel } from "../models.ts";
import { wholeNumber } from "../options.ts";
import { exitWith, NEGATIVE_FINDING, printResult } from "../output.ts";
import { addShimFlags, type ShimFlags, shimOptions } from "../shim-options.ts";
import { collect, includeOption } from "../verify-options.ts";
import { completeInPool } from "../verify-pool.ts";

const MAX_LINKED = 8;

interface Flags extends ShimFlags {
  readonly mapping?: readonly string[];
  readonly bounded?: boolean;
  readonly threads?: number;
  readonly size?: number;
  readonly shard?: Shard;
  readonly jobs?: number;
  readonly include?: readonly string[];
  readonly outDir?: string;
  readonly json?: boolean;
}

function parseShard(text: string): Shard {
  const [, index, count] = (/^(\d{1,6})\/(\d{1,6})$/.exec(text) ?? []).map(Number);
  if (index >= 1 && index <= count) return { index, count };
  throw new InvalidArgumentError("Give i/n with i from 1 to n, such as 2/8.");
}

async function verificationFor(
  up: string | undefined,
  down: string | undefined,
  flags: Flags,
): Promise<Batched<Verification>> {
  const { mapping, threads, size, shard, bounded, include } = flags;
  const options = { threads, size, shard, bounded };
  if (mapping !== undefined) {
    if (up !== undefined) throw new InputError("a mapping names its own models: give either --mapping or two models");
    if (mapping.length > MAX_LINKED) throw new InputError(`more mappings than the limit of ${MAX_LINKED}`);
    const parts: Mapping[] = [];
    for (const name of mapping) parts.push(await loadMapping(name, include));
    return audit(parts, await shimOptions(flags, [parts[0].upstream, parts[0].downstream]), options);
  }
  if (up === undefined || down === undefined)
    throw new InputError("give an upstream and a downstream model, or --mapping");
  const [upstream, downstream] = [await loadModel(up, { include }), await loadModel(down, { include })];
  // Not `synthesise`, which would stop at the monitor's finding.
  const shim = buildShim(upstream, downstream, await shimOptions(flags, [upstream, downstream]));
  return verification(shim, upstream, downstream, options);
}

function writeCounterexamples(folder: string, { counterexamples }: Verification): void {
  for (const { shape, litmus, source } of counterexamples) {
    makeFolder(folder);
    if (litmus) writeOutput(join(folder, `${shape}.litmus`), litmus);
    if (source) writeOutput(join(folder, `${shape}.source.litmus`), source);
  }
}

function boundOption(flags: string, description: string, range: typeof SIZE | typeof THREADS): Option {
  return new Option(flags, `${description} (default: ${range.default})`).argParser(
    wholeNumber(range.least, range.most),
  );
}

export function define(command: Command): void {
  command
    .description("prove a shim or a translator's own mapping sound, or find a counterexample")
    .argument("[upstream]", "the model that the code was written for: a name or a file")
    .argument("[downstream]", "the model that it runs on")
    .option(
      "--mapping <mapping>",
      "audit a shipped mapping or a mapping file instead; several are linked together",
      collect,
    )
    .option("--bounded", "try no proof, and only search for a counterexample")
    .addOption(boundOption("--threads <n>", "the most threads in a cycle", THREADS))
    .addOption(boundOption("--size <n>", "how much a thread holds besides two plain accesses", SIZE))
    .option("--shard <i/n>", "do one of n parts of the work", parseShard)
    .option("-j, --jobs <n>", "worker threads (default: one for each core)", wholeNumber(1, 256))
    .option("--out-dir <folder>", "write the smallest counterexample of each shape as a litmus file")
    .addOption(includeOption())
    .option("--json", "print the result as JSON");
  addShimFlags(command)
    .addHelpText(
      "after",
      () => `
The verdict is proved, bounded, unsound or undecided. The last two exit with status 1.
With --threads, --size or --shard, the search runs even if there is a proof.

Shipped mappings:
${mappingNames()
  .join(", ")
  .replace(/(.{1,76})(?: |$)/g, "  $1\n")}
Examples:
  armor verify x86 aarch64
  armor verify aarch64 power --threads 6 --size 4 --shard 1/8
  armor verify --mapping qemu-power --out-dir failures
  armor verify --mapping fex-aarch64 --mapping qemu-aarch64`,
    )
    .action(async (up: string | undefined, down: string | undefined, flags: Flags) => {
      const result = await completeInPool(await verificationFor(up, down, flags), flags.jobs ?? availableParallelism());
      printResult(result, flags.json, reportLines);
      if (!result.sound) exitWith(NEGATIVE_FINDING);
      if (flags.outDir !== undefined) writeCounterexamples(flags.outDir, result);
    });
}
