import type { Command } from "commander";
import { type Comparison, compare } from "../../model/tables.ts";
import { RELATION_PHRASES } from "../../most/algebra.ts";
import { drawGrid, type Grid } from "../../most/grid.ts";
import { loadTable } from "../models.ts";
import { printResult } from "../output.ts";

function describe({ a, b, relation, restsOn, leftOut, tables }: Comparison): string[] {
  const section = (title: string, grid: Grid): string[] => ["", title, ...drawGrid(grid)];
  const difference = (title: string, grid: Grid): string[] =>
    grid.cells.flat().some((cell) => cell !== "-") ? section(title, grid) : [];
  return [
    `${a} is ${RELATION_PHRASES[relation]} ${b}`,
    ...(restsOn.length > 0 ? [`This rests on ${restsOn.length} open cells (?), which count as not provided.`] : []),
    ...(leftOut.length > 0 ? [`Not compared, as only one model has them: ${leftOut.join(", ")}.`] : []),
    ...section(a, tables.a),
    ...section(b, tables.b),
    ...difference(`${a} - ${b}`, tables.aMinusB),
    ...difference(`${b} - ${a}`, tables.bMinusA),
  ];
}

export function define(command: Command): void {
  command
    .description("say whether one table is stronger than another, and where they differ")
    .argument("<a>", "MODEL:TABLE, where the model is a name or a file; a model alone means its ppo")
    .argument("<b>", "likewise")
    .option("--json", "print JSON")
    .addHelpText(
      "after",
      `
Examples:
  armor compare power:lwsync tso:ppo
  armor compare aarch64:dmb.ishld riscv:fence.r.rw --json`,
    )
    .action(async (a: string, b: string, flags: { json?: boolean }) => {
      printResult(compare(await loadTable(a), await loadTable(b)), flags.json, describe);
    });
}
