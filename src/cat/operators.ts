/** The operators of the language, on values of any kind. */
import type { Location } from "../text/errors.ts";
import { eventsOf, keyOf, membersOf, setOf } from "./collections.ts";
import type { Comparison, Infix, Postfix, Prefix } from "./syntax.ts";
import { type CatValue, type Context, EMPTY, mismatch, sortOf, termValue, UNIVERSE } from "./values.ts";

/** An operand, with the place to report if it is of the wrong kind. */
export interface Located {
  readonly value: CatValue;
  readonly at: Location;
}

function keepMembers(context: Context, set: CatValue, other: CatValue, shared: boolean, at: Location): CatValue {
  const keys = new Set(membersOf(context, other, at).map((member) => keyOf(context, member, at)));
  const kept = membersOf(context, set, at).filter((member) => keys.has(keyOf(context, member, at)) === shared);
  return setOf(context, kept, at);
}

function complement(context: Context, value: CatValue, at: Location): CatValue {
  if (value.kind === "empty" || value.kind === "universe") return value.kind === "empty" ? UNIVERSE : EMPTY;
  const { terms } = context;
  if (value.kind === "term") return termValue(terms.difference(terms.universe(value.term.sort), value.term));
  const tag = value.kind === "collection" ? value.items[0] : value;
  if (tag.kind !== "tag") throw mismatch("a set of events or tags, or a relation", value, at);
  const all = tag.all.map((name) => ({ ...tag, name }));
  return keepMembers(context, { kind: "collection", items: all }, value, false, at);
}

export function applyUnary(context: Context, operator: Prefix | Postfix, { value, at }: Located): CatValue {
  const { terms } = context;
  if (operator === "~") return complement(context, value, at);
  if (operator === "[]") return termValue(terms.identity(context.term(value, "set", at)));
  if (operator === "^-1" && value.kind === "member" && value.events.length === 2)
    return { kind: "member", events: [value.events[1], value.events[0]] };
  const relation = context.term(value, "relation", at);
  if (operator === "^-1") return termValue(terms.unary("inverse", relation));
  const closed = operator === "?" ? relation : terms.unary("plus", relation);
  return termValue(operator === "+" ? closed : terms.optional(closed));
}

function union(context: Context, operands: readonly Located[]): CatValue {
  const sort = operands.map(({ value }) => sortOf(value)).find(Boolean);
  if (sort) {
    const terms = operands.map(({ value, at }) => context.term(value, sort, at));
    return termValue(context.terms.union(sort, terms));
  }
  if (operands.some(({ value }) => value.kind === "universe")) return UNIVERSE;
  const members = operands.flatMap(({ value, at }) => membersOf(context, value, at));
  return setOf(context, members, operands[0].at);
}

function restrict(context: Context, operator: "&" | "\\", left: Located, right: Located): CatValue {
  const sort = sortOf(left.value) ?? sortOf(right.value);
  if (sort) {
    const [a, b] = [left, right].map(({ value, at }) => context.term(value, sort, at));
    return termValue(operator === "&" ? context.terms.intersection(a, b) : context.terms.difference(a, b));
  }
  if (right.value.kind === "universe") return operator === "&" ? left.value : EMPTY;
  if (left.value.kind === "universe")
    return operator === "&" ? right.value : complement(context, right.value, right.at);
  return keepMembers(context, left.value, right.value, operator === "&", left.at);
}

function add(context: Context, member: Located, set: Located): CatValue {
  if (set.value.kind === "universe") return UNIVERSE;
  const single = { value: setOf(context, [member.value], member.at), at: member.at };
  return union(context, [single, set]);
}

export function applyInfix(context: Context, operator: Infix, operands: readonly Located[]): CatValue {
  const { terms } = context;
  switch (operator) {
    case "|":
      return union(context, operands);
    case ";":
      return termValue(terms.sequence(operands.map(({ value, at }) => context.term(value, "relation", at))));
    case "product": {
      const [from, to] = operands.map(({ value, at }) => context.term(value, "set", at));
      return termValue(terms.product(from, to));
    }
    case "++":
      return operands.reduceRight((set, member) => ({ value: add(context, member, set), at: member.at })).value;
    default:
      return operands.reduce((left, right) => ({ value: restrict(context, operator, left, right), at: left.at })).value;
  }
}

export function compare(context: Context, kind: Comparison["kind"], left: Located, right: Located): boolean {
  const { at } = left;
  if (kind === "in") return compare(context, "subset", { value: setOf(context, [left.value], at), at }, right);
  const isScalar = ({ value }: Located): boolean => value.kind === "tag" || value.kind === "tuple" || !!eventsOf(value);
  if (kind === "=" && (isScalar(left) || isScalar(right)))
    return keyOf(context, left.value, at) === keyOf(context, right.value, at);
  const outside = restrict(context, "\\", left, right);
  const included = outside.kind !== "universe" && membersOf(context, outside, at).length === 0;
  return included && (kind === "subset" || compare(context, "subset", right, left));
}
