import { type Command, Option } from "commander";
import { isPlacerFormat } from "../../emit/placer/formats.ts";
import type { Model } from "../../model/model.ts";
import type { Shim } from "../../synth/shim.ts";
import { InputError } from "../../text/errors.ts";
import { synthesise } from "../../verify/checked-shim.ts";
import { choiceFor, EMIT_CHOICES, loadEmitter, templateOption } from "../emitting.ts";
import { displayName, MEBIBYTE, readText, writeOutput } from "../files.ts";
import { loadModel } from "../models.ts";
import { choice } from "../options.ts";
import { addShimFlags, type ShimFlags, shimOptions } from "../shim-options.ts";

interface Flags extends ShimFlags {
  readonly emit?: string;
  readonly json?: boolean;
  readonly template?: string;
  readonly output?: string;
  readonly from?: string;
}

const SYNTHESIS_FLAGS = ["policy", "level", "fencesOnly", "plainInputs", "keepFences", "dependencies", "costs"];

async function storedShim(path: string, upstream: Model, downstream: Model): Promise<Shim> {
  const { readShim } = await import("../../synth/read-shim.ts");
  const file = displayName(path);
  const { checkStoredShim } = await import("../../verify/stored-shim.ts");
  return checkStoredShim(readShim(readText(path, 8 * MEBIBYTE), file), upstream, downstream, file);
}

export function define(command: Command): void {
  command
    .description("synthesise the shim that runs one model's code on another, and print it")
    .argument("<upstream>", "the model that the code was written for: a name or a file")
    .argument("<downstream>", "the model that it runs on")
    .addOption(
      choice(
        "--emit <format>",
        "what to print, by default what the ending of --output says, or else a table",
        EMIT_CHOICES,
      ),
    )
    .addOption(new Option("--json", "the same as --emit json").conflicts("emit"))
    .addOption(templateOption())
    .addOption(new Option("--from <file>", "check and print a stored JSON shim instead").conflicts(SYNTHESIS_FLAGS))
    .option("-o, --output <file>", "write to a file");
  addShimFlags(command)
    .addHelpText(
      "after",
      `
Examples:
  armor shim sc tso
  armor shim x86 aarch64 --fences-only --emit c -o shim.h
  armor shim x86 riscv --emit c-placer -o placer.h
  armor shim tso power --emit verilog`,
    )
    .action(async (up: string, down: string, flags: Flags) => {
      const [upstream, downstream] = [await loadModel(up), await loadModel(down)];
      // The name of what a user's template writes says nothing of the data that it needs.
      const implied = flags.template === undefined ? choiceFor(flags.output ?? "") : undefined;
      const format = flags.json ? "json" : (flags.emit ?? implied ?? "table");
      if (flags.from !== undefined && isPlacerFormat(format)) {
        throw new InputError(`${format} is made from the two models, not from a stored shim: leave out --from`);
      }
      const emitter = await loadEmitter(format, flags.template);
      const options = await shimOptions(flags, [upstream, downstream]);
      const stored = flags.from === undefined ? undefined : await storedShim(flags.from, upstream, downstream);
      const shim = (): Shim => stored ?? synthesise(upstream, downstream, options);
      writeOutput(flags.output, await emitter.text({ upstream, downstream, options, shim }));
    });
}
