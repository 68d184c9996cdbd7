import { Option } from "commander";
import { emit, FORMATS, type Format, targetOf } from "../emit/emit.ts";
import type { Shim } from "../synth/shim.ts";
import { displayName, readText } from "./files.ts";

export interface Emitter {
  readonly ending: string;
  text(shim: Shim): Promise<string>;
}

export const EMIT_CHOICES: readonly string[] = FORMATS;

export function templateOption(): Option {
  return new Option("--template <file>", "a Handlebars template to use in place of the format's own");
}

export async function loadEmitter(choice: string, templatePath: string | undefined): Promise<Emitter> {
  const format = choice as Format;
  const { ending } = targetOf(format);
  if (templatePath === undefined) return { ending, text: async (shim) => emit(shim, format) };
  const template = readText(templatePath);
  const { emitWithTemplate } = await import("../emit/user-template.ts");
  return { ending, text: async (shim) => emitWithTemplate(shim, format, template, displayName(templatePath)) };
}
