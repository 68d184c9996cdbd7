import { alignColumns } from "../../text/columns.ts";
import { SURVEYED } from "../target.ts";
import type { Survey } from "./survey.ts";

const NAME_WIDTH = 48;

function figure(value: number | undefined): string {
  return value === undefined ? "-" : String(Math.round(value)).replace(/\B(?=(?:\d{3})+$)/g, ",");
}

function share(part: number | undefined, whole: number, digits: number): string {
  return part === undefined || whole === 0 ? "-" : (part / whole).toFixed(digits);
}

/** Every column but the first is a figure, up to the one at `end`. */
function table(rows: readonly (readonly string[])[], end: number): string[] {
  const widths = rows[0].map((_, column) => rows.reduce((most, row) => Math.max(most, row[column].length), 0));
  return alignColumns(rows.map((row) => row.map((cell, i) => (i > 0 && i < end ? cell.padStart(widths[i]) : cell))));
}

function functionLines({ functions, schemes }: Survey, top: number): string[] {
  if (top === 0 || functions.length === 0) return [];
  const names = schemes.filter(({ fences }) => fences !== undefined).map(({ name }) => name);
  const shown = ({ schemes: tallies }: Survey["functions"][number], name: string) =>
    tallies[name].executed ?? tallies[name];
  const rows = functions
    .toSorted((a, b) => shown(b, names[0]).fences - shown(a, names[0]).fences)
    .slice(0, top)
    .map((own) => [
      own.name.length > NAME_WIDTH ? `${own.name.slice(0, NAME_WIDTH - 3)}...` : own.name,
      figure(own.accesses),
      ...names.map((name) => `${figure(shown(own, name).fences)}/${figure(shown(own, name).cost)}`),
    ]);
  const what = schemes[0].executed ? "Executed fences" : "Fences";
  const which = rows.length < functions.length ? `, for the ${rows.length} with the most fences` : "";
  return ["", `${what}/cost by function${which}:`, ...table([["function", "accesses", ...names], ...rows], Infinity)];
}

function executedLines({ schemes }: Survey): string[] {
  const rows = schemes.flatMap(({ name, executed }) =>
    executed ? [[name, ...[executed.fences, executed.ordered, executed.cost].map(figure)]] : [],
  );
  return rows.length === 0
    ? []
    : ["", "Executed, by the profile:", ...table([["scheme", "fences", "acq/rel", "cost"], ...rows], 4)];
}

function conventionLines({ schemes, convention }: Survey): string[] {
  const pending = (accesses: readonly string[]): string => accesses.join(" and ") || "nothing";
  return [
    `Convention: ${convention}`,
    ...schemes.flatMap(({ name, convention: own }) =>
      own ? `Pending under ${name}: ${pending(own.call)} at a call, ${pending(own.return)} at a return.` : [],
    ),
  ];
}

/** The survey as text, with the `top` functions that get the most fences. */
export function reportLines(survey: Survey, file: string, top: number): string[] {
  const { accesses, exempt, readOnly, fences, functions, schemes } = survey;
  const unordered = Object.entries({ exempt, "read-only": readOnly }).filter(([, count]) => count > 0);
  const aside =
    unordered.length > 0 ? ` (${unordered.map(([what, count]) => `${figure(count)} ${what}`).join(", ")})` : "";
  const rows = schemes.map(({ name, fences, ordered, cost, note }) => [
    name,
    figure(fences),
    share(fences, accesses, 3),
    figure(ordered),
    figure(cost),
    share(cost, accesses, 2),
    note ?? "",
  ]);
  return [
    `${file}, ${SURVEYED.name} on ${survey.downstream}: ${figure(accesses)} accesses${aside} in ${figure(functions.length)} functions`,
    `${figure(fences)} fences, placed for ${survey.objective}`,
    "",
    ...table([["scheme", "fences", "per access", "acq/rel", "cost", "per access", ""], ...rows], 6),
    ...executedLines(survey),
    ...functionLines(survey, top),
    "",
    `The first table counts each instruction once. Costs are estimates, from the cost profile ${survey.costs}.`,
    "Other translators get our exemptions, and their neighbouring fences are merged within a block.",
    ...conventionLines(survey),
    ...survey.assumptions.map((assumption) => `Assumes: ${assumption}`),
  ];
}
