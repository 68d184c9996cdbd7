import { existsSync } from "node:fs";
import { getModel, lookUpModel } from "../model/catalogue.ts";
import type { Model } from "../model/model.ts";
import type { withAxioms } from "./cat-files.ts";
import { displayName, meansFile, readText } from "./files.ts";
import { warn } from "./output.ts";

/** A command may name one file twice, as both models of a pair. */
const warnedOf = new Set<string>();

/** A catalogue name wins over a file of the same name, which `./NAME` still reaches. */
export async function loadModel(nameOrPath: string, cat?: Parameters<typeof withAxioms>[2]): Promise<Model> {
  if (lookUpModel(nameOrPath) || !meansFile(nameOrPath)) return getModel(nameOrPath);
  const text = readText(nameOrPath);
  const { readModelFile } = await import("../model/read.ts");
  const { model, warnings } = readModelFile(text, displayName(nameOrPath));
  if (!warnedOf.has(nameOrPath)) {
    for (const { reason, location } of warnings) warn(`${location.file}:${location.line}: warning: ${reason}`);
  }
  warnedOf.add(nameOrPath);
  return model.cat === undefined ? model : (await import("./cat-files.ts")).withAxioms(model, nameOrPath, cat);
}

/** Splits `MODEL:REST`. The model may be a path that holds colons itself, or starts with a drive letter. */
function splitAtModel(reference: string): { name: string; table: string | undefined } {
  const cuts = [...reference.matchAll(/(?<!^[a-z]):|:(?![/\\])/gi)].map(({ index }) => index);
  if (cuts.length === 0 || existsSync(reference)) return { name: reference, table: undefined };
  const cut = cuts.findLast((index) => existsSync(reference.slice(0, index))) ?? cuts[0];
  return { name: reference.slice(0, cut), table: reference.slice(cut + 1) };
}

export async function loadTable(reference: string): Promise<{ model: Model; table: string | undefined }> {
  const { name, table } = splitAtModel(reference);
  return { model: await loadModel(name), table };
}

/** As `loadTable`, but instructions with no model before them stay text. `fence.tso` is no file for having a dot. */
export async function loadReference(reference: string): Promise<string | Awaited<ReturnType<typeof loadTable>>> {
  const { name } = splitAtModel(reference);
  const isModel = lookUpModel(name) || existsSync(name) || /[/\\]|\.(ya?ml|json)$|^-$/i.test(name);
  return isModel ? loadTable(reference) : reference;
}
