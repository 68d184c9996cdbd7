/** Runs a model's statements, which leaves the checks that they make. README.md in this folder has the method. */
import { InputError, LimitError, type Location } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { membersOf, setOf } from "./collections.ts";
import { bindPattern, chooseClause, define, evaluate, holds, located, lookUp } from "./evaluate.ts";
import { PRELUDE } from "./library.ts";
import { compare } from "./operators.ts";
import { type CatSource, parsed } from "./source.ts";
import type { Block, Statement } from "./syntax.ts";
import type { Check } from "./term.ts";
import { Context, EMPTY, mismatch, type Oracle, Scope, sortOf, termValue, type Value } from "./values.ts";

const PRELUDE_TEXT = { file: "(built-in) stdlib.cat", text: PRELUDE };
const DEEPEST = 100;

type Of<Kind> = Extract<Statement, { kind: Kind }>;

/** Raised by a `with` that has nothing to choose from. */
class NoChoice extends Error {}

/** One pass through a model, which takes one way at each `with`. */
export class Elaboration {
  readonly checks: Check[] = [];
  private readonly source: CatSource;
  private readonly context: Context;
  private readonly choose: (count: number) => number;
  private readonly including: string[] = [];
  /** The names of the procedure calls that are open. */
  private readonly calls: string[] = [];

  constructor(source: CatSource, oracle?: Oracle, choose: (count: number) => number = () => 0) {
    const vocabulary = new Map([
      ...source.accesses.map((name) => [name.toUpperCase(), ["access", name]] as const),
      ...source.fences.map((name) => [name.toUpperCase(), ["fence", name]] as const),
    ] as [string, readonly ["access" | "fence", string]][]);
    this.source = source;
    this.context = new Context(new Set(source.variants.map((name) => name.toLowerCase())), vocabulary, oracle);
    this.choose = choose;
  }

  run(): void {
    try {
      this.file(0, this.block(parsed(PRELUDE_TEXT).body, new Scope("", EMPTY, undefined)), {});
    } catch (error) {
      if (!(error instanceof NoChoice)) throw error;
    }
  }

  private file(index: number, scope: Scope, at: Location): Scope {
    const text = this.source.files[index];
    if (this.including.includes(text.file)) throw new InputError(`${quote(text.file)} includes itself`, at);
    this.including.push(text.file);
    const extended = this.block(parsed(text).body, scope);
    this.including.pop();
    return extended;
  }

  private block(statements: Block, outer: Scope): Scope {
    let scope = outer;
    this.context.depth++;
    for (const statement of statements) {
      this.context.step(statement.at);
      scope = this.statement(statement, scope);
    }
    this.context.depth--;
    return scope;
  }

  private statement(statement: Statement, scope: Scope): Scope {
    const { context } = this;
    const { at } = statement;
    switch (statement.kind) {
      case "let":
        return define(context, scope, statement.rec, statement.bindings);
      case "check":
        this.check(statement, evaluate(context, scope, statement.subject));
        return scope;
      case "include": {
        const includes = this.source.files.find(({ file }) => file === at.file)?.includes ?? {};
        if (!Object.hasOwn(includes, statement.name))
          throw new InputError(`cannot find ${quote(statement.name)} beside this file, or in a folder given by -I`, at);
        return this.file(includes[statement.name], scope, at);
      }
      case "enum": {
        const tags = statement.tags.map((name) => ({ kind: "tag", name, all: statement.tags }) as const);
        return tags.reduce(
          (inner, tag) => inner.bind(`'${tag.name}`, tag),
          scope.bind(statement.name, setOf(context, tags, at)),
        );
      }
      case "procedure": {
        const { name, rec, pattern, body } = statement;
        const extended: Scope = scope.bind(name, {
          kind: "procedure",
          pattern,
          body,
          scope: () => (rec ? extended : scope),
        });
        return extended;
      }
      case "call":
        this.call(statement, scope);
        return scope;
      case "forall":
        for (const member of membersOf(context, evaluate(context, scope, statement.set), at))
          this.block(statement.body, scope.bind(statement.name, member));
        return scope;
      case "with":
        return scope.bind(statement.name, this.chosen(statement, evaluate(context, scope, statement.set)));
      case "if":
        return this.block(holds(context, scope, statement.test) ? statement.yes : statement.no, scope);
      case "match":
        return this.block(chooseClause(located(context, scope, statement.subject), statement.clauses), scope);
    }
  }

  private check({ role, test, negated, name, at }: Omit<Of<"check">, "kind" | "subject">, value: Value): void {
    const term = this.context.term(value, test === "empty" ? (sortOf(value) ?? "relation") : "relation", at);
    // The empty relation passes every test.
    if (term.op === "empty" && negated === (role === "flag")) return;
    const place = `${at.file?.replace(/^.*[\\/]/, "")}:${at.line}`;
    this.checks.push({ role, test, negated, term, name: name ?? this.calls.at(-1) ?? place, at });
  }

  private call({ name, argument, label, at }: Of<"call">, scope: Scope): void {
    const procedure = lookUp(this.context, scope, name, at);
    if (procedure.kind !== "procedure") throw mismatch("a procedure", procedure, at);
    if (this.calls.push(label ?? name) > DEEPEST)
      throw new LimitError(`procedures call each other deeper than the limit of ${DEEPEST}`, at);
    const value = evaluate(this.context, scope, argument);
    this.block(procedure.body, bindPattern(procedure.scope(), procedure.pattern, value, at));
    this.calls.pop();
  }

  /** The search chooses `co`. So `with co from S` only asks whether its choice is in S. */
  private chosen({ name, at }: Of<"with">, set: Value): Value {
    const { context } = this;
    const { terms } = context;
    const axiom = { role: "axiom", test: "empty", negated: false, name: `with ${name}`, at } as const;
    const co = terms.primitive("co");
    if (name === "co" && set.kind === "orders" && set.events === terms.primitive("W")) {
      if (set.base !== terms.primitive("co0")) {
        const asked = terms.intersection(terms.product(set.events, set.events), set.base);
        this.check(axiom, termValue(terms.difference(terms.intersection(asked, terms.primitive("loc")), co)));
      }
      return termValue(co);
    }
    const isChosenOrder = (value: Value): boolean => {
      const writes = terms.product(terms.primitive("W"), terms.primitive("W"));
      const part = terms.intersection(
        terms.intersection(context.term(value, "relation", at), writes),
        terms.primitive("loc"),
      );
      return compare(context, "=", { value: termValue(part), at }, { value: termValue(co), at });
    };
    const all = membersOf(context, set, at);
    const options = name === "co" ? all.filter(isChosenOrder) : all;
    if (options.length === 0) {
      this.check(axiom, termValue(terms.universe("set")));
      throw new NoChoice();
    }
    if (options.length > 1) context.requireExecution(at);
    return options[this.choose(options.length)];
  }
}
