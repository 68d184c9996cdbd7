import { type Command, Option } from "commander";
import { synthesise } from "../../verify/checked-shim.ts";
import { EMIT_CHOICES, loadEmitter, templateOption } from "../emitting.ts";
import { writeOutput } from "../files.ts";
import { loadModel } from "../models.ts";
import { choice } from "../options.ts";
import { addShimFlags, type ShimFlags, shimOptions } from "../shim-options.ts";

interface Flags extends ShimFlags {
  readonly emit: string;
  readonly json?: boolean;
  readonly template?: string;
  readonly output?: string;
}

export function define(command: Command): void {
  command
    .description("synthesise the shim that runs one model's code on another, and print it")
    .argument("<upstream>", "the model that the code was written for: a name or a file")
    .argument("<downstream>", "the model that it runs on")
    .addOption(choice("--emit <format>", "what to print", EMIT_CHOICES).default("table"))
    .addOption(new Option("--json", "the same as --emit json").conflicts("emit"))
    .addOption(templateOption())
    .option("-o, --output <file>", "write to a file");
  addShimFlags(command)
    .addHelpText(
      "after",
      `
Examples:
  armor shim sc tso
  armor shim x86 aarch64 --fences-only --emit c -o shim.h
  armor shim tso power --emit verilog`,
    )
    .action(async (up: string, down: string, flags: Flags) => {
      const [upstream, downstream] = [await loadModel(up), await loadModel(down)];
      const emitter = await loadEmitter(flags.json ? "json" : flags.emit, flags.template);
      writeOutput(flags.output, await emitter.text(synthesise(upstream, downstream, await shimOptions(flags))));
    });
}
