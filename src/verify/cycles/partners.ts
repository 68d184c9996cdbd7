/** Threads of two accesses that close a cycle with a body, to show what the body orders. */

import { EVERYTHING, readTable } from "../../checker/cells.ts";
import type { Fence, Model } from "../../model/model.ts";
import { LOAD, STORE } from "../../most/kinds.ts";
import { ORDERED } from "../../most/strength.ts";
import { exactly } from "../../most/table.ts";
import { PLAIN_LOAD, PLAIN_PAIR, PLAIN_STORE, partOf, type TestAccess, testAccesses } from "./accesses.ts";
import { type Body, IN, type Item, OUT } from "./body.ts";
import { portsOf } from "./classes.ts";
import type { Forms } from "./forms.ts";
import { type Plan, planCycle, ringOf } from "./plan.ts";

const PLAIN = [PLAIN_LOAD, PLAIN_STORE];

/** The first four partners are fenced: one for each kind of access at each end. */
export const FENCED = 0b1111;

export interface Partners {
  readonly bodies: readonly Body[];
  /** Whether the first four order everything. If not, an ordering of a body may go unseen. */
  readonly areFull: boolean;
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
function strongestFences(model: Model): { readonly names: string[]; readonly isFull: boolean } {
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

export function plainPairs(link: Partial<Item>): Body[] {
  return PLAIN.flatMap((first) => PLAIN.map((second) => partner(first, second, link)));
}

function everyPair(accesses: readonly TestAccess[], before: readonly string[]): Body[] {
  return accesses.flatMap((first) => accesses.map((second) => partner(first, second, { before })));
}

/**
 * A fully ordered thread for each kind of access at each end, by what a cat file forbids. Where no fence is full, each
 * has all the fences and the first accesses that do.
 */
export function findFenced(model: Model, forms: Forms, forbids: (plan: Plan) => boolean): Body[] | undefined {
  const closes = (body: Body, other: Body): boolean => forbids(planCycle(ringOf(body, other)));
  const areFull = (bodies: readonly Body[]): boolean =>
    bodies.every((body) => bodies.every((other) => closes(body, other)));
  const all = model.fences.map(({ name }) => name);
  const uniform = [[], ...all.map((name) => [name])].map((before) => everyPair(PLAIN, before)).find(areFull);
  if (uniform) return uniform;
  const known = model.accesses.filter(({ name }) => forms.has(name));
  const candidates = everyPair(testAccesses(known.map((access) => partOf({ name: access.name, access }))), all);
  const mixed = everyPair(PLAIN, all).flatMap(
    (plain) => candidates.find((body) => portsOf(body) === portsOf(plain) && closes(body, body)) ?? [],
  );
  return mixed.length === PLAIN.length ** 2 && areFull(mixed) ? mixed : undefined;
}

/** Tables are lent `ideal` if they have no full fence. A user's cat file need not agree with the tables, so it is asked. */
export function partnersFor(
  model: Model,
  forms: Forms,
  ideal: Fence | undefined,
  forbids: (plan: Plan) => boolean,
): Partners {
  const { names, isFull } = strongestFences(model);
  const byTables = everyPair(PLAIN, ideal && !isFull ? [ideal.name] : names);
  const fenced = ideal || (isFull && !model.axioms) ? byTables : findFenced(model, forms, forbids);
  if (fenced && model.stores !== "non-atomic" && !model.axioms)
    return { bodies: fenced, areFull: true, oneIsEnough: true };
  const bodies = [
    ...(fenced ?? byTables),
    ...(ideal && !isFull ? everyPair(PLAIN, names) : []),
    ...PLAIN.map((second) => partner(PLAIN_LOAD, second, { dependency: { kind: "addr", on: "value" } })),
    ...(PLAIN_PAIR.parts.every(({ access }) => forms.has(access)) ? [partner(PLAIN_PAIR, PLAIN_PAIR)] : []),
  ];
  return { bodies, areFull: fenced !== undefined, oneIsEnough: false };
}
