import {
  bindings,
  expression,
  matchSubject,
  operation,
  parameters,
  simple,
  tagClauses,
  variantTest,
} from "./parse-expression.ts";
import type { Block, CatFile, Role, Statement } from "./syntax.ts";
import { Cursor, tokenise } from "./tokens.ts";

const ROLES: readonly (readonly [string, Role])[] = [
  ["flag", "flag"],
  ["undefined_unless", "undefined"],
  ["assert", "assert"],
];

function label(cursor: Cursor): string | undefined {
  return cursor.accept("as") ? cursor.take("name") : undefined;
}

function check(cursor: Cursor): Statement {
  const { position } = cursor;
  const { at } = cursor.peek();
  const role = ROLES.find(([keyword]) => cursor.accept(keyword))?.[1] ?? "axiom";
  const negated = cursor.accept("~");
  const test = (["acyclic", "irreflexive", "empty"] as const).find((keyword) => cursor.accept(keyword));
  if (!test) {
    const inCheck = cursor.position > position;
    throw cursor.unexpected(
      inCheck ? '"acyclic", "irreflexive" or "empty"' : 'a statement, such as "let" or "acyclic"',
    );
  }
  return { kind: "check", role, test, negated, subject: expression(cursor), name: label(cursor), at };
}

function body(cursor: Cursor): Block {
  const statements = block(cursor);
  cursor.expect("end");
  return statements;
}

/** Reads a statement that has no bearing on which executions are allowed, if one comes next. */
function skipInert(cursor: Cursor): boolean {
  if (cursor.accept("show") || cursor.accept("unshow")) {
    cursor.separated(",", () => operation(cursor));
    label(cursor);
  } else if (cursor.accept("debug") || cursor.accept("instructions") || cursor.accept("default")) expression(cursor);
  else return false;
  return true;
}

function statement(cursor: Cursor): Statement[] {
  const { at } = cursor.peek();
  const name = (before: string): string => {
    const text = cursor.take("name");
    cursor.expect(before);
    return text;
  };
  if (skipInert(cursor)) return [];
  if (cursor.accept("let")) {
    const definition = { kind: "let", ...bindings(cursor), at } as const;
    const guards = definition.rec && cursor.accept("when") ? [check(cursor)] : [];
    cursor.accept("in");
    return [definition, ...guards];
  }
  if (cursor.accept("include")) return [{ kind: "include", name: cursor.take("string"), at }];
  if (cursor.accept("with")) return [{ kind: "with", name: name("from"), set: expression(cursor), at }];
  if (cursor.accept("call"))
    return [{ kind: "call", name: cursor.take("name"), argument: simple(cursor), label: label(cursor), at }];
  if (cursor.accept("match"))
    return [{ kind: "match", subject: matchSubject(cursor), clauses: tagClauses(cursor, () => block(cursor)), at }];
  if (cursor.accept("enum")) {
    const declared = name("=");
    cursor.accept("||");
    return [{ kind: "enum", name: declared, tags: cursor.separated("||", () => cursor.take("tag")), at }];
  }
  if (cursor.accept("procedure")) {
    const heading = { rec: cursor.accept("rec"), name: cursor.take("name"), pattern: parameters(cursor) };
    cursor.expect("=");
    return [{ kind: "procedure", ...heading, body: body(cursor), at }];
  }
  if (cursor.accept("forall")) {
    const heading = { name: name("in"), set: expression(cursor) };
    cursor.expect("do");
    return [{ kind: "forall", ...heading, body: body(cursor), at }];
  }
  if (cursor.accept("if")) {
    const [test, yes] = [variantTest(cursor), block(cursor)];
    cursor.accept("else");
    return [{ kind: "if", test, yes, no: body(cursor), at }];
  }
  return [check(cursor)];
}

function block(cursor: Cursor): Block {
  return cursor.nested(() => {
    const statements: Statement[] = [];
    while (cursor.peek().kind !== "eof" && !/^(end|else|\|\|)$/.test(cursor.sign()))
      statements.push(...statement(cursor));
    return statements;
  });
}

export function parseCat(text: string, file: string): CatFile {
  const cursor = new Cursor(tokenise(text, file));
  const architecture = cursor.peek().kind === "name" ? cursor.take("name") : undefined;
  const { kind } = cursor.peek();
  if (kind === "name" || kind === "string") cursor.take(kind);
  // `catdep` asks for register events. We build them for any model that uses their names.
  cursor.accept("catdep");
  const statements = block(cursor);
  if (cursor.peek().kind !== "eof") throw cursor.unexpected("a statement");
  return { architecture, body: statements };
}
