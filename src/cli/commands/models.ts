import type { Command } from "commander";
import { listModels } from "../../model/catalogue.ts";
import { alignColumns } from "../../text/columns.ts";
import { printResult } from "../output.ts";

const GROUP_TITLES = new Map([
  ["hardware", "Today's hardware"],
  ["paper", "The paper's body"],
  ["classic", "Classic models"],
  ["appendix", "The paper's appendix"],
]);

export function define(command: Command): void {
  command
    .description("list the catalogue of memory models")
    .option("--json", "print JSON")
    .addHelpText("after", "\nA model file of your own works wherever one of these names does.")
    .action((flags: { json?: boolean }) => {
      const models = listModels().map(({ name, title, group, aliases, fences }) => ({
        name,
        title,
        group,
        aliases,
        fences: fences.map((fence) => fence.name),
      }));
      printResult(models, flags.json, () => {
        const lines = alignColumns(
          models.map(({ name, title, aliases }) => [
            name,
            title + (aliases.length > 0 ? ` (${aliases.join(", ")})` : ""),
          ]),
        );
        const groups = new Set([...GROUP_TITLES.keys(), ...models.map(({ group }) => group)]);
        return [...groups].flatMap((group) => [
          `${GROUP_TITLES.get(group) ?? group}:`,
          ...lines.filter((_, index) => models[index].group === group).map((line) => `  ${line}`),
        ]);
      });
    });
}
