/** Cuts the text of a litmus test into its header, initial state, code and closing clauses. */

import type { Dialect } from "../isa/dialect.ts";
import { DIALECTS } from "../processors/dialects.ts";
import { InputError } from "../text/errors.ts";
import { quote, unknownName } from "../text/suggest.ts";

export interface Section {
  readonly text: string;
  readonly file: string | undefined;
  /** The line on which the text starts. */
  readonly line: number;
}

interface Sections {
  readonly dialect: Dialect;
  readonly name: string;
  readonly description: string | undefined;
  readonly initial: Section;
  readonly code: Section;
  readonly closing: Section;
}

export function countLines(text: string, end: number = text.length): number {
  let count = 0;
  for (let at = text.indexOf("\n"); at >= 0 && at < end; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** Blanks comments, which nest, and keeps their line ends. One that is never closed stays. */
function withoutComments(text: string): string {
  if (!/\(\*|\/[/*]|<</.test(text)) return text;
  const marks = /"[^"\n]*"|\(\*|\*\)/g;
  const open: number[] = [];
  const closed: [start: number, end: number][] = [];
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    if (mark[0] === "(*") open.push(mark.index);
    else if (mark[0] === "*)" && open.length > 0) {
      const start = open.pop() as number;
      while (closed.length > 0 && closed[closed.length - 1][0] > start) closed.pop();
      closed.push([start, marks.lastIndex]);
    }
  }
  const blank = (comment: string): string => ` ${"\n".repeat(countLines(comment))}`;
  const kept = closed.map(
    ([start, end], index) => text.slice(closed[index - 1]?.[1] ?? 0, start) + blank(text.slice(start, end)),
  );
  return (kept.join("") + text.slice(closed.at(-1)?.[1] ?? 0)).replace(
    /"[^"\n]*"|\/\/.*|\/\*[\s\S]*?(?:\*\/|$)|<<[\s\S]*?(?:>>|$)/g,
    (found) => (found[0] === '"' ? found : blank(found)),
  );
}

const BY_NAME = new Map(Object.values(DIALECTS).map((dialect) => [dialect.name.toLowerCase(), dialect]));
/** Finds the brace that opens the initial state, past descriptions and `Key=value` lines. */
const HEADER_ITEM = /"[^"\n]*"|^[ \t]*([A-Za-z][\w-]*)[ \t]*=(.*)|\{/gm;
const CLOSING = /(?<![\w.])(?:locations|filter|exists|forall|final|observed)\b(?![ \t]*[:|;,])|~/i;

export function splitSections(source: string, file: string | undefined): Sections {
  const text = withoutComments(source);
  const lineAt = (offset: number): number => countLines(text, offset) + 1;
  const fail = (reason: string, offset: number): never => {
    throw new InputError(reason, { file, line: lineAt(offset) });
  };
  const section = (start: number, end: number): Section => ({
    text: text.slice(start, end),
    file,
    line: lineAt(start),
  });

  const start = text.search(/\S/);
  if (start < 0) fail("empty: a litmus test starts with its dialect and name, such as `X86_64 SB`", 0);
  const [title, word, name] = /^(\S+)[ \t]*([^\s"{]*)/.exec(text.slice(start)) as RegExpExecArray;
  if (/^(C|CPP|LISA|Bell|MIPS|Java|ASL|BPF)$/i.test(word)) fail(`not modelled: the ${word} dialect`, start);
  const dialect =
    BY_NAME.get(word.toLowerCase()) ?? fail(unknownName("litmus dialect", word, Object.keys(DIALECTS)), start);
  if (!name) fail(`the test needs a name after ${quote(word)}`, start);

  let description: string | undefined;
  HEADER_ITEM.lastIndex = start + title.length;
  let item = HEADER_ITEM.exec(text);
  for (; item && item[0] !== "{"; item = HEADER_ITEM.exec(text)) {
    if (item[1] === undefined) description ??= item[0].slice(1, -1);
    else if (item[1].toLowerCase() === "variant" && item[2].trim()) {
      fail(`not modelled: the variant ${quote(item[2].trim())}`, item.index);
    }
  }
  const opening = item?.index ?? fail("no initial state: expected `{`", text.trimEnd().length);
  const end = text.indexOf("}", opening);
  if (end < 0) fail("the initial state has no closing `}`", opening);
  const closing = text.slice(end).search(CLOSING);
  const codeEnd = closing < 0 ? text.length : end + closing;
  return {
    dialect,
    name: name.replace(/\.litmus$/, ""),
    description,
    initial: section(opening + 1, end),
    code: section(end + 1, codeEnd),
    closing: section(codeEnd, text.length),
  };
}
