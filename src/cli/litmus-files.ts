import { readdirSync, realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, isAbsolute, join } from "node:path";
import { InputError, type Location } from "../text/errors.ts";
import { attempt, MEBIBYTE, readText } from "./files.ts";

const LARGEST_INDEX = 64 * MEBIBYTE;
const LITMUS = /\.litmus$/i;

function statOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    // Reading the file will give the cause.
    return undefined;
  }
}

/**
 * The tests that arguments name, in order. A folder stands for the `.litmus` files under it, and a file whose name
 * starts with `@` for the paths that it lists. What cannot be expanded gives an error in its place.
 */
export function findLitmusFiles(paths: readonly string[]): (string | InputError)[] {
  const found: (string | InputError)[] = [];
  const expanded = new Set<string>();
  const isNew = (path: string): boolean => {
    const real = attempt("read", path, () => realpathSync(path));
    return !expanded.has(real) && Boolean(expanded.add(real));
  };

  const expandFolder = (folder: string): void => {
    if (!isNew(folder)) return;
    const entries = attempt("read", folder, () => readdirSync(folder, { withFileTypes: true }));
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (entry.name.startsWith(".")) continue;
      const path = join(folder, entry.name);
      if (entry.isDirectory() || (entry.isSymbolicLink() && statOf(path)?.isDirectory()))
        guarded(() => expandFolder(path));
      else if (LITMUS.test(entry.name)) found.push(path);
    }
  };

  const expandIndex = (index: string): void => {
    if (!isNew(index)) return;
    for (const [number, line] of readText(index, LARGEST_INDEX).split("\n").entries()) {
      const entry = line.trim();
      if (entry === "" || entry.startsWith("#")) continue;
      guarded(() => expand(isAbsolute(entry) ? entry : join(dirname(index), entry), { file: index, line: number + 1 }));
    }
  };

  const expand = (path: string, listedAt?: Location): void => {
    if (listedAt && !statOf(path)) throw new InputError(`cannot find ${path}`, listedAt);
    if (path !== "-" && !LITMUS.test(path) && statOf(path)?.isDirectory()) expandFolder(path);
    else if (basename(path).startsWith("@")) expandIndex(path);
    else found.push(path);
  };

  const guarded = (work: () => void): void => {
    try {
      work();
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      found.push(error);
    }
  };

  for (const path of paths) {
    const before = found.length;
    expanded.clear();
    guarded(() => expand(path));
    if (found.length === before) found.push(new InputError("there are no .litmus files in it", { file: path }));
  }
  return found;
}
