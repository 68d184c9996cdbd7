import type { Binding, CatExpression, Clause, Comparison, Infix, Pattern, Postfix, VariantTest } from "./syntax.ts";
import type { Cursor } from "./tokens.ts";

/** From the loosest to the tightest. */
const INFIX: readonly Infix[] = ["|", "++", ";", "\\", "&"];
const OPENERS = new Set(["0", "_", "{", "(", "[", "begin"]);
const TESTS = new Set(["acyclic", "irreflexive", "empty"]);

function startsSimple(cursor: Cursor, ahead = 0): boolean {
  const { kind } = cursor.peek(ahead);
  return kind === "name" || kind === "tag" || OPENERS.has(cursor.sign(ahead));
}

function binder(cursor: Cursor): string {
  return cursor.accept("_") ? "_" : cursor.take("name");
}

export function parameters(cursor: Cursor): Pattern {
  if (!cursor.accept("(")) return [binder(cursor)];
  const names = cursor.sign() === ")" ? [] : cursor.separated(",", () => binder(cursor));
  cursor.expect(")");
  return names;
}

function binding(cursor: Cursor): Binding {
  const { at } = cursor.peek();
  const pattern = cursor.sign() === "(" ? parameters(cursor) : cursor.separated(",", () => binder(cursor));
  const formals = pattern.length === 1 && startsSimple(cursor) ? parameters(cursor) : undefined;
  cursor.expect("=");
  const body = expression(cursor);
  return { pattern, value: formals ? { kind: "fun", pattern: formals, body, at } : body };
}

/** What follows `let`. */
export function bindings(cursor: Cursor): { rec: boolean; bindings: Binding[] } {
  return { rec: cursor.accept("rec"), bindings: cursor.separated("and", () => binding(cursor)) };
}

function variantAtom(cursor: Cursor): VariantTest {
  if (cursor.accept("not")) return { kind: "not", operand: cursor.nested(() => variantAtom(cursor)) };
  if (cursor.accept("(")) return closed(cursor, ")", () => cursor.nested(() => variantTest(cursor)));
  cursor.accept("variant");
  return { kind: "variant", name: cursor.take("string") };
}

export function variantTest(cursor: Cursor): VariantTest {
  const all = (): VariantTest => ({ kind: "all", operands: cursor.separated("&&", () => variantAtom(cursor)) });
  return { kind: "any", operands: cursor.separated("||", all) };
}

function condition(cursor: Cursor): VariantTest | Comparison {
  let ahead = 0;
  while (cursor.sign(ahead) === "(") ahead++;
  if (cursor.peek(ahead).kind === "string" || /^(not|variant)$/.test(cursor.sign(ahead))) return variantTest(cursor);
  const left = expression(cursor);
  const kind = (["=", "subset", "in"] as const).find((sign) => cursor.accept(sign));
  if (!kind) throw cursor.unexpected('"=", "subset" or "in"');
  return { kind, left, right: expression(cursor) };
}

function closed<T>(cursor: Cursor, closer: string, read: () => T): T {
  const result = read();
  cursor.expect(closer);
  return result;
}

export function tagClauses<Body>(cursor: Cursor, body: () => Body): Clause<Body>[] {
  const clause = (): Clause<Body> => ({
    tag: closed(cursor, "->", () => (cursor.accept("_") ? undefined : cursor.take("tag"))),
    body: body(),
  });
  return closed(cursor, "end", () => cursor.separated("||", clause));
}

/** From after `match` to its first clause. */
export function matchSubject(cursor: Cursor): CatExpression {
  const subject = closed(cursor, "with", () => expression(cursor));
  cursor.accept("||");
  return subject;
}

function matching(cursor: Cursor, at: CatExpression["at"]): CatExpression {
  const subject = matchSubject(cursor);
  if (cursor.peek().kind === "tag" || cursor.sign(1) === "->")
    return { kind: "match-tag", subject, clauses: tagClauses(cursor, () => expression(cursor)), at };
  const emptyClause = (): CatExpression => {
    for (const sign of ["{", "}", "->"]) cursor.expect(sign);
    return expression(cursor);
  };
  const first = cursor.sign() === "{" ? closed(cursor, "||", emptyClause) : undefined;
  const pattern = [binder(cursor)];
  if (cursor.accept("|")) pattern.push(binder(cursor));
  cursor.expect("++");
  pattern.push(closed(cursor, "->", () => binder(cursor)));
  const body = closed(cursor, first ? "end" : "||", () => expression(cursor));
  return { kind: "match-set", subject, ifEmpty: first ?? closed(cursor, "end", emptyClause), pattern, body, at };
}

