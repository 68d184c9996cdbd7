/** The values of expressions. Functions are applied here, and what remains of sets and relations is a term. */
import { match } from "ts-pattern";
import { InputError, LimitError, type Location } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import { BUILTIN_NAMES, builtin } from "./builtins.ts";
import { membersOf, setOf } from "./collections.ts";
import { applyInfix, applyUnary, compare, type Located } from "./operators.ts";
import type { Binding, CatExpression, Clause, Comparison, Pattern, VariantTest } from "./syntax.ts";
import type { Equations, Sort } from "./term.ts";
import {
  type CatValue,
  type Context,
  EMPTY,
  mismatch,
  NeedsExecution,
  type Scope,
  sortOf,
  termValue,
  UNIVERSE,
} from "./values.ts";

export function lookUp(context: Context, scope: Scope, name: string, at: Location): CatValue {
  const value = scope.find(name) ?? builtin(context, name);
  if (value) return value;
  const known = [...BUILTIN_NAMES, ...context.vocabulary.keys()];
  for (let inner: Scope | undefined = scope; inner; inner = inner.outer) known.push(inner.name);
  throw new InputError(unknownName("name", name, context.trying > 0 ? [] : known, "define it with let"), at);
}

function component(value: CatValue, pattern: Pattern, index: number, at: Location): CatValue {
  if (pattern.length === 1) return value;
  const items = value.kind === "tuple" ? value.items : value.kind === "member" ? value.events : [];
  if (items.length !== pattern.length) throw mismatch(`a tuple of ${pattern.length}`, value, at);
  const item = items[index];
  return typeof item === "number" ? { kind: "member", events: [item] } : item;
}

export function bindPattern(scope: Scope, pattern: Pattern, value: CatValue, at: Location): Scope {
  return pattern.reduce((inner, name, index) => inner.bind(name, component(value, pattern, index, at)), scope);
}

/** Explanations call a term by its first name. */
function named(value: CatValue, name: string): CatValue {
  if (value.kind === "term" && value.term.op !== "primitive") value.term.name ??= name;
  return value;
}

function bindLazily(context: Context, scope: Scope, bindings: readonly Binding[], seen: () => Scope): Scope {
  let extended = scope;
  for (const { pattern, value } of bindings) {
    let whole: CatValue | undefined;
    pattern.forEach((name, index) => {
      extended = extended.bind(name, () => {
        whole ??= evaluate(context, seen(), value);
        return named(component(whole, pattern, index, value.at), name);
      });
    });
  }
  return extended;
}

function bindRecursively(context: Context, scope: Scope, bindings: readonly Binding[]): Scope {
  const functions = bindings.filter(({ value }) => value.kind === "fun");
  const unknowns = bindings.filter(({ value }) => value.kind !== "fun");
  const names = unknowns.flatMap(({ pattern }) => pattern);
  const assuming = (valueAt: (index: number) => CatValue): Scope => {
    const outer = names.reduce((inner, name, index) => inner.bind(name, () => valueAt(index)), scope);
    const all: Scope = bindLazily(context, outer, functions, () => all);
    return all;
  };
  const sides = (guesses: readonly CatValue[]): Located[] => {
    const inner = assuming((index) => guesses[index]);
    return unknowns.flatMap(({ pattern, value }) => {
      const whole = evaluate(context, inner, value);
      return pattern.map((_, index) => ({ value: component(whole, pattern, index, value.at), at: value.at }));
    });
  };
  const solve = (): CatValue[] => {
    // An unknown counts as empty until its side shows its sort, so each round but the last finds one more.
    for (let sorts = names.map((): Sort | undefined => undefined); ; ) {
      const equations: Equations = { variables: [], bodies: [], at: unknowns[0].value.at };
      const { variables, bodies } = equations;
      for (const [index, sort] of sorts.entries())
        variables.push(context.terms.unknown("variable", equations, index, sort ?? "relation"));
      context.solving++;
      const found = sides(sorts.map((sort, index) => (sort ? termValue(variables[index]) : EMPTY)));
      context.solving--;
      const before = sorts;
      sorts = found.map(({ value }, index) => before[index] ?? (value === UNIVERSE ? "relation" : sortOf(value)));
      if (sorts.some((sort, index) => sort !== before[index])) continue;
      bodies.push(...found.map(({ value, at }, index) => context.term(value, variables[index].sort, at)));
      return context.terms
        .solve(equations)
        .map((term, index) => (sorts[index] ? named(termValue(term), names[index]) : EMPTY));
    }
  };
  let solutions: CatValue[] | undefined;
  return assuming((index) => {
    solutions ??= solve();
    return solutions[index];
  });
}

