import { elaborate } from "../../src/cat/model.ts";
import { gatherSource } from "../../src/cat/source.ts";
import { catAxioms } from "../../src/check/cat/axioms.ts";
import { outcomesOf } from "../../src/check/outcomes.ts";
import { readLitmus } from "../../src/litmus/read.ts";

/** `files` holds the texts that may be included. */
export function read(text, { files = {}, ...options } = {}) {
  const find = (file) => (Object.hasOwn(files, file) ? { file, text: files[file] } : undefined);
  return elaborate(gatherSource({ file: "m.cat", text }, { find, ...options }));
}

export function outcomesUnder(text, litmus, options) {
  const test = typeof litmus === "string" ? readLitmus(litmus) : litmus;
  return outcomesOf(test, { model: catAxioms(read(text, options)) });
}
