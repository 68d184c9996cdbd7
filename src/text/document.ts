import * as v from "valibot";
import { type Document, isMap, isNode, isScalar, isSeq, LineCounter, parseDocument, visit } from "yaml";
import { normaliseText } from "./decode.ts";
import { InputError, LimitError, type Locate, type Path } from "./errors.ts";
import { quote, unknownName } from "./suggest.ts";

const MAX_NESTING = 32;
const TAB_WIDTHS = [2, 4, 8];
const DEFAULT_MAX_LENGTH = 2 ** 18;
/** A validator skips these keys without a word. */
const RESERVED_KEYS = ["__proto__", "constructor", "prototype"];

export interface DocumentFormat<Schema extends v.GenericSchema> {
  /** What the file's `format` key must say, such as `armor-model/1`. */
  readonly format: string;
  readonly schema: Schema;
  /** For files that a program writes, whose keys are names. Otherwise keys ignore letter case. */
  readonly keepCase?: boolean;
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
function parseWithTabs(text: string): { document: Document; lineCounter: LineCounter } {
  const parse = (width: number): ReturnType<typeof parseWithTabs> => {
    const lineCounter = new LineCounter();
    const spaced = text.replace(/^[ \t]+/gm, (indent) => indent.replaceAll("\t", " ".repeat(width)));
    return { document: parseDocument(spaced, { lineCounter, prettyErrors: false, uniqueKeys: false }), lineCounter };
  };
  const attempts = (/^ *\t/m.test(text) ? TAB_WIDTHS : [0]).map(parse);
  return attempts.find(({ document }) => document.errors.length === 0) ?? attempts[0];
}

function normaliseKeys(document: Document, keepCase: boolean, fail: (reason: string, offset: number) => never): void {
  visit(document, {
    Map(_, map) {
      const seen = new Set<string>();
      for (const { key } of map.items) {
        if (!isScalar(key)) fail("a key must be a plain name", map.range?.[0] ?? 0);
        const name = keepCase ? String(key.value) : String(key.value).toLowerCase();
        const offset = key.range?.[0] ?? 0;
        if (seen.has(name)) fail(`duplicate key ${quote(name)}`, offset);
        if (RESERVED_KEYS.includes(name)) fail(`${quote(name)} cannot be a key`, offset);
        seen.add(name);
        key.value = name;
      }
    },
  });
}

/** Where the value at `path` starts, or the nearest enclosing one that exists. */
function offsetOf(document: Document, path: Path): { offset: number; isBlock: boolean } {
  let node: unknown = document.contents;
  let offset = isNode(node) ? (node.range?.[0] ?? 0) : 0;
  for (const step of path) {
    const pair = isMap(node) ? node.items.find(({ key }) => isScalar(key) && key.value === step) : undefined;
    node = isSeq(node) ? node.items[Number(step)] : (pair?.value ?? (isScalar(node) ? node : undefined));
    const start = isScalar(node) ? node : (pair?.key ?? node);
    if (isNode(start)) offset = start.range?.[0] ?? offset;
  }
  return { offset, isBlock: isScalar(node) && node.type === "BLOCK_LITERAL" };
}

function checkFormat(data: unknown, wanted: string, locate: Locate): void {
  const found = typeof data === "object" && data !== null && "format" in data ? data.format : undefined;
  const name = typeof found === "string" ? found.toLowerCase() : "";
  if (name === wanted) return;
  const reason =
    name.split("/")[0] === wanted.split("/")[0]
      ? `this release reads ${wanted}, not ${quote(name)}; upgrade armor-shims`
      : `expected a file with the line \`format: ${wanted}\`${name && `, not ${quote(name)}`}`;
  throw new InputError(reason, locate(["format"]));
}

/** Reads a versioned YAML or JSON file, and checks it against its schema. */
export function readDocument<Schema extends v.GenericSchema>(
  source: string,
  file: string,
  { format, schema, keepCase = false, maxLength = DEFAULT_MAX_LENGTH }: DocumentFormat<Schema>,
): { value: v.InferOutput<Schema>; locate: Locate } {
  if (source.length > maxLength) throw new LimitError(`larger than the limit of ${maxLength / 1024} KiB`, { file });
  const text = normaliseText(source);
  if (text.trim() === "") throw new InputError(`the file is empty; expected ${format}`, { file });
  refuseDeepNesting(text, file);

  const { document, lineCounter } = parseWithTabs(text);
  const fail = (reason: string, offset: number): never => {
    throw new InputError(reason, { file, line: lineCounter.linePos(offset).line });
  };
  const [problem] = [...document.errors, ...document.warnings];
  if (problem) fail(`not valid ${format}: ${problem.message}`, problem.pos[0]);
  normaliseKeys(document, keepCase, fail);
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
  const reason = issue.message.startsWith("Invalid ")
    ? `${path.join(".")}: expected ${issue.expected?.toLowerCase()}, found ${issue.received.slice(0, 60)}`
    : issue.message;
  throw new InputError(reason, locate(path));
}
