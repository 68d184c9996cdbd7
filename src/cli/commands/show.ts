import type { Command } from "commander";
import type { Access, Model } from "../../model/model.ts";
import { show, tableNames } from "../../model/tables.ts";
import { drawGrid } from "../../most/grid.ts";
import { alignColumns } from "../../text/columns.ts";
import { loadTable } from "../models.ts";
import { printResult } from "../output.ts";

/** The rows and columns that speak for an access. */
function kindsOf({ read, write, failed }: Access): string {
  return [read && `reads as ${read}`, write && `writes as ${write}`, failed && `fails as ${failed}`]
    .filter(Boolean)
    .join(", ");
}

function overview({ name, title, source, stores, levels, accesses, fences }: Model): string[] {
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
    "Operations:",
    ...alignColumns(operations),
  ];
}

export function define(command: Command): void {
  command
    .description("draw a model's ordering tables, or one of them")
    .argument("<model[:table]>", "a name or a file, and `ppo`, a fence or a dependency")
    .option("--json", "print JSON")
    .addHelpText(
      "after",
      `
A row is the earlier access and a column the later one. X is ordered, L ordered for the issuing core only, and - unordered.
Between stores, S is single-copy atomic, M multi-copy atomic and N non-atomic. AC and BC mark cumulative rows and columns.

Examples:
  armor show tso
  armor show power:lwsync`,
    )
    .action(async (reference: string, flags: { json?: boolean }) => {
      const { model, table } = await loadTable(reference);
      if (table !== undefined) {
        return printResult(show({ model, table }), flags.json, (grid) => [grid.name, ...drawGrid(grid)]);
      }
      const { name, title, source, stores, levels } = model;
      const operations = [
        ...model.accesses.map(({ name, asm, read, write, failed }) => ({ name, asm, read, write, failed })),
        ...model.fences.map(({ name, asm }) => ({ name, asm })),
      ];
      const tables = tableNames(model).map((each) => show({ model, table: each }));
      printResult({ name, title, source, stores, levels, operations, tables }, flags.json, () => [
        ...overview(model),
        ...tables.flatMap((grid) => ["", grid.name, ...drawGrid(grid)]),
      ]);
    });
}