export function simple(cursor: Cursor): CatExpression {
  const { kind, at } = cursor.peek();
  if (kind === "name" || kind === "tag") return { kind, name: cursor.take(kind), at };
  const inner = (closer: string): CatExpression => closed(cursor, closer, () => expression(cursor));
  if (cursor.accept("0")) return { kind: "empty", at };
  if (cursor.accept("_")) return { kind: "universe", at };
  if (cursor.accept("(")) return cursor.accept(")") ? { kind: "tuple", items: [], at } : inner(")");
  if (cursor.accept("begin")) return inner("end");
  if (cursor.accept("[")) return { kind: "unary", operator: "[]", operand: inner("]"), at };
  if (!cursor.accept("{")) throw cursor.unexpected("an expression");
  if (cursor.accept("}")) return { kind: "empty", at };
  const item = (): CatExpression => cursor.nested(() => operation(cursor));
  return { kind: "set", items: closed(cursor, "}", () => cursor.separated(",", item)), at };
}

function applied(cursor: Cursor, callee: CatExpression): CatExpression {
  if (!startsSimple(cursor)) return callee;
  return cursor.nested(() => applied(cursor, { kind: "apply", callee, argument: simple(cursor), at: callee.at }));
}

/** A star is a product if an operand follows it. The `~` of a negated check starts no operand. */
function isProduct(cursor: Cursor): boolean {
  if (cursor.sign() !== "*") return false;
  return startsSimple(cursor, 1) || (cursor.sign(1) === "~" && !TESTS.has(cursor.sign(2)));
}

function suffixed(cursor: Cursor, operand: CatExpression): CatExpression {
  const { at } = cursor.peek();
  const sign = cursor.sign();
  if (!/^[+*?^]$/.test(sign) || isProduct(cursor)) return operand;
  cursor.expect(sign);
  if (sign === "^") cursor.expect("-1");
  const operator = (sign === "^" ? "^-1" : sign) as Postfix;
  return cursor.nested(() => suffixed(cursor, { kind: "unary", operator, operand, at }));
}

function unary(cursor: Cursor): CatExpression {
  const { kind, at } = cursor.peek();
  if (cursor.accept("~")) return { kind: "unary", operator: "~", operand: cursor.nested(() => unary(cursor)), at };
  return suffixed(cursor, kind === "name" ? applied(cursor, simple(cursor)) : simple(cursor));
}

function product(cursor: Cursor): CatExpression {
  const left = unary(cursor);
  if (!cursor.accept("*")) return left;
  return { kind: "infix", operator: "product", operands: [left, unary(cursor)], at: left.at };
}

export function operation(cursor: Cursor, level = 0): CatExpression {
  if (level === INFIX.length) return product(cursor);
  const first = operation(cursor, level + 1);
  const operator = INFIX[level];
  if (!cursor.accept(operator)) return first;
  const rest = cursor.separated(operator, () => operation(cursor, level + 1));
  return { kind: "infix", operator, operands: [first, ...rest], at: first.at };
}

export function expression(cursor: Cursor): CatExpression {
  return cursor.nested((): CatExpression => {
    const { at } = cursor.peek();
    const next = (): CatExpression => expression(cursor);
    if (cursor.accept("let")) return { kind: "let", ...closed(cursor, "in", () => bindings(cursor)), body: next(), at };
    if (cursor.accept("fun"))
      return { kind: "fun", pattern: closed(cursor, "->", () => parameters(cursor)), body: next(), at };
    if (cursor.accept("try")) return { kind: "try", body: closed(cursor, "with", next), fallback: next(), at };
    if (cursor.accept("match")) return matching(cursor, at);
    if (cursor.accept("if")) {
      const test = closed(cursor, "then", () => condition(cursor));
      return { kind: "if", test, yes: closed(cursor, "else", next), no: next(), at };
    }
    const items = cursor.separated(",", () => operation(cursor));
    return items.length === 1 ? items[0] : { kind: "tuple", items, at };
  });
}
