import { ADDRESSES, type Table } from "../most/table.ts";
import { cellsOf, type Grade } from "./grade.ts";
import { NoShimError } from "./no-shim.ts";
import { eventKey, eventsOf, type Form, type Lowered, type Pair } from "./pair.ts";
import { requirementsOf, unmet } from "./requirements.ts";

function guaranteesIn(grade: Grade): number {
  let count = 0;
  for (let rest = grade; rest; rest &= rest - 1) count++;
  return count;
}

/** The cells between two events that no fence enforces, going by the fence that comes nearest. */
function unenforceable(pair: Pair, from: Lowered, to: Lowered): string[] {
  return ADDRESSES.flatMap((address) =>
    requirementsOf(pair, from, to, address).flatMap(({ grade, given }) => {
      const tables = [given, ...pair.downstreamFences.map(({ table }) => table)];
      const gapOf = (table: Table): Grade => unmet(pair, grade, table, from.as, to.as, address);
      if (tables.some((table) => gapOf(table) === 0)) return [];
      const nearest = tables.map(gapOf).reduce((best, gap) => (guaranteesIn(gap) < guaranteesIn(best) ? gap : best));
      return cellsOf(nearest, from.kind, to.kind, address);
    }),
  );
}

/**
 * The pair without the forms that would leave an ordering that no fence enforces. On a model with acquires and releases and no
 * fence, for one, an upstream acquire has to stay an acquire.
 */
export function withUsableForms(pair: Pair): Pair {
  const events = eventsOf(pair);
  const gaps = new Map<string, string[]>();
  for (const from of events) {
    for (const to of events) {
      const cells = unenforceable(pair, from, to);
      if (cells.length > 0) gaps.set(`${eventKey(from)}>${eventKey(to)}`, cells);
    }
  }
  if (gaps.size === 0) return pair;

  const forms = pair.accesses.flatMap((input) => input.forms);
  const keysOf = (form: Form): string[] => form.outcomes.flat().map(eventKey);
  const between = (a: Form, b: Form): string[] =>
    keysOf(a).flatMap((x) => keysOf(b).flatMap((y) => gaps.get(`${x}>${y}`) ?? []));
  const clashes = new Map(
    forms.map((a) => [a, new Set(forms.filter((b) => between(a, b).length + between(b, a).length > 0))]),
  );
  const clash = (a: Form, b: Form): boolean => clashes.get(a)?.has(b) ?? false;
  const cellsLeft = (chosen: readonly Form[]): string[] => [
    ...new Set(chosen.flatMap((a) => chosen.flatMap((b) => between(a, b)))),
  ];

  let choices = pair.accesses.map((input) => input.forms);
  for (;;) {
    const all = choices.flat();
    const rivals = (form: Form): number => all.filter((other) => clash(form, other)).length;
    const isHopeless = (form: Form): boolean =>
      clash(form, form) || choices.some((others) => others.every((other) => clash(form, other)));
    const spare = choices.filter(({ length }) => length > 1).flat();
    const worst = spare.find(isHopeless) ?? spare.filter(rivals).sort((a, b) => rivals(b) - rivals(a))[0];
    if (!worst) break;
    choices = choices.map((others) => others.filter((form) => form !== worst));
  }
  const left = cellsLeft(choices.flat());
  if (left.length > 0) {
    // Dropping forms one by one can paint itself into a corner that the plain forms avoid.
    choices = pair.accesses.map((input) => input.forms.slice(0, 1));
    if (cellsLeft(choices.flat()).length > 0) throw new NoShimError(pair.upstream.name, pair.downstream.name, left);
  }
  return { ...pair, accesses: pair.accesses.map((input, index) => ({ ...input, forms: choices[index] })) };
}
