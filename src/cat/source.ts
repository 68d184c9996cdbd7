/** A model's text with that of all it includes, as plain data that can be sent to another thread. */
import shipped from "cat:.";
import { InputError, LimitError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import { LIBRARY } from "./library.ts";
import { parseCat } from "./parse.ts";
import type { Block, CatFile } from "./syntax.ts";
import { tokenise } from "./tokens.ts";

const MOST_FILES = 200;

/** The files in most/, without their ending. Some are only there to be included. */
export const SHIPPED_NAMES: readonly string[] = Object.keys(shipped);

export interface CatText {
  /** As messages show it. Two texts with one `file` are the same. */
  readonly file: string;
  readonly text: string;
}

export interface CatSource {
  readonly name: string;
  /** The model comes first. `includes` gives, for each name that a file includes, the index of the file found. */
  readonly files: readonly (CatText & { readonly includes: Readonly<Record<string, number>> })[];
  readonly variants: readonly string[];
  /** A model file's fences and accesses. Each name, in upper case, is a set of events. */
  readonly fences: readonly string[];
  readonly accesses: readonly string[];
}

export interface SourceOptions extends Partial<Omit<CatSource, "files">> {
  /** Finds an included file. Where it finds none, our library and the shipped models are searched. */
  readonly find?: (name: string, includer: string) => CatText | undefined;
}

const parsedTexts = new WeakMap<CatText, CatFile>();

export function parsed(text: CatText): CatFile {
  const file = parsedTexts.get(text) ?? parseCat(text.text, text.file);
  parsedTexts.set(text, file);
  return file;
}

/** The text of most/NAME.cat. */
export function shippedText(name: string): CatText | undefined {
  return Object.hasOwn(shipped, name) ? { file: `most/${name}.cat`, text: shipped[name] } : undefined;
}

function builtIn(name: string): CatText | undefined {
  if (Object.hasOwn(LIBRARY, name)) return { file: `(built-in) ${name}`, text: LIBRARY[name] };
  return name.endsWith(".cat") ? shippedText(name.slice(0, -".cat".length)) : undefined;
}

/**
 * herd's cross.cat lists every coherence order, in cat. Ours means the same and leaves the listing to the search,
 * which keeps a model first-order. So ours replaces a file with exactly its words, known here by their FNV-1a hash.
 */
function isStockCross({ file, text }: CatText): boolean {
  const words = tokenise(text, file).map((token) => token.text);
  let hash = 0xcbf29ce484222325n;
  for (const sign of words.join(" ")) hash = BigInt.asUintN(64, (hash ^ BigInt(sign.charCodeAt(0))) * 0x100000001b3n);
  return hash === 0x648ca06ce0c48284n;
}

function* includedNames(block: Block): Generator<string> {
  for (const statement of block) {
    if (statement.kind === "include") yield statement.name;
    if (statement.kind === "if") yield* includedNames([...statement.yes, ...statement.no]);
    if (statement.kind === "match") yield* includedNames(statement.clauses.flatMap(({ body }) => body));
    if (statement.kind === "procedure" || statement.kind === "forall") yield* includedNames(statement.body);
  }
}

/** Reads a model and its includes. One that is missing is an error only if the model comes to need it. */
export function gatherSource(main: CatText, options: SourceOptions = {}): CatSource {
  const files = [{ ...main, includes: Object.create(null) as Record<string, number> }];
  // What our own files include is ours too.
  const ours = new Set<string>();
  for (const includer of files) {
    for (const name of includedNames(parsed(includer).body)) {
      const given = ours.has(includer.file) ? undefined : options.find?.(name, includer.file);
      const found = !given || (name === "cross.cat" && isStockCross(given)) ? builtIn(name) : given;
      if (!found) continue;
      if (found !== given) ours.add(found.file);
      const known = files.findIndex(({ file }) => file === found.file);
      includer.includes[name] = known >= 0 ? known : files.push({ ...found, includes: Object.create(null) }) - 1;
      if (files.length > MOST_FILES)
        throw new LimitError(`more included files than the limit of ${MOST_FILES}`, { file: includer.file });
    }
  }
  const { name = main.file.replace(/^.*[\\/]|\.cat$/gi, ""), variants = [], fences = [], accesses = [] } = options;
  return { name, files, variants, fences, accesses };
}

/** A variant that no file tests would change nothing, so it is taken for a slip. */
export function requireTested(variants: readonly string[], sources: readonly { files: readonly CatText[] }[]): void {
  if (variants.length === 0) return;
  const tested = sources.flatMap(({ files }) =>
    files.flatMap(({ text, file }) => {
      const tokens = tokenise(text, file);
      const isTest = (index: number): boolean =>
        index > 0 && tokens[index - 1].kind === "sign" && tokens[index - 1].text !== "include";
      return tokens
        .filter(({ kind }, index) => kind === "string" && isTest(index))
        .map((token) => token.text.toLowerCase());
    }),
  );
  const stray = variants.find((name) => !tested.includes(name.toLowerCase()));
  if (stray !== undefined) throw new InputError(unknownName("variant", stray, [...new Set(tested)]));
}
