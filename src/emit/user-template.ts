import Handlebars from "handlebars";
import type { Shim } from "../synth/shim.ts";
import { normaliseText } from "../text/decode.ts";
import { InputError, LimitError } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { type Format, templateData } from "./emit.ts";

const MAX_NESTING = 12;
const MAX_BRANCHES = 64;
/** The helper that every printed name goes through. */
const PRINT = "$print";

function refuseDeepNesting(template: string, file: string): void {
  /** For each open block, its `else if` branches so far. The compiler nests each in the one before. */
  const open: number[] = [];
  for (const { 1: tag, index } of template.matchAll(/\{\{~?([^{}]*)/g)) {
    const fail = (reason: string): never => {
      throw new LimitError(reason, { file, line: template.slice(0, index).split("\n").length });
    };
    if (/^(#|\^\s*[^\s~])/.test(tag)) open.push(0);
    else if (tag.startsWith("/")) open.pop();
    else if (/^\s*else\s+[^\s~]/.test(tag) && open.length > 0) open[open.length - 1]++;
    if (Math.max(open.length, tag.split("(").length - 1) > MAX_NESTING)
      fail(`nested deeper than the limit of ${MAX_NESTING}`);
    if (open.reduce((sum, branches) => sum + branches, 0) > MAX_BRANCHES)
      fail(`more \`else if\` branches than the limit of ${MAX_BRANCHES}`);
  }
}

/** Handlebars' strict mode checks only names that are printed, and prints an object as `[object Object]`. */
class Stricter extends Handlebars.Visitor {
  override PathExpression(path: hbs.AST.PathExpression): void {
    Object.assign(path, { strict: true });
  }

  override MustacheStatement(tag: hbs.AST.MustacheStatement): void {
    super.MustacheStatement(tag);
    if (tag.params.length > 0 || tag.path.type !== "PathExpression") return;
    const path = tag.path as hbs.AST.PathExpression;
    const label = { type: "StringLiteral", value: path.original, original: path.original, loc: path.loc };
    tag.params = [path, label];
    tag.path = { ...path, data: false, depth: 0, parts: [PRINT], original: PRINT };
  }
}

function print(value: unknown, label: string, { loc }: { loc: hbs.AST.SourceLocation }): unknown {
  const isObject = (item: unknown): item is object => typeof item === "object" && item !== null;
  const isList = Array.isArray(value);
  if (!isObject(value) || (isList && !value.some(isObject))) return value;
  const advice = isList ? "go through it with #each" : `print one of its fields: ${Object.keys(value).join(", ")}`;
  throw Object.assign(new Error(`${quote(label)} is not text; ${advice}`), { lineNumber: loc.start.line });
}

function reasonFor(message: string): string {
  const last = message.split("\n").at(-1) ?? "";
  if (/'OPEN_ENDBLOCK'.* got 'EOF'$/.test(last)) return "a block such as {{#each}} is not closed";
  if (last.startsWith("Expecting ")) return "a {{ }} tag is malformed or out of place";
  const [, field] = /^Cannot read properties of \w+ \(reading '(.*)'\)$/.exec(last) ?? [];
  if (field !== undefined) return `the name before ${quote(`.${field}`)} is not defined`;
  return last.replace(/( in .*)? - \d+:\d+$/, "");
}

/** A shim through a user's Handlebars template, which is given the same data as the format's own. */
export function emitWithTemplate(shim: Shim, format: Format, source: string, file = "<template>"): string {
  const template = normaliseText(source);
  if (template.trim() === "") throw new InputError("the template is empty", { file });
  refuseDeepNesting(template, file);
  const data = templateData(shim, format);
  try {
    const program = Handlebars.parseWithoutProcessing(template);
    new Stricter().accept(program);
    return Handlebars.compile(program, { noEscape: true, strict: true })(data, { helpers: { [PRINT]: print } });
  } catch (error) {
    const { message, lineNumber } = error as Error & { lineNumber?: number };
    const line = lineNumber ?? (Number(/on line (\d+)/.exec(message)?.[1]) || undefined);
    throw new InputError(`bad template: ${reasonFor(message)}`, { file, line });
  }
}
