import { InputError, LimitError, type Location } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { countLines, type Section } from "./sections.ts";

const MOST_TOKENS = 50_000;
const TOKEN = /[-%]?[\w.$]+|\/\\|\\\/|=>|==|!=|<>|&&|\|\||\S/g;

/** A cursor over the tokens of an initial state or of closing clauses. */
export class Tokens {
  private readonly section: Section;
  private readonly tokens: readonly string[];
  private position = 0;

  constructor(section: Section) {
    this.section = section;
    this.tokens = section.text.match(TOKEN) ?? [];
    if (this.tokens.length > MOST_TOKENS) {
      throw new LimitError(`more words and signs than the limit of ${MOST_TOKENS}`, {
        file: section.file,
        line: section.line,
      });
    }
  }

  /** The empty string past the end. */
  peek(ahead = 0): string {
    const index = this.position + ahead;
    return index < this.tokens.length ? this.tokens[index] : "";
  }

  next(): string {
    const token = this.peek();
    this.position++;
    return token;
  }

  /** Takes the next token if it is this one, given in lower case. */
  accept(token: string): boolean {
    const next = this.peek();
    if (next !== token && (next.length !== token.length || next.toLowerCase() !== token)) return false;
    this.position++;
    return true;
  }

  expect(token: string): void {
    if (!this.accept(token)) this.expected(`\`${token}\``);
  }

  expected(what: string): never {
    this.fail(`expected ${what}, but ${this.peek() ? `found ${quote(this.peek())}` : "nothing follows"}`);
  }

  fail(reason: string, ahead = 0): never {
    throw new InputError(reason, this.location(ahead));
  }

  location(ahead = 0): Location {
    const { text, file, line } = this.section;
    const found = [...text.matchAll(TOKEN)];
    return { file, line: line + countLines(text, (found[this.position + ahead] ?? found.at(-1))?.index ?? 0) };
  }
}
