import { gatherSource, shippedText } from "../../src/cat/source.ts";
import { derive } from "../../src/derive/derive.ts";
import { getModel } from "../../src/model/catalogue.ts";

/** The tables of a shipped cat file, after `edit` has changed its text. */
export function derivedFrom(name, edit = (text) => text) {
  const shipped = shippedText(name);
  const axioms = gatherSource({ ...shipped, text: edit(shipped.text) }, {});
  const like = getModel(name);
  return { axioms, like, derivation: derive({ ...like, axioms }, { name: "derived", aliases: [name] }) };
}

export const describe = ({ table, row, column, given, derived }) =>
  `${table}: ${row} -> ${column} is ${derived}, not ${given}`;
