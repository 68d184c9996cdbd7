import { statSync } from "node:fs";
import { dirname, isAbsolute, join, normalize } from "node:path";
import { elaborate } from "../cat/model.ts";
import { type CatSource, type CatText, gatherSource, requireTested } from "../cat/source.ts";
import type { Model } from "../model/model.ts";
import { cached } from "../text/cached.ts";
import { InputError } from "../text/errors.ts";
import { attempt, displayName, readText } from "./files.ts";

export interface CatOptions {
  /** Folders to search for included files, after that of the file that includes them. */
  readonly include?: readonly string[] | undefined;
  readonly variants?: readonly string[] | undefined;
  /** The model whose fences and accesses the file may name, in upper case. */
  readonly like?: Model | undefined;
}

function exists(path: string): boolean {
  try {
    return statSync(path).isFile();
  } catch {
    return false;
  }
}

/** Reads a cat file with all that it includes, and reports any error in it. */
export function loadCat(path: string, { include = [], variants = [], like }: CatOptions = {}): CatSource {
  for (const folder of include) {
    if (!attempt("read", folder, () => statSync(folder)).isDirectory())
      throw new InputError("-I needs a folder, and this is a file", { file: folder });
  }
  const texts = new Map<string, CatText>();
  const read = (file: string): CatText =>
    cached(texts, file, () => ({ file: displayName(file), text: readText(file) }));
  const source = gatherSource(read(normalize(path)), {
    variants,
    fences: like?.fences.map(({ name }) => name) ?? [],
    accesses: like?.accesses.map(({ name }) => name) ?? [],
    find(name, includer) {
      const places = isAbsolute(name) ? [name] : [dirname(includer), ...include].map((folder) => join(folder, name));
      const found = places.find(exists);
      return found === undefined ? undefined : read(found);
    },
  });
  requireTested(variants, [source]);
  elaborate(source);
  return source;
}

/** The model with the cat file that its `cat` key names, if it has one. `path` is that of the model file. */
export function withAxioms(model: Model, path: string, options: CatOptions = {}): Model {
  if (model.cat === undefined) return model;
  const file = isAbsolute(model.cat) ? model.cat : join(dirname(path), model.cat);
  if (!exists(file))
    throw new InputError(`cannot find ${file}, which its key "cat" names`, { file: displayName(path) });
  return { ...model, axioms: { ...loadCat(file, { ...options, like: model }), name: model.name } };
}
