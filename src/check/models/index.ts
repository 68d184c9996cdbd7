/** Which axioms judge a model: those of a cat file if it has one, and otherwise those that its tables imply. */
import { type CatModel, elaborate } from "../../cat/model.ts";
import { type CatSource, gatherSource, SHIPPED_NAMES, shippedText } from "../../cat/source.ts";
import type { DialectName } from "../../isa/dialect.ts";
import type { Instruction } from "../../isa/instruction.ts";
import { getModel, lookUpModel } from "../../model/catalogue.ts";
import type { Model } from "../../model/model.ts";
import { defines, pairsOrderedBy } from "../../processors/axioms.ts";
import { DIALECTS } from "../../processors/dialects.ts";
import { processorOf } from "../../processors/index.ts";
import { cached } from "../../text/cached.ts";
import { catAxioms } from "../cat/axioms.ts";
import type { AxiomaticModel } from "../model.ts";

const sources = new Map<string, CatSource>();
const elaborated = new WeakMap<CatSource, CatModel>();
const compiled = new WeakMap<CatSource, AxiomaticModel>();

function shippedSource(name: string, variants: readonly string[]): CatSource | undefined {
  const text = shippedText(name);
  return text && cached(sources, [name, ...variants].join(), () => gatherSource(text, { variants }));
}

function catIn(source: CatSource): CatModel {
  return cached(elaborated, source, () => elaborate(source));
}

/** A processor's model knows that processor's instructions. The others read any fence by the pairs that it orders. */
function scopeOf(name: string): (instruction: Instruction) => boolean {
  const scope = processorOf({ name, aliases: [] })?.axioms;
  if (scope) return (instruction) => defines(scope, instruction);
  return (instruction) =>
    instruction.kind !== "fence" ||
    pairsOrderedBy(instruction.name) !== undefined ||
    !!lookUpModel(name)?.fences.some((fence) => fence.name === instruction.name);
}

/** The model in most/NAME.cat. */
export function shippedAxioms(name: string, variants: readonly string[] = []): AxiomaticModel | undefined {
  const source = shippedSource(name, variants);
  return source && cached(compiled, source, () => catAxioms(catIn(source), scopeOf(name)));
}

export function nativeAxioms(dialect: DialectName, variants?: readonly string[]): AxiomaticModel {
  return shippedAxioms(DIALECTS[dialect].model, variants) as AxiomaticModel;
}

/** The names of the catalogue's models whose cat files give an instruction a meaning. */
export function modelsDefining(instruction: Instruction): string[] {
  return SHIPPED_NAMES.filter((name) => lookUpModel(name) && scopeOf(name)(instruction)).sort();
}

export function sourceAxioms(source: CatSource): AxiomaticModel {
  return cached(compiled, source, () => catAxioms(catIn(source)));
}

const isShipped = (model: Model): boolean => lookUpModel(model.name) === model;

/** The cat file that a model names, or that is shipped beside its tables. A copy of a catalogue file has none. */
export function catOf(model: Model | string): CatModel | undefined {
  const tables = getModel(model);
  const source = tables.axioms ?? (isShipped(tables) ? shippedSource(tables.name, []) : undefined);
  return source && catIn(source);
}

/** The same, compiled. */
export function axiomsOf(model: Model, variants?: readonly string[]): AxiomaticModel | undefined {
  if (model.axioms) return sourceAxioms(model.axioms);
  return isShipped(model) ? shippedAxioms(model.name, variants) : undefined;
}
