import type { Command } from "commander";
import { trace } from "../../synth/trace.ts";
import { alignColumns } from "../../text/columns.ts";
import { InputError } from "../../text/errors.ts";
import { synthesise } from "../../verify/checked-shim.ts";
import { readText } from "../files.ts";
import { loadModel } from "../models.ts";
import { printResult } from "../output.ts";
import { addShimFlags, type ShimFlags, shimOptions } from "../shim-options.ts";

export function define(command: Command): void {
  command
    .description("show what a shim emits for a stream of operations, and why")
    .argument("<upstream>", "the model that the code was written for: a name or a file")
    .argument("<downstream>", "the model that it runs on")
    .argument("<operations...>", "ld, st, ld.same, upstream fences, flush, resume and so on; - reads standard input")
    .option("--json", "print JSON");
  addShimFlags(command)
    .addHelpText(
      "after",
      `
Examples:
  armor trace sc tso st ld ld
  armor trace x86 power st ld st mfence flush`,
    )
    .action(async (up: string, down: string, words: string[], flags: ShimFlags & { json?: boolean }) => {
      const upstream = await loadModel(up);
      const shim = synthesise(upstream, await loadModel(down), await shimOptions(flags));
      const operations = words.flatMap((word) =>
        shim.inputs.some(({ name }) => name === word)
          ? word
          : ((word === "-" ? readText(word) : word).match(/[^\s,;]+/g) ?? []),
      );
      if (operations.length === 0) throw new InputError("the stream has no operations");
      const steps = trace(shim, upstream, operations);
      const result = {
        upstream: shim.upstream,
        downstream: shim.downstream,
        emit: steps.flatMap(({ emit }) => emit),
        steps,
      };
      printResult(result, flags.json, () =>
        alignColumns([
          ["input", "emits", "state", "why"],
          ...steps.map(({ input, emit, state, next, why }) => [
            input,
            emit.join("; ") || "-",
            `${state} -> ${next}`,
            why,
          ]),
        ]),
      );
    });
}
