import { dirname, resolve } from "node:path";
import { getModel, lookUpModel } from "../model/catalogue.ts";
import type { Model } from "../model/model.ts";
import { InputError } from "../text/errors.ts";
import type { Mapping } from "../verify/mapping/choices.ts";
import { buildMapping, getMapping, mappingNames } from "../verify/mapping/mapping.ts";
import { displayName, meansFile, readText } from "./files.ts";
import { loadModel } from "./models.ts";

/** A shipped name wins over a file of the same name. A model file is looked for beside the mapping that names it. */
export async function loadMapping(nameOrPath: string, include?: readonly string[]): Promise<Mapping> {
  if (!meansFile(nameOrPath) || mappingNames().includes(nameOrPath.toLowerCase())) return getMapping(nameOrPath);
  const text = readText(nameOrPath);
  const { readMapping } = await import("../verify/mapping/read.ts");
  const { value, locate } = readMapping(text, displayName(nameOrPath));
  const model = async (side: "upstream" | "downstream"): Promise<Model> => {
    const path = resolve(dirname(nameOrPath), value[side]);
    if (!lookUpModel(value[side]) && meansFile(value[side], path)) return loadModel(path, { include });
    try {
      return getModel(value[side]);
    } catch (error) {
      throw error instanceof InputError ? new InputError(error.reason, locate([side])) : error;
    }
  };
  return buildMapping(value, await model("upstream"), await model("downstream"), locate);
}
