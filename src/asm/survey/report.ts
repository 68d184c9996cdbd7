import { alignColumns } from "../../text/columns.ts";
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
  const rows = functions
    .toSorted((a, b) => b.fences - a.fences)
    .slice(0, top)
    .map(({ name, accesses, schemes: tallies }) => [
      name.length > NAME_WIDTH ? `${name.slice(0, NAME_WIDTH - 3)}...` : name,
      figure(accesses),
      ...names.map((scheme) => `${figure(tallies[scheme].fences)}/${figure(tallies[scheme].cost)}`),
    ]);
  const which = rows.length < functions.length ? `, for the ${rows.length} with the most fences` : "";
  return ["", `Fences/cost by function${which}:`, ...table([["function", "accesses", ...names], ...rows], Infinity)];
}

/** The survey as text, with the `top` functions that get the most fences. */
export function reportLines(survey: Survey, file: string, top: number): string[] {
  const { accesses, exempt, fences, functions, schemes } = survey;
  const saved = accesses === 0 ? 0 : (100 * (accesses - fences)) / accesses;
  const exempted = exempt > 0 ? ` (${figure(exempt)} exempt)` : "";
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
    `${file}, x86-64 on ${survey.downstream}: ${figure(accesses)} accesses${exempted} in ${figure(functions.length)} functions`,
    `${figure(fences)} fences, ${Math.abs(saved).toFixed(1)}% ${saved < 0 ? "more" : "fewer"} than accesses`,
    "",
    ...table([["scheme", "fences", "per access", "acq/rel", "cost", "per access", ""], ...rows], 6),
    ...functionLines(survey, top),
    "",
    `Each instruction counts once, however often it runs. Costs are estimates, from the profile ${survey.costs}.`,
    `Convention: ${survey.convention}`,
    ...survey.assumptions.map((assumption) => `Assumes: ${assumption}`),
  ];
}
