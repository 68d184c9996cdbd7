import type { AssemblySyntax } from "../isa/assembly.ts";
import { InputError } from "../text/errors.ts";

/** A label, a directive or an instruction, without comments. */
export interface Statement {
  readonly text: string;
  readonly isLabel: boolean;
  /** Where it starts in the source. */
  readonly offset: number;
  readonly line: number;
}

const LABEL = /([\w.$\u00A1-\uFEFE]+|"(?:[^"\\\n]|\\.)*")[ \t]*:/y;
const SPACE = /[^\S\r\n]+/y;
const ORDINARY = /[^"'#/;\r\n]+/y;
const STRING = /"(?:[^"\\\n]|\\.)*"/y;
const CHARACTER = /'\\?.'?/y;
const PREPROCESSOR = /#(?:include|define|undef|if|ifn?def)\b/y;

/** Splits GNU assembly into statements. */
export function readStatements(source: string, { comment }: AssemblySyntax, file?: string): Statement[] {
  const text = source.endsWith("\x1a") ? source.slice(0, -1) : source;
  const statements: Statement[] = [];
  const lineEnd = text.includes("\n") ? "\n" : "\r";
  let [at, line] = [0, 1];
  let [body, offset, startLine] = ["", 0, 1];
  const take = (pattern: RegExp): string | undefined => {
    pattern.lastIndex = at;
    if (!pattern.test(text)) return undefined;
    const taken = text.slice(at, pattern.lastIndex);
    at = pattern.lastIndex;
    return taken;
  };
  const refuse = (reason: string): never => {
    throw new InputError(reason, { file, line });
  };
  const finish = (): void => {
    if (body) statements.push({ text: body.trimEnd(), isLabel: false, offset, line: startLine });
    body = "";
  };

  while (at < text.length) {
    if (!body) {
      if (take(SPACE)) continue;
      [offset, startLine] = [at, line];
      const label = take(LABEL);
      if (label) {
        statements.push({ text: label.slice(0, -1).trimEnd(), isLabel: true, offset, line });
        continue;
      }
    }
    const character = text[at];
    if (character === lineEnd || character === ";") {
      finish();
      at++;
      if (character === lineEnd) line++;
    } else if (text.startsWith("/*", at)) {
      const end = text.indexOf("*/", at + 2);
      if (end < 0) refuse("this comment is never closed");
      const lines = text.slice(at, end).split(lineEnd).length - 1;
      // GNU as ends the statement here and LLVM goes on with it.
      if (lines > 0 && body && /^[^\S\n]*[^\s;]/.test(text.slice(end + 2, end + 200))) {
        refuse("a comment of several lines stands inside a statement, which assemblers read in different ways");
      }
      line += lines;
      at = end + 2;
      if (body) body += " ";
    } else if (text.startsWith("//", at) || (character === "#" && (comment === "#" || !body))) {
      if (!body && take(PREPROCESSOR)) refuse("this needs the C preprocessor; run `cc -E` on the file first");
      const end = text.indexOf(lineEnd, at);
      at = end < 0 ? text.length : end;
    } else if (character === '"') {
      body += take(STRING) ?? refuse("this string is not closed on its line");
    } else if (character === "'") {
      // Its value is of no interest, and could pass for a separator.
      if (!take(CHARACTER)) at++;
      body += "0";
    } else if (character === "\r") {
      at++;
      if (body) body += " ";
    } else {
      const run = take(ORDINARY) ?? text[at++];
      body += run.includes("\0") ? refuse("this is a binary file, not assembly") : run;
    }
  }
  finish();
  return statements;
}
