import * as v from "valibot";
import {
  type Document,
  type ErrorCode,
  isMap,
  isNode,
  isScalar,
  isSeq,
  LineCounter,
  parseDocument,
  type Scalar,
  visit,
} from "yaml";
import { normaliseText } from "./decode.ts";
import { InputError, LimitError, type Locate, type Path } from "./errors.ts";
import { quote, unknownName } from "./suggest.ts";

const MAX_NESTING = 32;
const TAB_WIDTHS = [2, 4, 8];
const DEFAULT_MAX_LENGTH = 2 ** 18;
/** A validator skips these keys without a word. */
const RESERVED_KEYS = ["__proto__", "constructor", "prototype"];
/** In place of the parser's words, which are for those who know YAML well. */
const SYNTAX_ADVICE: Partial<Record<ErrorCode, string>> = {
  BLOCK_AS_IMPLICIT_KEY: "a value that holds `: ` needs quotes, and a key must line up with the one before it",
  MULTILINE_IMPLICIT_KEY: "expected `key: value`, with a space after the colon",
  MULTIPLE_DOCS: "a second document starts here, but a file holds only one",
};

export interface DocumentFormat<Schema extends v.GenericSchema> {
  /** What the file's `format` key must say, such as `armor-model/1`. */
  readonly format: string;
  readonly schema: Schema;
  /** For files that a program writes. In others, keys ignore letter case, and a number such as `1.10` stays text. */
  readonly generated?: boolean;
  /** Keys whose values may hold `#`, which YAML would silently take for a comment. */
  readonly hashKeys?: readonly string[];
  readonly maxLength?: number;
}

/** A mapping with these keys only. */
export function fields<const Entries extends v.ObjectEntries>(
  entries: Entries,
): v.StrictObjectSchema<Entries, (issue: v.StrictObjectIssue) => string> {
  return v.strictObject(entries, (issue) => {
    if (issue.expected === "never") return unknownName("key", String(issue.input), Object.keys(entries));
    return issue.expected === "Object" ? "expected lines of `key: value`" : `the key ${issue.expected} is missing`;
  });
}

/** A mapping with any keys. The validator's own would take a list for one. */
export function keyed<Value>(
  value: v.GenericSchema<unknown, Value>,
  message: string,
): v.GenericSchema<unknown, Record<string, Value>> {
  return v.pipe(
    v.unknown(),
    v.check((input) => !Array.isArray(input), message),
    v.record(v.string(), value, message),
  );
}

/** One of some words, in any letter case. */
export function word<const Word extends string>(what: string, words: readonly Word[]): v.GenericSchema<string, Word> {
  return v.pipe(
    v.string(),
    v.toLowerCase(),
    v.picklist(words, (issue) => unknownName(what, String(issue.input), words)),
  );
}

/** A list, for which a single item may stand. */
export function oneOrMore<Item>(item: v.GenericSchema<unknown, Item>): v.GenericSchema<unknown, Item[]> {
  return v.pipe(
    v.unknown(),
    v.transform((value) => (Array.isArray(value) ? value : [value])),
    v.array(item),
  );
}

/** The parser recurses, so depth is bounded before it runs. */
function refuseDeepNesting(text: string, file: string): void {
  let brackets = 0;
  for (const [index, line] of text.split("\n").entries()) {
    const indent = /^[\s?:-]*/.exec(line)?.[0].length ?? 0;
    let deepest = indent < line.length ? Math.floor(indent / 8) : line.replace(/\s/g, "").length / 8;
    for (const [bracket] of line.matchAll(/[[\]{}]/g)) {
      brackets = Math.max(0, brackets + ("[{".includes(bracket) ? 1 : -1));
      deepest = Math.max(deepest, brackets);
    }
    if (deepest > MAX_NESTING) {
      throw new LimitError(`nested deeper than the limit of ${MAX_NESTING}`, { file, line: index + 1 });
    }
  }
}

/** YAML forbids tabs in indentation, but editors put them there. The width that makes the lines align is the right one. */
function parseWithTabs(text: string): { document: Document; lineCounter: LineCounter; spaced: string } {
  const parse = (width: number): ReturnType<typeof parseWithTabs> => {
    const lineCounter = new LineCounter();
    const spaced = text.replace(/^[ \t]+/gm, (indent) => indent.replaceAll("\t", " ".repeat(width)));
    return {
      document: parseDocument(spaced, { lineCounter, prettyErrors: false, uniqueKeys: false }),
      lineCounter,
      spaced,
    };
  };
  const attempts = (/^ *\t/m.test(text) ? TAB_WIDTHS : [0]).map(parse);
  return attempts.find(({ document }) => document.errors.length === 0) ?? attempts[0];
}

function startOf(node: { range?: readonly number[] | null | undefined }): number {
  return node.range?.[0] ?? 0;
}

function hidesHash({ type, range }: Scalar, text: string): boolean {
  return type === "PLAIN" && /^[ \t]*#[^\s#]/.test(text.slice(range?.[1] ?? 0, range?.[2] ?? 0));
}

