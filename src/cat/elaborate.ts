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
import { type CatValue, Context, EMPTY, mismatch, type Oracle, Scope, sortOf, termValue } from "./values.ts";

const PRELUDE_TEXT = { file: "(built-in) stdlib.cat", text: PRELUDE };
const DEEPEST = 100;
const MOST_CHECKS = 2000;

type Of<Kind> = Extract<Statement, { kind: Kind }>;

/** One execution, for a model that has to look inside it. */
export interface Execution {
  readonly members: Oracle;
  /** False ends the pass that made the check. */
  readonly accepts: (check: Check) => boolean;
}

/** What is left to run: a block from `index` on, and then the frames below it. Passes share frames, so none changes. */
interface Frame {
  readonly block: Block;
  readonly index: number;
  /** The scope to go on in, where definitions made since are to be forgotten. */
  readonly scope?: Scope;
  /** The includes and calls that are open, the innermost last. */
  readonly files: readonly string[];
  readonly calls: readonly string[];
  readonly below: Frame | undefined;
}

function advanced({ block, index, files, calls, below }: Frame): Frame {
  return { block, index: index + 1, files, calls, below };
}

export class Elaboration {
  /** Those of the present pass. */
  readonly checks: Check[] = [];
  private readonly source: CatSource;
  private readonly context: Context;
  private readonly execution: Execution | undefined;
  private choices = 0;

  constructor(source: CatSource, execution?: Execution) {
    const vocabulary = new Map<string, readonly ["access" | "fence", string]>();
    for (const name of source.accesses) vocabulary.set(name.toUpperCase(), ["access", name]);
    for (const name of source.fences) vocabulary.set(name.toUpperCase(), ["fence", name]);
    const variants = new Set(source.variants.map((name) => name.toLowerCase()));
    this.source = source;
    this.context = new Context(variants, vocabulary, execution?.members);
    this.execution = execution;
  }

  /** Makes one pass for each way to choose at the `with` statements, and reports each pass that reaches the end. */
  run(finish: (checks: readonly Check[]) => void = () => {}): void {
    const [main] = this.source.files;
    const model = { block: parsed(main).body, index: 0, files: [main.file], calls: [], below: undefined };
    this.pass({ ...model, block: parsed(PRELUDE_TEXT).body, below: model }, new Scope("", EMPTY, undefined), finish);
  }

  private pass(start: Frame, outer: Scope, finish: (checks: readonly Check[]) => void): void {
    const { context } = this;
    let scope = outer;
    for (let frame: Frame | undefined = start; frame; ) {
      scope = frame.scope ?? scope;
      const statement: Statement | undefined = frame.block[frame.index];
      frame = statement ? advanced(frame) : frame.below;
      if (!statement || !frame) continue;
      context.step(statement.at);
      if (statement.kind === "check") {
        if (!this.check(statement, evaluate(context, scope, statement.subject), frame.calls.at(-1))) return;
      } else if (statement.kind === "with") {
        const options = this.options(statement, evaluate(context, scope, statement.set));
        if (options.length !== 1) {
          this.fork(statement, options, frame, scope, finish);
          return;
        }
        scope = scope.bind(statement.name, options[0]);
      } else if (statement.kind === "let" || statement.kind === "enum" || statement.kind === "procedure")
        scope = this.declare(statement, scope);
      else frame = this.enter(statement, scope, frame);
    }
    finish(this.checks);
  }

  private fork(
    { name, at }: Of<"with">,
    options: readonly CatValue[],
    rest: Frame,
    scope: Scope,
    finish: (checks: readonly Check[]) => void,
  ): void {
    if (options.length > 1) this.context.requireExecution(at);
    if (++this.choices > DEEPEST) throw new LimitError(`more choices in a row than the limit of ${DEEPEST}`, at);
    const { length } = this.checks;
    for (const option of options) {
      this.pass(rest, scope.bind(name, option), finish);
      this.checks.length = length;
    }
    this.choices--;
  }

  private declare(statement: Of<"let" | "enum" | "procedure">, scope: Scope): Scope {
    if (statement.kind === "let") return define(this.context, scope, statement.rec, statement.bindings);
    if (statement.kind === "enum") {
      const tags = statement.tags.map((name) => ({ kind: "tag", name, all: statement.tags }) as const);
      const declared = scope.bind(statement.name, setOf(this.context, tags, statement.at));
      return tags.reduce((inner, tag) => inner.bind(`'${tag.name}`, tag), declared);
    }
    const { name, rec, pattern, body } = statement;
    const extended: Scope = scope.bind(name, {
      kind: "procedure",
      pattern,
      body,
      scope: () => (rec ? extended : scope),
    });
    return extended;
  }

