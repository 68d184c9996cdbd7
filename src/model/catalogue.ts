import files from "most:.";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import { buildModel } from "./build.ts";
import type { Model } from "./model.ts";
import type { ModelDocument } from "./schema.ts";

// The tests hold each of these files to the schema, so start-up need not load the validator.
const documents = files as Readonly<Record<string, ModelDocument>>;
const built = new Map<string, Model>();

function modelIn(file: string): Model {
  const model = built.get(file) ?? buildModel(documents[file], () => ({ file: `most/${file}.yaml` }));
  built.set(file, model);
  return model;
}

/** The catalogue's model with this name or alias, in any letter case. */
export function lookUpModel(name: string): Model | undefined {
  const wanted = name.toLowerCase();
  const file = Object.hasOwn(documents, wanted)
    ? wanted
    : Object.keys(documents).find((known) => documents[known].aliases?.includes(wanted));
  return file === undefined ? undefined : modelIn(file);
}

/** Every model of the catalogue, by name. */
export function listModels(): Model[] {
  return Object.keys(documents).map(modelIn);
}

/** A catalogue model by name or alias. A model passes through, so that either can be given. */
export function getModel(model: Model | string): Model {
  if (typeof model !== "string") return model;
  const found = lookUpModel(model);
  if (found) return found;
  const names = Object.keys(documents).flatMap((file) => [file, ...(documents[file].aliases ?? [])]);
  throw new InputError(unknownName("model", model, names, "`armor models` lists them"));
}
