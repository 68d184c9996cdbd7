import { readDocument } from "../text/document.ts";
import { buildModel } from "./build.ts";
import type { Model } from "./model.ts";
import { modelSchema } from "./schema.ts";

/** Reads the text of a model file. `file` names it in messages. */
export function readModel(text: string, file = "<model>"): Model {
  const { value, locate } = readDocument(text, file, {
    format: "armor-model/1",
    schema: modelSchema,
    hashKeys: ["asm"],
  });
  return buildModel(value, locate);
}
