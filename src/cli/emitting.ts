import { Option } from "commander";
import { checkDrawable } from "../emit/diagram-plan.ts";
import { emit, FORMATS, type Format, targetOf } from "../emit/emit.ts";
import { isPlacerFormat, PLACER_ENDINGS, PLACER_FORMATS, type PlacerFormat } from "../emit/placer/formats.ts";
import type { Model } from "../model/model.ts";
import type { ShimOptions } from "../synth/options.ts";
import type { Shim } from "../synth/shim.ts";
import { ArmorError, InputError } from "../text/errors.ts";
import { displayName, readText } from "./files.ts";
import { layOut } from "./layout.ts";

export interface Subject {
  readonly upstream: Model;
  readonly downstream: Model;
  readonly options: ShimOptions;
  /** A placer needs none, so it is made only when asked for. */
  shim(): Shim;
}

export interface Emitter {
  readonly ending: string;
  text(subject: Subject): Promise<string>;
}

export const EMIT_CHOICES: readonly string[] = [...FORMATS, "svg", ...PLACER_FORMATS];

const SVG_ENDING = ".svg";
const OTHER_ENDINGS = { ".mts": "ts", ".c": "c", ".hpp": "c", ".sv": "verilog", "_tb.sv": "testbench", ".gv": "dot" };

/** The format that a file's name stands for. The longest ending wins, as `_tb.v` over `.v`. */
export function choiceFor(path: string): string | undefined {
  return [
    ...FORMATS.map((format) => [targetOf(format).ending, format]),
    [SVG_ENDING, "svg"],
    ...Object.entries(OTHER_ENDINGS),
  ]
    .sort(([a], [b]) => b.length - a.length)
    .find(([ending]) => path.toLowerCase().endsWith(ending))?.[1];
}

export function templateOption(): Option {
  return new Option("--template <file>", "a Handlebars template to use in place of the format's own");
}

/** A picture is its DOT, laid out. So that is the text which a user's template replaces. */
async function svgEmitter(templatePath: string | undefined): Promise<Emitter> {
  const dot = await loadEmitter("dot", templatePath);
  const file = templatePath === undefined ? undefined : displayName(templatePath);
  return {
    ending: SVG_ENDING,
    async text(subject) {
      const shim = subject.shim();
      checkDrawable(shim);
      return layOut(await dot.text({ ...subject, shim: () => shim })).catch((error: Error) => {
        throw file === undefined || error instanceof ArmorError
          ? error
          : new InputError(`the template's output is not DOT: ${error.message}`, { file });
      });
    },
  };
}

async function placerEmitter(format: PlacerFormat, templatePath: string | undefined): Promise<Emitter> {
  if (templatePath !== undefined)
    throw new InputError(`--template is for the formats of a shim, and ${format} is none`);
  const { emitPlacer } = await import("../emit/placer/emit.ts");
  return {
    ending: PLACER_ENDINGS[format],
    text: async ({ upstream, downstream, options }) => emitPlacer(upstream, downstream, format, options),
  };
}

export async function loadEmitter(choice: string, templatePath: string | undefined): Promise<Emitter> {
  if (choice === "svg") return svgEmitter(templatePath);
  if (isPlacerFormat(choice)) return placerEmitter(choice, templatePath);
  const format = choice as Format;
  const { ending } = targetOf(format);
  if (templatePath === undefined) return { ending, text: async ({ shim }) => emit(shim(), format) };
  const template = readText(templatePath);
  const { emitWithTemplate } = await import("../emit/user-template.ts");
  return { ending, text: async ({ shim }) => emitWithTemplate(shim(), format, template, displayName(templatePath)) };
}
