import * as v from "valibot";
import { listModels } from "../model/catalogue.ts";
import { FLUSH, type Model, OPERATIONS, sameName } from "../model/model.ts";
import { accessInputs } from "../model/operations.ts";
import { name, prose } from "../model/schema.ts";
import { knowsSpelling, resolveOperation } from "../processors/resolve.ts";
import { unknownSpelling } from "../processors/unknown-spelling.ts";
import { fields, keyed, readDocument } from "../text/document.ts";
import { InputError, type Locate, type Path } from "../text/errors.ts";
import { quote, unknownName } from "../text/suggest.ts";
import type { CostProfile } from "./costs.ts";

const MAX_AMOUNT = 1e9;
const range = `expected a number from 0 to ${MAX_AMOUNT}`;
const amount = v.pipe(
  v.string(range),
  v.trim(),
  v.nonEmpty(range),
  v.transform(Number),
  v.number(range),
  v.minValue(0, range),
  v.maxValue(MAX_AMOUNT, range),
);
const numbers = keyed(amount, "expected lines of `operation: number`");
const byModel = v.optional(keyed(numbers, "expected lines of `model: { operation: number }`"));

const schema = fields({
  format: v.string(),
  name,
  source: v.optional(prose),
  mix: numbers,
  costs: byModel,
  unit: v.optional(name),
  spread: byModel,
  sizes: byModel,
  defaults: v.optional(fields({ fence: v.optional(amount), access: v.optional(amount) })),
});

type Numbers = CostProfile["mix"];

function inputsOf(model: Model): string[] {
  return [...accessInputs(model), ...model.fences].map((input) => input.name.toLowerCase());
}

function operationsOf({ accesses, fences }: Model): string[] {
  const substitutes = fences.flatMap(({ substitute }) => substitute ?? []);
  return [...OPERATIONS, ...[...accesses, ...fences, ...substitutes].map((known) => known.name.toLowerCase())];
}

/** The same numbers under the names that `nameOf` gives their keys. Two spellings of one operation must agree. */
function renamed(entries: Numbers, path: Path, locate: Locate, nameOf: (key: string) => string): Numbers {
  const keys = new Map<string, string>();
  for (const key of Object.keys(entries)) {
    const operation = nameOf(key).toLowerCase();
    const earlier = keys.get(operation) ?? key;
    if (entries[earlier] !== entries[key]) {
      const reason = `${quote(earlier)} and ${quote(key)} are both ${operation}, and have different numbers`;
      throw new InputError(reason, locate([...path, key]));
    }
    keys.set(operation, earlier);
  }
  return Object.fromEntries([...keys].map(([operation, key]) => [operation, entries[key]]));
}

/** `models` all go by the name under which the profile lists these numbers. */
function byOperation(models: readonly Model[], entries: Numbers, path: Path, locate: Locate): Numbers {
  const known = [...new Set(models.flatMap(operationsOf))];
  return renamed(entries, path, locate, (key) => {
    if (known.includes(key)) return key;
    const location = locate([...path, key]);
    const model = models.find((each) => knowsSpelling(each, key));
    if (!model) throw new InputError(unknownSpelling(models[0], key, known), location);
    return resolveOperation(model, key, { location }).name;
  });
}

/** The input that a spelling names in the first of the models that has one. */
function inputSpelt(models: readonly Model[], key: string): string | undefined {
  for (const model of models.filter((each) => knowsSpelling(each, key))) {
    try {
      const input = resolveOperation(model, key).name.toLowerCase();
      if (inputsOf(model).includes(input)) return input;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  }
  return undefined;
}

/**
 * Reads a profile for the catalogue and some models in use. A name that none of them has draws only a warning, as it
 * may belong to a model of the user's that is not in use now. Assembly spellings become the models' names.
 */
export function readCostsFor(
  inUse: readonly Model[],
  text: string,
  file: string,
): { profile: CostProfile; warnings: string[] } {
  const { value: profile, locate } = readDocument(text, file, { format: "armor-costs/1", schema });
  const models = [...new Set([...inUse, ...listModels()])];
  const warnings: string[] = [];
  const passOver = (reason: string, path: Path): void => {
    warnings.push(`${file}:${locate(path).line}: warning: ignored the ${reason}`);
  };
  const nowhere = "no model in use or in the catalogue has it";

  for (const part of ["costs", "spread", "sizes"] as const) {
    const byName = profile[part] ?? {};
    for (const [modelName, entries] of Object.entries(byName)) {
      const named = models.filter((model) => [model.name, ...model.aliases].some((own) => sameName(own, modelName)));
      const names = models.map((model) => model.name);
      if (named.length === 0) passOver(unknownName("model", modelName, names, nowhere), [part, modelName]);
      else byName[modelName] = byOperation(named, entries, [part, modelName], locate);
    }
  }
  const inputs = ["other", FLUSH, "ld.plain", "st.plain", ...models.flatMap(inputsOf)];
  const mix = renamed(profile.mix, ["mix"], locate, (key) => {
    const input = inputs.includes(key) ? key : inputSpelt(models, key);
    if (input === undefined) passOver(`unknown input ${quote(key)}; ${nowhere}`, ["mix", key]);
    return input ?? key;
  });
  if (!Object.values(mix).some((weight) => weight > 0)) {
    throw new InputError("the mix gives no input any weight", locate(["mix"]));
  }
  return { profile: { ...profile, mix }, warnings };
}

/** Reads the text of a cost profile. `file` names it in messages. */
export function readCosts(text: string, file = "<costs>"): CostProfile {
  return readCostsFor([], text, file).profile;
}
