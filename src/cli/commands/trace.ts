import type { Command } from "commander";
import { alignColumns } from "../../text/columns.ts";
import { InputError } from "../../text/errors.ts";
import { synthesise } from "../../verify/checked-shim.ts";
import { trace } from "../../verify/trace.ts";
import { readText } from "../files.ts";
import { loadModel } from "../models.ts";
import { printResult } from "../output.ts";
import { addShimFlags, type ShimFlags, shimOptions } from "../shim-options.ts";

export function define(command: Command): void {
  command
    .description("show what a shim emits for a stream of operations, and why")
    .argument("<upstream>", "the model that the code was written for: a name or a file")
    .argument("<downstream>", "the model that it runs on")
    .argument(
      "<operations...>",
      "ld, st, ld.same, flush, resume, or instructions as in assembly; - reads standard input",
    )
    .option("--json", "print JSON");
  addShimFlags(command)
    .addHelpText(
      "after",
      `
Examples:
  armor trace sc tso st ld ld
  armor trace x86 power st ld st mfence flush
  armor trace aarch64 riscv stlr "dmb sy" "ldapur w0, [x1]"`,
    )
    .action(async (up: string, down: string, words: string[], flags: ShimFlags & { json?: boolean }) => {
      const [upstream, downstream] = [await loadModel(up), await loadModel(down)];
      const shim = synthesise(upstream, downstream, await shimOptions(flags, [upstream, downstream]));
      const operations = words.map((word) => (word === "-" ? readText(word) : word));
      const steps = trace(shim, operations, { upstream, downstream });
      if (steps.length === 0) throw new InputError("the stream has no access and no fence");
      const result = {
        upstream: shim.upstream,
        downstream: shim.downstream,
        emit: steps.flatMap(({ emit }) => emit),
        steps,
      };
      printResult(result, flags.json, () =>
        alignColumns([
          ["step", "input", "emits", "state", "why"],
          ...steps.map(({ input, emit, state, next, why }, index) => [
            `${index + 1}`,
            input,
            emit.join("; ") || "-",
            `${state} -> ${next}`,
            why,
          ]),
        ]),
      );
    });
}
