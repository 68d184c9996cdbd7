/** Threads of two accesses that close a cycle with a body, to show what the body orders. */

import { EVERYTHING, readTable } from "../../checker/cells.ts";
import type { Fence, Model } from "../../model/model.ts";
import { LOAD, STORE } from "../../most/kinds.ts";
import { ORDERED } from "../../most/strength.ts";
import { exactly } from "../../most/table.ts";
import { PLAIN_LOAD, PLAIN_PAIR, PLAIN_STORE, partOf, type TestAccess, testAccesses } from "./accesses.ts";
import { type Body, IN, type Item, OUT } from "./body.ts";

const PLAIN = [PLAIN_LOAD, PLAIN_STORE];

/** The first four partners are fenced: one for each kind of access at each end. */
export const FENCED = 0b1111;

export interface Partners {
  readonly bodies: readonly Body[];
  /** Where stores are atomic a body either orders its ends or does not, and one fully fenced partner shows which. */
  readonly oneIsEnough: boolean;
}

/** A fence that orders everything. No model file can use its name, which has a line break. */
export function idealFence(model: Model): Fence {
  const { kinds, ppo } = model;
  const headings = [false, true].flatMap((cumulative) => [LOAD, STORE].map((kind) => ({ kind, cumulative })));
  const cells = headings.map(() => headings.map(() => exactly(ORDERED)));
  return { name: "ideal\n", table: { rows: headings, columns: headings, cells, kinds, atomicity: ppo.atomicity } };
}

/** The fence that does all that the others do, or else all of them, and whether that orders everything. */
export function strongestFences(model: Model): { readonly names: string[]; readonly isFull: boolean } {
  const usable = model.fences.filter(({ only }) => only === undefined);
  const given = ({ table }: Pick<Fence, "table">): number[] => {
    const read = readTable(table, "least");
    return [LOAD, STORE].flatMap((first) => [LOAD, STORE].map((second) => read(first, second, "different")));
  };
  const all = usable.map(given);
  const best = all.findIndex((own) => all.every((other) => other.every((cell, at) => !(cell & ~own[at]))));
  const together = all.reduce((sum, own) => sum.map((cell, at) => cell | own[at]), given({ table: model.ppo }));
  return {
    names: (best < 0 ? usable : [usable[best]]).map(({ name }) => name),
    isFull: together.every((cell) => cell === EVERYTHING),
  };
}

export function partner(first: TestAccess, second: TestAccess, link: Partial<Item> = {}): Body {
  const items = [
    { access: first, variable: IN },
    { access: second, variable: OUT, ...link },
  ];
  return { items, entry: first.writes ? "W" : "R", promises: false };
}

function everyPair(accesses: readonly TestAccess[], before: readonly string[]): Body[] {
  return accesses.flatMap((first) => accesses.map((second) => partner(first, second, { before })));
}

/** The last load and the last store that a model lists, which are usually its strongest. */
function orderedAccesses({ accesses }: Model, isKnown: (access: string) => boolean): TestAccess[] {
  const parts = accesses.filter(({ name }) => isKnown(name)).map((access) => partOf({ name: access.name, access }));
  return testAccesses(["load", "store"].flatMap((wanted) => parts.findLast(({ kind }) => kind === wanted) ?? []));
}

/**
 * A model without a full fence orders by its accesses, which no plain partner would show. Tables are lent `ideal`.
 * A cat file cannot be, so there the partners also use the model's own accesses.
 */
export function partnersFor(model: Model, ideal: Fence | undefined, isKnown: (access: string) => boolean): Partners {
  const { names, isFull } = strongestFences(model);
  const fenced = everyPair(PLAIN, ideal && !isFull ? [ideal.name] : names);
  if (model.stores !== "non-atomic" && (isFull || ideal)) return { bodies: fenced, oneIsEnough: true };
  const bodies = [
    ...fenced,
    ...(isFull ? [] : everyPair(orderedAccesses(model, isKnown), names)),
    ...PLAIN.map((second) => partner(PLAIN_LOAD, second, { dependency: { kind: "addr", on: "value" } })),
    ...(PLAIN_PAIR.parts.every(({ access }) => isKnown(access)) ? [partner(PLAIN_PAIR, PLAIN_PAIR)] : []),
  ];
  return { bodies, oneIsEnough: false };
}