  /** Gives the frame that runs a statement's inner blocks, and then `rest`. */
  private enter(statement: Of<"include" | "call" | "forall" | "if" | "match">, scope: Scope, rest: Frame): Frame {
    const { context } = this;
    const { at } = statement;
    const inner = (block: Block, below = rest): Frame => ({
      block,
      index: 0,
      files: rest.files,
      calls: rest.calls,
      below,
    });
    switch (statement.kind) {
      case "include": {
        const text = this.included(statement.name, at);
        if (rest.files.includes(text.file)) throw new InputError(`${quote(statement.name)} includes itself`, at);
        return { ...inner(parsed(text).body), files: [...rest.files, text.file] };
      }
      case "call": {
        const procedure = lookUp(context, scope, statement.name, at);
        if (procedure.kind !== "procedure") throw mismatch("a procedure", procedure, at);
        if (rest.calls.length === DEEPEST)
          throw new LimitError(`procedures call each other deeper than the limit of ${DEEPEST}`, at);
        return {
          ...inner(procedure.body, { ...rest, scope }),
          scope: bindPattern(procedure.scope(), procedure.pattern, evaluate(context, scope, statement.argument), at),
          calls: [...rest.calls, statement.label ?? statement.name],
        };
      }
      case "forall":
        return membersOf(context, evaluate(context, scope, statement.set), at).reduceRight<Frame>(
          (below, member) => ({ ...inner(statement.body, below), scope: scope.bind(statement.name, member) }),
          { ...rest, scope },
        );
      case "if":
        return inner(holds(context, scope, statement.test) ? statement.yes : statement.no);
      case "match":
        return inner(chooseClause(located(context, scope, statement.subject), statement.clauses));
    }
  }

  private included(name: string, at: Location): CatSource["files"][number] {
    const { files } = this.source;
    const includes = files.find(({ file }) => file === at.file)?.includes ?? {};
    if (Object.hasOwn(includes, name)) return files[includes[name]];
    throw new InputError(`cannot find ${quote(name)} beside this file, or in a folder given by -I`, at);
  }

  /** Gives whether the pass goes on. */
  private check(written: Omit<Of<"check">, "kind" | "subject">, value: CatValue, caller?: string): boolean {
    const { role, test, negated, at } = written;
    const term = this.context.term(value, test === "empty" ? (sortOf(value) ?? "relation") : "relation", at);
    // The empty relation passes every test.
    if (term.op === "empty" && negated === (role === "flag")) return true;
    const name = written.name ?? caller ?? `${at.file?.replace(/^.*[\\/]/, "")}:${at.line}`;
    const check = { role, test, negated, term, name, at };
    if (this.checks.push(check) > MOST_CHECKS) throw new LimitError(`more checks than the limit of ${MOST_CHECKS}`, at);
    return this.execution?.accepts(check) ?? true;
  }

  /** The search chooses `co`. So `with co from S` only asks whether its choice is in S. */
  private options({ name, at }: Of<"with">, set: CatValue): readonly CatValue[] {
    const { context } = this;
    const { terms } = context;
    const axiom = { role: "axiom", test: "empty", negated: false, name: `with ${name}`, at } as const;
    const [co, W, loc] = (["co", "W", "loc"] as const).map((primitive) => terms.primitive(primitive));
    const onWrites = (value: CatValue) =>
      terms.intersection(terms.intersection(context.term(value, "relation", at), terms.product(W, W)), loc);
    if (name === "co" && set.kind === "orders" && set.events === W) {
      const missing =
        set.base === terms.primitive("co0") ? EMPTY : termValue(terms.difference(onWrites(termValue(set.base)), co));
      return this.check(axiom, missing) ? [termValue(co)] : [];
    }
    const isChosen = (value: CatValue): boolean =>
      compare(context, "=", { value: termValue(onWrites(value)), at }, { value: termValue(co), at });
    const options = membersOf(context, set, at).filter((option) => name !== "co" || isChosen(option));
    if (options.length === 0) this.check({ ...axiom, negated: true }, EMPTY);
    return options;
  }
}
