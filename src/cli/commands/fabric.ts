import type { Command } from "commander";
import { emitFabric } from "../../fabric/emit.ts";
import { writeOutput } from "../files.ts";
import { loadModel } from "../models.ts";

export function define(command: Command): void {
  command
    .description("print Verilog that keeps a model's ordering on a fabric with no fence instruction")
    .argument("<model>", "the model that the core expects: a name or a file")
    .option("-o, --output <file>", "write to a file")
    .addHelpText(
      "after",
      `
The module counts outstanding accesses and keeps a set of their addresses. It stalls an access until the earlier ones
ordered before it have completed. Sizes are parameters of the module. For a fabric with fences, use "armor shim".

Examples:
  armor fabric tso
  armor fabric examples/models/accelerator.yaml -o issue_control.v`,
    )
    .action(async (model: string, flags: { output?: string }) => {
      writeOutput(flags.output, emitFabric(await loadModel(model)));
    });
}
