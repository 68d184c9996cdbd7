import * as v from "valibot";
import { lookUpModel } from "../model/catalogue.ts";
import { name, prose } from "../model/schema.ts";
import { fields, readDocument } from "../text/document.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import type { CostProfile } from "./costs.ts";

const MAX_AMOUNT = 1e9;
const range = `expected a number from 0 to ${MAX_AMOUNT}`;
const amount = v.pipe(v.number(range), v.minValue(0, range), v.maxValue(MAX_AMOUNT, range));
const numbers = v.record(v.string(), amount);

const schema = fields({
  format: v.string(),
  name,
  source: v.optional(prose),
  mix: numbers,
  costs: v.optional(v.record(v.string(), numbers)),
  defaults: v.optional(fields({ fence: v.optional(amount), access: v.optional(amount) })),
});

/** Reads the text of a cost profile. `file` names it in messages. */
export function readCosts(text: string, file = "<costs>"): CostProfile {
  const { value, locate } = readDocument(text, file, { format: "armor-costs/1", schema });
  for (const [modelName, costs] of Object.entries(value.costs ?? {})) {
    const model = lookUpModel(modelName);
    if (!model) continue;
    const known = [...model.accesses, ...model.fences].map((operation) => operation.name.toLowerCase());
    const unknown = Object.keys(costs).find((operation) => !known.includes(operation));
    if (unknown === undefined) continue;
    throw new InputError(
      unknownName(`operation of ${model.name}`, unknown, known),
      locate(["costs", modelName, unknown]),
    );
  }
  if (!Object.values(value.mix).some((weight) => weight > 0)) {
    throw new InputError("the mix gives no input any weight", locate(["mix"]));
  }
  return value;
}
