import type { Command } from "commander";
import { compare, type ExplainedComparison } from "../../compare/compare.ts";
import { describeTest } from "../../compare/describe-test.ts";
import { RELATION_PHRASES } from "../../most/algebra.ts";
import { drawGrid, type Grid } from "../../most/grid.ts";
import { LEGEND } from "../legend.ts";
import { loadReference } from "../models.ts";
import { printResult } from "../output.ts";

function describe({ a, b, relation, explanation, tests, restsOn, leftOut, tables }: ExplainedComparison): string[] {
  const section = (title: string, grid: Grid): string[] => ["", title, ...drawGrid(grid)];
  const difference = (title: string, grid: Grid): string[] =>
    grid.cells.flat().some((cell) => cell !== "-") ? section(title, grid) : [];
  return [
    `${a} is ${RELATION_PHRASES[relation]} ${b}`,
    ...explanation,
    ...(restsOn.length > 0 ? [`This rests on ${restsOn.length} open cells (?), which count as not provided.`] : []),
    ...(leftOut.length > 0 ? [`Not compared, as only one model has them: ${leftOut.join(", ")}.`] : []),
    ...(tests.length === 0 && relation !== "equal"
      ? ["None of the small litmus tests that were tried tells them apart."]
      : []),
    ...tests.map(describeTest).flatMap(({ caption, lines }) => ["", caption, ...lines.map((line) => `  ${line}`)]),
    ...section(a, tables.a),
    ...section(b, tables.b),
    ...difference(`${a} - ${b}`, tables.aMinusB),
    ...difference(`${b} - ${a}`, tables.bMinusA),
    "",
    ...LEGEND,
    "M-N is what M has beyond N. `this` is the access that is being compared.",
  ];
}

export function define(command: Command): void {
  command
    .description("say whether one fence, access or sequence is stronger than another, and why")
    .argument(
      "<a>",
      "instructions, with MODEL: before them where they are ambiguous; a model alone means its program order",
    )
    .argument("<b>", "likewise")
    .option("--json", "print JSON")
    .addHelpText(
      "after",
      `
Examples:
  armor compare "dmb ish" lwsync
  armor compare stlr "dmb ish; str"
  armor compare power:lwsync tso`,
    )
    .action(async (a: string, b: string, flags: { json?: boolean }) => {
      printResult(compare(await loadReference(a), await loadReference(b)), flags.json, describe);
    });
}
