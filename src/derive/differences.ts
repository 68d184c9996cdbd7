/** The cells in which a model's own tables say something else than its cat file. */
import type { Model } from "../model/model.ts";
import { cellName, columnName, rowName } from "../most/grid.ts";
import { areStores, isCaseOf, LOAD } from "../most/kinds.ts";
import { MULTI_COPY, NON_ATOMIC, ORDERED } from "../most/strength.ts";
import { type Cell, cellAt, type Heading, joinCells } from "../most/table.ts";
import type { Derivation } from "./derive.ts";

export interface Difference {
  readonly table: string;
  readonly row: string;
  readonly column: string;
  /** With program order, in the given model and in the derived one. */
  readonly given: string;
  readonly derived: string;
}

/** What holds under a table, program order included. `S` is left to the cell from the store to a load of its address. */
function levelIn(model: Model, name: string, row: Heading, column: Heading): string {
  const { kinds, ppo, fences, dependencies } = model;
  const own = [...fences, ...dependencies].find((table) => table.name === name)?.table ?? ppo;
  const address = column.cumulative ? column : { address: "different" as const, ...column };
  const { least, most } = joinCells(cellAt(ppo, row, address), cellAt(own, row, address));
  const isCoherence = column.address === "same" && !isCaseOf(kinds, column.kind, LOAD);
  const whole = areStores(kinds, row.kind, column.kind) ? MULTI_COPY : ORDERED;
  const enough = isCoherence ? NON_ATOMIC : MULTI_COPY;
  const [low, high] = [least, most].map((strength) => ((strength & enough) === enough ? whole : strength));
  return cellName(kinds, row, column, { least: low, most: high } satisfies Cell);
}

/** A difference that a cell inherits from its parent kind, or a fence from program order, is listed only there. */
export function differences(given: Model, { model: derived, tables }: Derivation): Difference[] {
  const [ppo] = tables;
  const missing = given.dependencies.filter(({ name }) => !derived.dependencies.some((own) => own.name === name));
  const unsplit = ppo.cells.filter(({ column }) => column.address !== "same");
  return [...tables, ...missing.map(({ name }) => ({ name, cells: unsplit }))].flatMap(({ name, cells }) =>
    cells.flatMap(({ row, column }) => {
      const levels = (table: string, r: Heading, c: Heading): string[] =>
        [given, derived].map((model) => levelIn(model, table, r, c));
      const [own, theirs] = levels(name, row, column);
      const parents = (heading: Heading): Heading[] =>
        (given.kinds.get(heading.kind) ?? []).map((kind) => ({ ...heading, kind }));
      const elsewhere = [
        ...parents(row).map((parent) => levels(name, parent, column)),
        ...parents(column).map((parent) => levels(name, row, parent)),
        ...(name === ppo.name ? [] : [levels(ppo.name, row, column)]),
      ];
      if (own === theirs || elsewhere.some(([a, b]) => a === own && b === theirs)) return [];
      return { table: name, row: rowName(row), column: columnName(column), given: own, derived: theirs };
    }),
  );
}
