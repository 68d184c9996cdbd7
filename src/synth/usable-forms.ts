import { ADDRESSES } from "../most/table.ts";
import { cellsOf } from "./grade.ts";
import { NoShimError } from "./no-shim.ts";
import { eventKey, eventsOf, type Form, type Lowered, type Pair } from "./pair.ts";
import { requirementsOf, unmet } from "./requirements.ts";

/** The cells between two events that no fence enforces, going by the fence that comes nearest. */
function unenforceable(pair: Pair, from: Lowered, to: Lowered): string[] {
  return ADDRESSES.flatMap((address) =>
    requirementsOf(pair, from, to, address).flatMap(({ grade, given }) => {
      const tables = [given, ...pair.downstreamFences.map(({ table }) => table)];
      const gaps = tables.map((table) => unmet(pair, grade, table, from.as, to.as, address));
      if (gaps.includes(0)) return [];
      return gaps.map((gap) => cellsOf(gap, from.kind, to.kind, address)).sort((a, b) => a.length - b.length)[0];
    }),
  );
}

/**
 * The pair without the forms that would leave a debt that no fence can pay. On a model with acquires and releases and no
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

  const keys = new Map(
    pair.accesses.flatMap(({ forms }) => forms.map((form) => [form, form.outcomes.flat().map(eventKey)])),
  );
  const between = (a: Form, b: Form): string[] =>
    (keys.get(a) ?? []).flatMap((x) =>
      (keys.get(b) ?? []).flatMap((y) =>
        [gaps.get(`${x}>${y}`), gaps.get(`${y}>${x}`)].flatMap((cells) => cells ?? []),
      ),
    );
  let choices = pair.accesses.map(({ forms }) => forms);
  for (;;) {
    const rivals = (form: Form): number => choices.flat().filter((other) => between(form, other).length > 0).length;
    const isHopeless = (form: Form): boolean =>
      between(form, form).length > 0 ||
      choices.some((forms) => forms.every((other) => between(form, other).length > 0));
    const spare = choices.filter(({ length }) => length > 1).flat();
    const worst = spare.find(isHopeless) ?? spare.filter(rivals).sort((a, b) => rivals(b) - rivals(a))[0];
    if (!worst) break;
    choices = choices.map((forms) => forms.filter((form) => form !== worst));
  }
  const left = new Set(choices.flat().flatMap((a) => choices.flat().flatMap((b) => between(a, b))));
  if (left.size > 0) throw new NoShimError(pair.upstream.name, pair.downstream.name, [...left]);
  return { ...pair, accesses: pair.accesses.map((input, index) => ({ ...input, forms: choices[index] })) };
}
