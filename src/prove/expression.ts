/** Regular expressions over the edges of an execution, with tests on the events at which edges meet. */

/** A set of event types, with one bit for each. */
export type Events = bigint;

export type Expression<Label> =
  | { readonly op: "test"; readonly events: Events }
  | { readonly op: "edge"; readonly label: Label }
  | { readonly op: "union" | "sequence"; readonly parts: readonly Expression<Label>[] }
  | { readonly op: "plus"; readonly part: Expression<Label> };

/** Every event type. Tests are never complemented against anything else, so the infinite tail does no harm. */
export const ANY: Events = -1n;
export const NOTHING: Expression<never> = { op: "union", parts: [] };

export function test(events: Events): Expression<never> {
  return events === 0n ? NOTHING : { op: "test", events };
}

export function edge<const Label>(from: Events, label: Label, to: Events): Expression<Label> {
  return sequence(test(from), { op: "edge", label }, test(to));
}

export function union<Label>(...all: readonly Expression<Label>[]): Expression<Label> {
  const parts = all.filter((part) => part !== NOTHING);
  return parts.length > 1 ? { op: "union", parts } : (parts[0] ?? NOTHING);
}

export function sequence<Label>(...parts: readonly Expression<Label>[]): Expression<Label> {
  return parts.includes(NOTHING) ? NOTHING : { op: "sequence", parts };
}

export function plus<Label>(part: Expression<Label>): Expression<Label> {
  return part === NOTHING ? NOTHING : { op: "plus", part };
}

export function optional<Label>(part: Expression<Label>): Expression<Label> {
  return union(test(ANY), part);
}

export function star<Label>(part: Expression<Label>): Expression<Label> {
  return optional(plus(part));
}