/** Makes the document say what its author typed, or fails where YAML would read something else. */
function normalise(
  document: Document,
  text: string,
  { generated, hashKeys = [] }: DocumentFormat<v.GenericSchema>,
  fail: (reason: string, offset: number) => never,
): void {
  const anchors = new Set<string>();
  visit(document, {
    Alias(_, alias) {
      if (!anchors.has(alias.source))
        fail("a value that starts with `*` needs quotes, or an anchor before it", startOf(alias));
    },
    Seq(_, { anchor }) {
      if (anchor) anchors.add(anchor);
    },
    Scalar(_, scalar) {
      if (scalar.anchor) anchors.add(scalar.anchor);
      if (!generated && typeof scalar.value === "number") scalar.value = scalar.source;
    },
    Map(_, map) {
      if (map.anchor) anchors.add(map.anchor);
      const seen = new Set<string>();
      for (const { key, value } of map.items) {
        if (!isScalar(key)) fail("a key must be a plain name", startOf(map));
        const name = generated ? String(key.value) : (key.source ?? String(key.value)).toLowerCase();
        const offset = startOf(key);
        if (seen.has(name)) fail(`duplicate key ${quote(name)}`, offset);
        if (RESERVED_KEYS.includes(name)) fail(`${quote(name)} cannot be a key`, offset);
        if (value === null && name.includes(":")) fail(`put a space after the colon in ${quote(name)}`, offset);
        if (hashKeys.includes(name) && isScalar(value) && hidesHash(value, text)) {
          fail("`#` starts a comment here; put quotes around the whole value, or a space after `#`", offset);
        }
        seen.add(name);
        key.value = name;
      }
    },
  });
}

/** Where the value at `path` starts, or the nearest enclosing one that exists. */
function offsetOf(document: Document, path: Path): { offset: number; isBlock: boolean } {
  let node: unknown = document.contents;
  let offset = isNode(node) ? startOf(node) : 0;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    node = isSeq(node) ? node.items[Number(step)] : (pair?.value ?? (isScalar(node) ? node : undefined));
    const start = isScalar(node) ? node : (pair?.key ?? node);
    if (isNode(start)) offset = start.range?.[0] ?? offset;
  }
  return { offset, isBlock: isScalar(node) && node.type === "BLOCK_LITERAL" };
}

function otherKindOfFile(wanted: string, found = ""): string {
  return `expected a file with the line \`format: ${wanted}\`${found && `, not ${quote(found)}`}`;
}

function checkFormat(data: unknown, wanted: string, locate: Locate): void {
  const found = typeof data === "object" && data !== null && "format" in data ? data.format : undefined;
  const name = typeof found === "string" ? found.toLowerCase() : "";
  if (name === wanted) return;
  const [[kind, version], [ourKind, ourVersion]] = [name.split("/"), wanted.split("/")];
  const reason =
    kind === ourKind && Number(version) > Number(ourVersion)
      ? `this release reads ${wanted}, not ${quote(name)}; upgrade armor-shims`
      : otherKindOfFile(wanted, name);
  throw new InputError(reason, locate(["format"]));
}

/** The validator's own messages start with "Invalid". */
function reasonFor({ message, expected, received }: v.BaseIssue<unknown>, path: Path): string {
  if (!message.startsWith("Invalid ")) return message;
  if (message.startsWith("Invalid key")) return `the key ${expected} is missing`;
  return `${path.join(".")}: expected ${expected?.toLowerCase()}, found ${received.slice(0, 60)}`;
}

/** Reads a versioned YAML or JSON file, and checks it against its schema. */
export function readDocument<Schema extends v.GenericSchema>(
  source: string,
  file: string,
  options: DocumentFormat<Schema>,
): { value: v.InferOutput<Schema>; locate: Locate } {
  const { format, schema, maxLength = DEFAULT_MAX_LENGTH } = options;
  if (source.length > maxLength) throw new LimitError(`larger than the limit of ${maxLength / 1024} KiB`, { file });
  const text = normaliseText(source);
  if (text.trim() === "") throw new InputError(`the file is empty; expected ${format}`, { file });
  refuseDeepNesting(text, file);

  const { document, lineCounter, spaced } = parseWithTabs(text);
  const fail = (reason: string, offset: number): never => {
    throw new InputError(reason, { file, line: lineCounter.linePos(offset).line });
  };
  const [problem] = [...document.errors, ...document.warnings];
  if (problem && !text.toLowerCase().includes(format)) fail(otherKindOfFile(format), 0);
  if (problem) fail(`not valid ${format}: ${SYNTAX_ADVICE[problem.code] ?? problem.message}`, problem.pos[0]);
  normalise(document, spaced, options, fail);
  const locate: Locate = (path, lineInText) => {
    const { offset, isBlock } = offsetOf(document, path);
    const inside = isBlock && lineInText !== undefined ? lineInText + 1 : 0;
    return { file, line: lineCounter.linePos(offset).line + inside };
  };

  let data: unknown;
  try {
    data = document.toJS();
  } catch (error) {
    fail((error as Error).message, 0);
  }
  checkFormat(data, format, locate);
  const result = v.safeParse(schema, data, { abortPipeEarly: true });
  if (result.success) return { value: result.output, locate };
  // A misspelt key also leaves a key missing, and is the better one to report.
  const issue = result.issues.find(({ expected }) => expected === "never") ?? result.issues[0];
  const path = (issue.path ?? []).map(({ key }) => key as string | number);
  throw new InputError(reasonFor(issue, path), locate(path));
}
