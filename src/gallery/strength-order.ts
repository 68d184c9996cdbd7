import { groupBy } from "../emit/diagram-plan.ts";
import { labelText, listLines } from "../emit/dot-text.ts";
import { plainText } from "../emit/names.ts";
import { render } from "../emit/render.ts";
import { join } from "../most/algebra.ts";
import { PLAIN_KINDS } from "../most/kinds.ts";
import { implies, type Strength } from "../most/strength.ts";
import { ADDRESSES, cellAt, type Heading, type Table } from "../most/table.ts";
import type { Entry } from "./shelf.ts";
import template from "./strength-order.hbs";

const NAMES_WIDTH = 26;

// One layout for all: kinds that only some models have would make the order intransitive.
const ROWS = [...PLAIN_KINDS.keys()].flatMap((kind): Heading[] => [{ kind }, { kind, cumulative: true }]);
const COLUMNS = ROWS.flatMap((heading) =>
  heading.cumulative ? [heading] : ADDRESSES.map((address) => ({ ...heading, address })),
);

export interface Member {
  readonly entry: Entry;
  readonly table: string;
}

/** Tables that order plain loads and stores alike. */
interface Rank {
  readonly members: readonly Member[];
  /** The indexes of the ranks that are weaker, with none in between. */
  readonly covers: readonly number[];
}

function strengthsOf(table: Table): Strength[] {
  return ROWS.flatMap((row) => COLUMNS.map((column) => cellAt(table, row, column).least));
}

/** The Hasse diagram of the models' fences, and of their program orders for reference. Stronger ranks come first. */
export function strengthOrder(entries: readonly Entry[]): Rank[] {
  const tables = entries.flatMap((entry) => {
    const { ppo, fences } = entry.model;
    return [
      ...fences.map(({ name, table }) => ({ entry, table: name, strengths: strengthsOf(join(table, ppo)) })),
      { entry, table: "ppo", strengths: strengthsOf(ppo) },
    ];
  });
  const weight = ([{ strengths }]: typeof tables): number => strengths.reduce((sum, each) => sum + each, 0);
  const ranks = groupBy(tables, ({ strengths }) => strengths.join()).sort((a, b) => weight(b) - weight(a));
  const below = ranks.map(([upper], index) =>
    [...ranks.keys()].filter(
      (other) => other > index && upper.strengths.every((each, cell) => implies(each, ranks[other][0].strengths[cell])),
    ),
  );
  return ranks.map((members, index) => ({
    members,
    covers: below[index].filter((lower) => !below[index].some((between) => below[between].includes(lower))),
  }));
}

export function strengthOrderDot(ranks: readonly Rank[]): string {
  return render(template, {
    ranks: ranks.map(({ members, covers }) => ({
      covers,
      hasOwn: members.some(({ entry }) => entry.group === "own"),
      models: groupBy(members, ({ entry }) => entry.id).map((ofModel) => ({
        name: labelText(plainText(ofModel[0].entry.label)),
        tables: listLines(
          ofModel.map(({ table }) => plainText(table)),
          NAMES_WIDTH,
        ),
      })),
    })),
  });
}
