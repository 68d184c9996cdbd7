import type { Command } from "commander";
import { show } from "../../compare/show.ts";
import { tableNames } from "../../compare/subject.ts";
import type { Access, Model } from "../../model/model.ts";
import { drawGrid } from "../../most/grid.ts";
import { alignColumns } from "../../text/columns.ts";
import { LEGEND } from "../legend.ts";
import { loadReference } from "../models.ts";
import { printResult } from "../output.ts";

/** The rows and columns that speak for an access. */
function kindsOf({ read, write, failed }: Access): string {
  return [read && `reads as ${read}`, write && `writes as ${write}`, failed && `fails as ${failed}`]
    .filter(Boolean)
    .join(", ");
}

function overview({ name, title, source, stores, levels, extensions, accesses, fences }: Model): string[] {
  const operations = [...accesses, ...fences].map((each) => [
    `  ${each.name}`,
    "operation" in each ? kindsOf(each) : "fence",
    each.asm ?? "",
    ["level" in each && each.level && `from level ${each.level}`, each.only && `${each.only} only`]
      .filter(Boolean)
      .join(", "),
  ]);
  return [
    `${name}: ${title}`,
    ...(source ? [`Source: ${source}`] : []),
    `Stores: ${stores}`,
    ...(levels.length > 0 ? [`Feature levels: ${levels.join(", ")}`] : []),
    ...(extensions.length > 0 ? [`Extensions: ${extensions.join(", ")}`] : []),
    "Operations:",
    ...alignColumns(operations),
  ];
}

export function define(command: Command): void {
  command
    .description("draw a model's ordering tables, or one of them")
    .argument("<model[:table]>", "a name or a file, and `ppo`, a dependency or an instruction")
    .option("--json", "print JSON")
    .addHelpText(
      "after",
      `
${LEGEND.join("\n")}

Examples:
  armor show tso
  armor show power:lwsync`,
    )
    .action(async (reference: string, flags: { json?: boolean }) => {
      const loaded = await loadReference(reference);
      if (typeof loaded === "string" || loaded.table !== undefined) {
        return printResult(show(loaded), flags.json, (grid) => [grid.name, ...drawGrid(grid)]);
      }
      const { model } = loaded;
      const { name, title, source, stores, levels, extensions } = model;
      const operations = [
        ...model.accesses.map(({ name, asm, read, write, failed }) => ({ name, asm, read, write, failed })),
        ...model.fences.map(({ name, asm }) => ({ name, asm })),
      ];
      const tables = tableNames(model).map((each) => show({ model, table: each }));
      printResult({ name, title, source, stores, levels, extensions, operations, tables }, flags.json, () => [
        ...overview(model),
        ...tables.flatMap((grid) => ["", grid.name, ...drawGrid(grid)]),
        "",
        ...LEGEND,
      ]);
    });
}
