import { readdirSync, readFileSync } from "node:fs";
import { dirname, join, sep } from "node:path";
import { expect, test } from "vitest";
import { DIALECTS } from "../src/processors/dialects.ts";
import { PROCESSORS } from "../src/processors/index.ts";
import { ROOT } from "./support/run.ts";

const TABLES = ["text", "most", "cat", "model"];
const BASE = [...TABLES, "isa", "processors"];
const JUDGE = [...BASE, "litmus", "check"];

/** What each folder of src/ may import. docs/architecture.md draws the same. */
const MAY_IMPORT = {
  text: [],
  most: ["text"],
  model: ["text", "most", "cat"],
  isa: TABLES,
  processors: [...TABLES, "isa"],
  synth: BASE,
  checker: BASE,
  place: [...BASE, "synth", "checker"],
  emit: [...BASE, "synth", "checker", "place"],
  asm: [...BASE, "synth", "checker", "place"],
  calibrate: [...BASE, "synth", "emit"],
  fabric: [...BASE, "synth", "emit"],
  litmus: BASE,
  cat: ["text"],
  check: JUDGE,
  translate: [...JUDGE, "synth"],
  prove: [...JUDGE, "synth"],
  verify: [...JUDGE, "synth", "translate", "prove", "checker"],
  derive: [...JUDGE, "synth", "translate", "verify", "checker"],
  compare: [...JUDGE, "translate", "verify"],
  history: ["text"],
  gallery: [...BASE, "synth", "emit", "verify", "compare"],
};

const everySource = readdirSync(join(ROOT, "src"), { recursive: true })
  .filter((file) => /\.tsx?$/.test(file) && file.includes(sep))
  .map((file) => {
    const text = readFileSync(join(ROOT, "src", file), "utf8");
    const specifiers = [...text.matchAll(/(?:from |import\(?\s*)"([^"]+)"/g)].map(([, specifier]) => specifier);
    const local = specifiers.filter((specifier) => specifier.startsWith(".")).map((path) => join(dirname(file), path));
    return { file, folder: file.split(sep)[0], text, specifiers, local };
  });

const sources = everySource.filter(({ folder }) => folder !== "cli");

test("imports run one way", () => {
  const strays = sources.flatMap(({ file, folder, local }) =>
    local
      .filter((path) => ![folder, ...(MAY_IMPORT[folder] ?? [])].includes(path.split(sep)[0]))
      .map((path) => `${file} imports ${path}`),
  );
  expect(sources.length).toBeGreaterThan(0);
  expect(strays).toEqual([]);
});

test("only cli/ touches Node.js", () => {
  const touches = ({ text, specifiers }) =>
    specifiers.some((name) => name.startsWith("node:")) || /\b(process|Buffer)\.\w/.test(text);
  expect(sources.filter(touches).map(({ file }) => file)).toEqual([]);
});

test("no model's name appears in the code of most/, synth/ or emit/", () => {
  const names = readdirSync(join(ROOT, "most"))
    .filter((file) => file.endsWith(".yaml"))
    .map((file) => `"${file.replace(".yaml", "")}"`);
  const generic = sources.filter(({ folder }) => ["most", "synth", "emit", "place"].includes(folder));
  expect(generic.filter(({ text }) => names.some((name) => text.includes(name))).map(({ file }) => file)).toEqual([]);
});

const folders = readdirSync(join(ROOT, "src/processors"), { withFileTypes: true })
  .filter((entry) => entry.isDirectory())
  .map(({ name }) => join("processors", name) + sep);
// The history models are a catalogue of their own, in which x86 is a name for TSO.
const outsiders = everySource.filter(
  ({ file, folder }) => folder !== "history" && !folders.some((own) => file.startsWith(own)),
);

test("only the list of processors reaches into their folders", () => {
  const reaching = outsiders.filter(({ local }) =>
    local.some((path) => folders.some((folder) => path.startsWith(folder))),
  );
  expect(reaching.map(({ file }) => file)).toEqual([join("processors", "index.ts")]);
});

test("no code outside a processor's folder holds its name, or that of its models or dialects, as a value", () => {
  const names = [...PROCESSORS.flatMap(({ name, models }) => [name, ...models]), ...Object.keys(DIALECTS)].join("|");
  const asValue = new RegExp(`["'\`](${names})["'\`]|[{,]\\s*(${names}):|\\w\\.(${names})\\b(?![.-]\\w)`);
  // Comments and types decide nothing, and the gallery's editor links to an example.
  const codeOf = (text) => text.replace(/\/\*[\s\S]*?\*\/|^\s*\/\/.*|^export type [^;]*;|toPair\([^)]*\)/gm, "");
  expect(codeOf('if (dialect === "PPC") {}')).toMatch(asValue);
  expect(outsiders.filter(({ text }) => asValue.test(codeOf(text))).map(({ file }) => file)).toEqual([]);
});
