/**
 * What a processor has. A model's levels are a chain, of which the highest is the default. Its extensions are each
 * there or not, and by default not. Both are asked for in one text, as in `zalasr+zacas`.
 */
import { InputError } from "../text/errors.ts";
import { quote, unknownName } from "../text/suggest.ts";
import { type Fence, type Model, sameName, servesAs } from "./model.ts";

interface Gated {
  readonly level?: string | undefined;
  readonly unless?: string | undefined;
}

/** The features that a text asks for, as the model spells and orders them. */
export function levelOf(model: Model, asked: string | undefined): string | undefined {
  const { levels, extensions } = model;
  if (asked === undefined) return levels.at(-1);
  const known = [...levels, ...extensions];
  const find = (word: string): string | undefined => known.find((feature) => sameName(feature, word.trim()));
  const features = (find(asked) ? [asked] : asked.split(/[+,]/)).map((word) => {
    const feature = find(word);
    if (feature !== undefined) return feature;
    const choice = known.length > 0 ? `choose from: ${known.join(", ")}` : `${model.name} has none`;
    throw new InputError(unknownName(`feature level of ${model.name}`, word, known, choice));
  });
  const chain = levels.filter((level) => features.includes(level));
  if (chain.length > 1) {
    throw new InputError(`choose one of the levels in ${quote(asked)}: ${chain.at(-1)} includes ${chain[0]}`);
  }
  const base = chain.length > 0 ? chain : levels.slice(-1);
  return [...base, ...extensions.filter((extension) => features.includes(extension))].join("+");
}

/** Whether an access or a fence is there. `level` is as `levelOf` gives it. */
export function existsAt(model: Model, level: string | undefined, instruction: Gated): boolean {
  const { levels, extensions } = model;
  const features = level === undefined || levels.includes(level) ? [level] : level.split("+");
  const needs = instruction.level;
  if (instruction.unless !== undefined && features.includes(instruction.unless)) return false;
  if (needs === undefined) return true;
  return extensions.includes(needs)
    ? features.includes(needs)
    : levels.indexOf(needs) <= levels.indexOf(features[0] ?? "");
}

/** The fences that a shim may emit. */
export function fencesOf(model: Model, asked?: string): Fence[] {
  const level = levelOf(model, asked);
  return model.fences.filter((fence) => servesAs("downstream")(fence) && existsAt(model, level, fence));
}

/** The level with every instruction of the model: for judging code that someone else has chosen. */
export function fullestLevel(model: Model): string | undefined {
  const adding = model.extensions.filter((extension) => !model.fences.some(({ unless }) => unless === extension));
  return levelOf(model, adding.length > 0 ? adding.join("+") : undefined);
}
