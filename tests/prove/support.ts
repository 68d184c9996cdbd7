import { gatherSource, shippedText } from "../../src/cat/source.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { describePath } from "../../src/prove/path.ts";
import { prove } from "../../src/prove/prove.ts";
import { buildShim } from "../../src/synth/synthesise.ts";
import { asTransducer } from "../../src/verify/mapping/choices.ts";
import { mappingOf } from "../verify/support.ts";

export const ATOMIC_STORES = ["sc", "tso", "pso", "x86", "aarch64", "riscv", "riscv-ztso"];

export function proveShim(upstream, downstream, options = {}) {
  const models = [getModel(upstream), getModel(downstream)];
  return prove(buildShim(...models, options), ...models);
}

export function proveMapping(mapping) {
  return prove(asTransducer(mapping), mapping.upstream, mapping.downstream);
}

/** `proved`, or the shortest thread on which the proof fails, or why it does not apply. */
export function summary(proof) {
  return proof.kind === "failed" ? describePath(proof.paths[0]) : (proof.reason ?? proof.kind);
}

/** `operations` are as in a mapping file. */
export function attempt(upstream, downstream, operations) {
  return summary(proveMapping(mappingOf(upstream, downstream, operations)));
}

/** A catalogue model with other axioms. `edit` gets the text of each of its cat files. */
export function edited(name, edit) {
  const model = getModel(name);
  const own = (file) => {
    const found = shippedText(file.replace(/\.cat$/, ""));
    return found && { file, text: edit(found.text, file) };
  };
  const fences = model.fences.map((fence) => fence.name);
  return { ...model, axioms: gatherSource(own(`${name}.cat`), { find: own, fences }) };
}

/** The same with one piece of text replaced. */
export function replaced(name, old, replacement) {
  const model = edited(name, (text) => text.replace(old, replacement));
  const isChanged = ({ file, text }) => text !== (shippedText(file.replace(/\.cat$/, ""))?.text ?? text);
  if (!model.axioms.files.some(isChanged)) throw new Error(`${name}.cat does not have ${old}`);
  return model;
}
