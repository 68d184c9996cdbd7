import * as v from "valibot";
import { listModels } from "../model/catalogue.ts";
import { FLUSH, type Model, OPERATIONS, sameName } from "../model/model.ts";
import { accessInputs } from "../model/operations.ts";
import { name, prose } from "../model/schema.ts";
import { fields, keyed, readDocument } from "../text/document.ts";
import { InputError, type Path } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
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

const schema = fields({
  format: v.string(),
  name,
  source: v.optional(prose),
  mix: numbers,
  costs: v.optional(keyed(numbers, "expected lines of `model: { operation: number }`")),
  defaults: v.optional(fields({ fence: v.optional(amount), access: v.optional(amount) })),
});

function inputsOf(model: Model): string[] {
  return [...accessInputs(model), ...model.fences].map((input) => input.name.toLowerCase());
}

/**
 * Reads a profile for the catalogue and some models in use. A name that none of them has draws only a warning, as it
 * may belong to a model of the user's that is not in use now.
 */
export function readCostsFor(
  inUse: readonly Model[],
  text: string,
  file: string,
): { profile: CostProfile; warnings: string[] } {
  const { value: profile, locate } = readDocument(text, file, { format: "armor-costs/1", schema });
  const models = [...new Set([...inUse, ...listModels()])];
  const warnings: string[] = [];
  const passOver = (what: string, unknown: string, known: readonly string[], path: Path): void => {
    const reason = unknownName(what, unknown, known, "no model in use or in the catalogue has it");
    warnings.push(`${file}:${locate(path).line}: warning: ignored the ${reason}`);
  };

  for (const [modelName, costs] of Object.entries(profile.costs ?? {})) {
    const isNamed = (model: Model): boolean => [model.name, ...model.aliases].some((own) => sameName(own, modelName));
    const named = models.filter(isNamed);
    if (named.length === 0) {
      passOver(
        "model",
        modelName,
        models.map((model) => model.name),
        ["costs", modelName],
      );
      continue;
    }
    const operations = named.flatMap(({ accesses, fences }) => [...accesses, ...fences]);
    const known = [...new Set([...OPERATIONS, ...operations.map((operation) => operation.name.toLowerCase())])];
    const unknown = Object.keys(costs).find((operation) => !known.includes(operation));
    if (unknown === undefined) continue;
    throw new InputError(
      unknownName(`operation of ${named[0].name}`, unknown, known),
      locate(["costs", modelName, unknown]),
    );
  }
  const inputs = ["other", FLUSH, ...models.flatMap(inputsOf)];
  for (const input of Object.keys(profile.mix)) {
    if (!inputs.includes(input)) passOver("input", input, inputs, ["mix", input]);
  }
  if (!Object.values(profile.mix).some((weight) => weight > 0)) {
    throw new InputError("the mix gives no input any weight", locate(["mix"]));
  }
  return { profile, warnings };
}

/** Reads the text of a cost profile. `file` names it in messages. */
export function readCosts(text: string, file = "<costs>"): CostProfile {
  return readCostsFor([], text, file).profile;
}
