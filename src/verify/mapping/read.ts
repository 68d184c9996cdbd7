import * as v from "valibot";
import { name, prose } from "../../model/schema.ts";
import { fields, keyed, oneOrMore, readDocument } from "../../text/document.ts";
import type { Locate } from "../../text/errors.ts";
import type { MappingDocument } from "./mapping.ts";

const MAX_SEQUENCE = 8;
const EXPECTED = "expected operations with `;` between them, such as `dmb.ishld; ld`";

const sequence = v.pipe(
  oneOrMore(v.pipe(v.string(EXPECTED), v.regex(/\D|^$/, EXPECTED))),
  v.transform((parts) => parts.flatMap((part) => part.split(/[;\n]/)).filter((part) => part.trim() !== "")),
  v.check((parts) => parts.length <= MAX_SEQUENCE, `a sequence is longer than the limit of ${MAX_SEQUENCE} operations`),
);

const model = v.pipe(v.string("expected a model's name or file"), v.trim());

const schema = fields({
  format: v.string(),
  name,
  title: v.optional(prose),
  source: v.optional(prose),
  upstream: model,
  downstream: model,
  unsound: v.optional(prose),
  operations: keyed(v.nullable(sequence), "expected lines of `guest operation: host sequence`"),
});

/** Reads the text of a mapping file. Its names are checked once its models are known. */
export function readMapping(text: string, file: string): { value: MappingDocument; locate: Locate } {
  return readDocument(text, file, { format: "armor-mapping/1", schema });
}
