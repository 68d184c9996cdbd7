import Handlebars from "handlebars";
import type { Shim } from "../synth/shim.ts";
import { normaliseText } from "../text/decode.ts";
import { InputError, LimitError } from "../text/errors.ts";
import { type Format, templateData } from "./emit.ts";

const MAX_NESTING = 12;

function refuseDeepNesting(template: string, file: string): void {
  let depth = 0;
  for (const { 0: tag, 1: mark, index } of template.matchAll(/\{\{~?([#/]?)[^{}]*/g)) {
    depth += mark === "#" ? 1 : mark === "/" ? -1 : 0;
    if (Math.max(depth, tag.split("(").length - 1) <= MAX_NESTING) continue;
    const line = template.slice(0, index).split("\n").length;
    throw new LimitError(`nested deeper than the limit of ${MAX_NESTING}`, { file, line });
  }
}

/** A shim through a user's Handlebars template, which is given the same data as the format's own. */
export function emitWithTemplate(shim: Shim, format: Format, source: string, file = "<template>"): string {
  const template = normaliseText(source);
  if (template.trim() === "") throw new InputError("the template is empty", { file });
  refuseDeepNesting(template, file);
  const data = templateData(shim, format);
  try {
    return Handlebars.compile(template, { noEscape: true, strict: true })(data);
  } catch (error) {
    const { message, lineNumber } = error as Error & { lineNumber?: number };
    const line = lineNumber ?? Number(/on line (\d+)/.exec(message)?.[1] ?? 1);
    const reason = message
      .split("\n")
      .at(-1)
      ?.replace(/( in \[object Object\])? - \d+:\d+$/, "");
    throw new InputError(`bad template: ${reason}`, { file, line });
  }
}
