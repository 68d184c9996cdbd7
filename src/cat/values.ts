/** What an expression can stand for while a model is elaborated, and the scopes that names are found in. */
import { InputError, LimitError, type Location } from "../text/errors.ts";
import type { Block, Pattern } from "./syntax.ts";
import { reachable, type Sort, type Term } from "./term.ts";
import { TermBuilder } from "./term-builder.ts";

export type CatValue =
  // `0` and `_` serve as sets and as relations.
  | { readonly kind: "empty" | "universe" }
  | { readonly kind: "term"; readonly term: Term }
  // One event, or a pair.
  | { readonly kind: "member"; readonly events: readonly number[] }
  | { readonly kind: "tag"; readonly name: string; readonly all: readonly string[] }
  // A collection is a set of anything but events and pairs. It is never empty.
  | { readonly kind: "tuple" | "collection"; readonly items: readonly CatValue[] }
  | { readonly kind: "function"; readonly apply: (argument: CatValue, at: Location) => CatValue }
  | { readonly kind: "procedure"; readonly pattern: Pattern; readonly body: Block; readonly scope: () => Scope }
  // The relations that order the members of `events` at each variable, and contain `base` there.
  | { readonly kind: "orders"; readonly events: Term; readonly base: Term };

export const EMPTY: CatValue = { kind: "empty" };
export const UNIVERSE: CatValue = { kind: "universe" };

/** A name's value is worked out when it is first used, so a file may define what a test cannot give it. */
export class Scope {
  readonly name: string;
  readonly outer: Scope | undefined;
  private value: CatValue | (() => CatValue);

  constructor(name: string, value: CatValue | (() => CatValue), outer: Scope | undefined) {
    this.name = name;
    this.value = value;
    this.outer = outer;
  }

  bind(name: string, value: CatValue | (() => CatValue)): Scope {
    return new Scope(name, value, this);
  }

  find(name: string): CatValue | undefined {
    let scope: Scope | undefined = this;
    while (scope && scope.name !== name) scope = scope.outer;
    if (!scope) return undefined;
    if (typeof scope.value === "function") scope.value = scope.value();
    return scope.value;
  }
}

/** The members of a term in one execution, in rising order: `[event]` for a set and `[from, to]` for a relation. */
export type Oracle = (term: Term) => number[][];

/** Raised where a model cannot go on without seeing an execution. */
export class NeedsExecution extends InputError {}

const MOST_STEPS = 2_000_000;
const MOST_TERMS = 100_000;
const DEEPEST = 600;
const DEEPEST_TERM = 300;

const DESCRIPTIONS: Readonly<Record<Exclude<CatValue["kind"], "term" | "member">, string>> = {
  empty: "the empty set",
  universe: "the set of everything",
  tag: "a tag",
  tuple: "a tuple",
  collection: "a set of values",
  orders: "a set of relations",
  function: "a function",
  procedure: "a procedure",
};
const SORTS = { set: "a set of events", relation: "a relation" } as const;

export function mismatch(wanted: string, found: CatValue, at: Location): InputError {
  const text =
    found.kind === "term"
      ? SORTS[found.term.sort]
      : found.kind === "member"
        ? ["an event", "a pair of events"][found.events.length - 1]
        : DESCRIPTIONS[found.kind];
  const hint = wanted === SORTS.relation && text === SORTS.set ? "; [S] is the relation of a set S" : "";
  return new InputError(`expected ${wanted}, but this is ${text}${hint}`, at);
}

export function sortOf(value: CatValue): Sort | undefined {
  if (value.kind === "member") return value.events.length === 1 ? "set" : "relation";
  return value.kind === "term" ? value.term.sort : undefined;
}

export function termValue(term: Term): CatValue {
  return term.op === "empty" ? EMPTY : { kind: "term", term };
}

/** The state of one elaboration. */
export class Context {
  readonly terms = new TermBuilder();
  readonly variants: ReadonlySet<string>;
  /** Sets that the model file adds to the usual names. */
  readonly vocabulary: ReadonlyMap<string, readonly ["fence" | "access", string]>;
  readonly oracle: Oracle | undefined;
  depth = 0;
  /** How many `try` expressions are open. An error in one is never shown. */
  trying = 0;
  /** How many `let rec` are having their equations read. */
  solving = 0;
  private steps = 0;

  constructor(variants: Context["variants"], vocabulary: Context["vocabulary"], oracle?: Oracle) {
    this.variants = variants;
    this.vocabulary = vocabulary;
    this.oracle = oracle;
  }

  step(at: Location): void {
    if (this.depth > DEEPEST)
      throw new LimitError(`definitions and calls nest deeper than the limit of ${DEEPEST}`, at);
    if (++this.steps > MOST_STEPS)
      throw new LimitError(`the model takes more than the limit of ${MOST_STEPS} steps`, at);
    if (this.terms.depth > DEEPEST_TERM)
      throw new LimitError(`definitions rest on each other deeper than the limit of ${DEEPEST_TERM}`, at);
    if (this.terms.size > MOST_TERMS)
      throw new LimitError(`the model has more distinct expressions than the limit of ${MOST_TERMS}`, at);
  }

  term(value: CatValue, sort: Sort, at: Location): Term {
    if (value.kind === "empty" || value.kind === "universe") return this.terms[value.kind](sort);
    if (value.kind === "term" && value.term.sort === sort) return value.term;
    if (value.kind === "member" && sortOf(value) === sort) return this.terms.constant(sort, [value.events]);
    throw mismatch(SORTS[sort], value, at);
  }

  members(term: Term, at: Location): readonly (readonly number[])[] {
    if (term.op === "empty") return [];
    const isUnsolved = (part: Term): boolean => part.op === "variable" && part.equations.bodies.length === 0;
    if (this.solving > 0 && reachable([term]).some(isUnsolved))
      throw new InputError("a set cannot be taken apart while let rec is still defining it", at);
    return this.requireExecution(at)(term);
  }

  requireExecution(at: Location): Oracle {
    if (!this.oracle) throw new NeedsExecution("this takes a set apart, or chooses from one", at);
    return this.oracle;
  }
}
