import { readDocument } from "../text/document.ts";
import type { Location } from "../text/errors.ts";
import { buildModel } from "./build.ts";
import type { Model } from "./model.ts";
import { modelSchema } from "./schema.ts";
import { doubtsAbout } from "./warnings.ts";

export interface ModelFile {
  readonly model: Model;
  readonly warnings: readonly { readonly reason: string; readonly location: Location }[];
}

/** A model, and what in its file is probably a mistake. */
export function readModelFile(text: string, file = "<model>"): ModelFile {
  const { value, locate } = readDocument(text, file, {
    format: "armor-model/1",
    schema: modelSchema,
    hashKeys: ["asm"],
  });
  const model = buildModel(value, locate);
  return { model, warnings: doubtsAbout(model, value).map(({ reason, path }) => ({ reason, location: locate(path) })) };
}

/** Reads the text of a model file. `file` names it in messages. */
export function readModel(text: string, file = "<model>"): Model {
  return readModelFile(text, file).model;
}