export function define(context: Context, scope: Scope, rec: boolean, bindings: readonly Binding[]): Scope {
  return rec ? bindRecursively(context, scope, bindings) : bindLazily(context, scope, bindings, () => scope);
}

export function holds(context: Context, scope: Scope, test: VariantTest | Comparison): boolean {
  return match(test)
    .with({ kind: "variant" }, ({ name }) => context.variants.has(name.toLowerCase()))
    .with({ kind: "not" }, ({ operand }) => !holds(context, scope, operand))
    .with({ kind: "all" }, { kind: "any" }, ({ kind, operands }) =>
      operands[kind === "all" ? "every" : "some"]((operand) => holds(context, scope, operand)),
    )
    .with({ kind: "=" }, { kind: "subset" }, { kind: "in" }, ({ kind, left, right }) =>
      compare(context, kind, located(context, scope, left), located(context, scope, right)),
    )
    .exhaustive();
}

export function chooseClause<Body>({ value, at }: Located, clauses: readonly Clause<Body>[]): Body {
  if (value.kind !== "tag") throw mismatch("a tag", value, at);
  const clause = clauses.find(({ tag }) => tag === undefined || tag === value.name);
  if (!clause) throw new InputError(`no clause matches '${value.name}`, at);
  return clause.body;
}

function attempt(context: Context, scope: Scope, body: CatExpression): CatValue | undefined {
  const { depth } = context;
  context.trying++;
  try {
    return evaluate(context, scope, body);
  } catch (error) {
    if (!(error instanceof InputError) || error instanceof LimitError || error instanceof NeedsExecution) throw error;
    context.depth = depth;
    return undefined;
  } finally {
    context.trying--;
  }
}

export function located(context: Context, scope: Scope, expression: CatExpression): Located {
  return { value: evaluate(context, scope, expression), at: expression.at };
}

function valueOfExpression(context: Context, scope: Scope, expression: CatExpression): CatValue {
  const { at } = expression;
  switch (expression.kind) {
    case "empty":
      return EMPTY;
    case "universe":
      return UNIVERSE;
    case "name":
      return lookUp(context, scope, expression.name, at);
    case "tag": {
      const tag = scope.find(`'${expression.name}`);
      if (!tag) throw new InputError(`no enum declares the tag '${expression.name}`, at);
      return tag;
    }
    case "unary":
      return applyUnary(context, expression.operator, located(context, scope, expression.operand));
    case "infix": {
      const operands = expression.operands.map((operand) => located(context, scope, operand));
      return applyInfix(context, expression.operator, operands);
    }
    case "tuple":
    case "set": {
      const items = expression.items.map((item) => evaluate(context, scope, item));
      return expression.kind === "set" ? setOf(context, items, at) : { kind: "tuple", items };
    }
    case "apply": {
      const callee = evaluate(context, scope, expression.callee);
      if (callee.kind !== "function") throw mismatch("a function, or an operator after it", callee, at);
      return callee.apply(evaluate(context, scope, expression.argument), at);
    }
    case "fun": {
      const { pattern, body } = expression;
      return {
        kind: "function",
        apply: (value, call) => evaluate(context, bindPattern(scope, pattern, value, call), body),
      };
    }
    case "let":
      return evaluate(context, define(context, scope, expression.rec, expression.bindings), expression.body);
    case "try":
      return attempt(context, scope, expression.body) ?? evaluate(context, scope, expression.fallback);
    case "if":
      return evaluate(context, scope, holds(context, scope, expression.test) ? expression.yes : expression.no);
    case "match-tag":
      return evaluate(context, scope, chooseClause(located(context, scope, expression.subject), expression.clauses));
    case "match-set": {
      const members = membersOf(context, evaluate(context, scope, expression.subject), at);
      if (members.length === 0) return evaluate(context, scope, expression.ifEmpty);
      const { pattern, body } = expression;
      const split = pattern.length === 3 ? members.length >> 1 : 0;
      const [before, after] = [members.slice(0, split), members.slice(split + 1)].map((part) =>
        setOf(context, part, at),
      );
      const items = [before, members[split], after].slice(-pattern.length);
      return evaluate(context, bindPattern(scope, pattern, { kind: "tuple", items }, at), body);
    }
  }
}

export function evaluate(context: Context, scope: Scope, expression: CatExpression): CatValue {
  context.depth++;
  context.step(expression.at);
  const value = valueOfExpression(context, scope, expression);
  context.depth--;
  return value;
}
