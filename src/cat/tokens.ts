import { InputError, LimitError, type Location } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";

export interface Token {
  /** `sign` covers keywords too. */
  readonly kind: "name" | "tag" | "string" | "sign" | "eof";
  readonly text: string;
  readonly at: Location;
}

const MOST_TOKENS = 200_000;

const KEYWORDS = new Set(
  `let rec and when acyclic irreflexive show unshow empty subset as fun in undefined_unless flag assert include
   variant begin end procedure call enum debug match with forall from do try if then else catdep instructions
   default not`.split(/\s+/),
);

const NAME = "_?[A-Za-z][\\w.-]*'?";
const LEXEME = new RegExp(
  `(\\s+|(?://|#).*)|(${NAME})|'(${NAME})|"([^"]*)"|(\\(\\*)|\\|\\||&&|\\+\\+|->|-1|[(){}[\\]_0|&*~+^\\\\?=;,]`,
  "y",
);

/** The position after a comment whose opening ends at `from`. Comments nest. */
function endOfComment(text: string, from: number): number | undefined {
  const marks = /\(\*|\*\)/g;
  marks.lastIndex = from;
  for (let depth = 1; depth > 0; ) {
    const mark = marks.exec(text);
    if (!mark) return undefined;
    depth += mark[0] === "(*" ? 1 : -1;
  }
  return marks.lastIndex;
}

export function tokenise(written: string, file: string): Token[] {
  const text = written.replace(/\r\n?/g, "\n");
  const tokens: Token[] = [];
  let line = 1;
  let lineStart = 0;
  let lineEnd = text.indexOf("\n");
  for (let position = 0; ; ) {
    for (; lineEnd >= 0 && lineEnd < position; lineEnd = text.indexOf("\n", lineStart)) {
      line++;
      lineStart = lineEnd + 1;
    }
    const at = { file, line, column: position - lineStart + 1 };
    if (position === text.length) return [...tokens, { kind: "eof", text: "", at: tokens.at(-1)?.at ?? at }];
    if (tokens.length > MOST_TOKENS) throw new LimitError(`more words and signs than the limit of ${MOST_TOKENS}`, at);
    LEXEME.lastIndex = position;
    const found = LEXEME.exec(text);
    if (!found) {
      const [sign] = text.slice(position, position + 2);
      throw new InputError(sign === '"' ? "this string has no closing quote" : `unexpected ${quote(sign)}`, at);
    }
    position = LEXEME.lastIndex;
    if (found[5]) {
      const end = endOfComment(text, position);
      if (end === undefined) throw new InputError('this comment has no closing "*)"', at);
      position = end;
    } else if (found[2]) tokens.push({ kind: KEYWORDS.has(found[2]) ? "sign" : "name", text: found[2], at });
    else if (found[3]) tokens.push({ kind: "tag", text: found[3], at });
    else if (found[4] !== undefined) tokens.push({ kind: "string", text: found[4], at });
    else if (!found[1]) tokens.push({ kind: "sign", text: found[0], at });
  }
}

const DEEPEST = 200;

/** A parser's place in the tokens. */
export class Cursor {
  position = 0;
  private depth = 0;
  private readonly tokens: readonly Token[];

  constructor(tokens: readonly Token[]) {
    this.tokens = tokens;
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.position + ahead, this.tokens.length - 1)];
  }

  /** The sign or keyword that comes next, or the empty string. */
  sign(ahead = 0): string {
    const { kind, text } = this.peek(ahead);
    return kind === "sign" ? text : "";
  }

  accept(sign: string): boolean {
    if (this.sign() !== sign) return false;
    this.position++;
    return true;
  }

  expect(sign: string): void {
    if (!this.accept(sign)) throw this.unexpected(`"${sign}"`);
  }

  take(kind: "name" | "tag" | "string"): string {
    if (this.peek().kind !== kind) throw this.unexpected(`a ${kind}`);
    return this.tokens[this.position++].text;
  }

  separated<T>(separator: string, item: () => T): T[] {
    const items = [item()];
    while (this.accept(separator)) items.push(item());
    return items;
  }

  nested<T>(read: () => T): T {
    if (++this.depth > DEEPEST) throw new LimitError(`nested deeper than the limit of ${DEEPEST}`, this.peek().at);
    const result = read();
    this.depth--;
    return result;
  }

  unexpected(wanted: string): InputError {
    const { kind, text, at } = this.peek();
    return new InputError(`expected ${wanted}, but ${kind === "eof" ? "the file ends" : `found ${quote(text)}`}`, at);
  }
}
