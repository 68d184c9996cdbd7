import { isReadOnly, type Section } from "./sections.ts";

/**
 * Where a label's address is used other than by a direct jump: in a table of constant data, which may be a switch's,
 * in code, or where other code will find it.
 */
export type Use = "table" | "code" | "foreign";

const NAME = /%\w+|"(?:[^"\\]|\\.)*"|[\w.\u0080-\uFFFF][\w.$\u0080-\uFFFF]*/g;
const DIFFERENCE = /^([\w.$]+)\s*-\s*([\w.$]+)$/;
const HOLDS_TABLES = /^\.(?:rodata|data\.rel\.ro|text)\b/;

/** Whether a section is for debuggers and unwinders, which never jump by it. */
export function describesCode({ name }: Section): boolean {
  return /^\.(?:z?debug|eh_frame|stab|llvm_|stack_sizes|sframe)/.test(name);
}

/** What a file says about its names. A numeric label gets a name of its own for each definition. */
export class Symbols {
  readonly exported = new Set<string>();
  readonly functions = new Set<string>();
  readonly objects = new Set<string>();
  readonly #sections = new Map<string, Section>();
  readonly #uses = new Map<string, Set<Use>>();
  readonly #definitions = new Map<number, number>();
  /** An entry of an exception table that may yet turn out to start a range of calls. */
  #held: string | undefined;

  define(label: string, section: Section): string {
    if (!/^\d+$/.test(label)) {
      const name = this.resolve(label);
      // `.set` can define a name anew, and then only its place in the file says which it means.
      this.#sections.set(name, this.#sections.has(name) ? { ...section, name: "" } : section);
      return name;
    }
    const count = (this.#definitions.get(Number(label)) ?? 0) + 1;
    this.#definitions.set(Number(label), count);
    return `${Number(label)} ${count}`;
  }

  /** Follows a directive that says what kind of name a symbol is. False for any other directive. */
  declare(directive: string, text: string, operands: readonly string[]): boolean {
    if (/^(?:globa?l|weak)$/.test(directive)) for (const name of operands) this.exported.add(this.resolve(name));
    else if (directive === "symver" || directive === "weakref") this.use(operands.join(), "foreign");
    else if (directive === "type") {
      const [, symbol, type] = /^\.type\s+("[^"]*"|[^\s,]+)(.*)/i.exec(text) ?? [];
      if (/func/i.test(type ?? "")) this.functions.add(this.resolve(symbol));
      if (/object/i.test(type ?? "")) this.objects.add(this.resolve(symbol));
    } else return false;
    return true;
  }

  /** An exported name does not count, as the linker may bind it to another file's data. */
  isReadOnly(name: string): boolean {
    const section = this.#sections.get(name);
    return section !== undefined && isReadOnly(section) && !this.exported.has(name);
  }

  resolve(name: string): string {
    const [, digits, direction] = /^(\d+)([bf])$/.exec(name) ?? [];
    if (digits === undefined) return name.replace(/^"(.*)"$/, "$1");
    return `${Number(digits)} ${(this.#definitions.get(Number(digits)) ?? 0) + (direction === "f" ? 1 : 0)}`;
  }

  namesIn(expression: string): string[] {
    const words = expression.match(NAME) ?? [];
    return words.filter((word) => !/^%|^\d(?!\d*[bf]$)/.test(word)).map((word) => this.resolve(word));
  }

  use(expression: string, use: Use): void {
    for (const name of this.namesIn(expression)) this.#uses.set(name, (this.#uses.get(name) ?? new Set()).add(use));
  }

  useInData(expression: string, { name }: Section): void {
    if (!name.startsWith(".gcc_except_table")) {
      this.use(expression, HOLDS_TABLES.test(name) ? "table" : "foreign");
      return;
    }
    // A call site is `start - function`, `end - start` and `pad - function`, and only the pad is ever entered.
    const [, label, base] = DIFFERENCE.exec(expression) ?? [];
    const endsRange = base !== undefined && base === this.#held;
    if (!endsRange) this.settle();
    this.#held = endsRange ? undefined : label;
    if (label === undefined) this.use(expression, "foreign");
  }

  /** To be called at the end of the file. */
  settle(): void {
    if (this.#held !== undefined) this.use(this.#held, "foreign");
    this.#held = undefined;
  }

  usesOf(name: string): ReadonlySet<Use> | undefined {
    return this.#uses.get(name);
  }
}
