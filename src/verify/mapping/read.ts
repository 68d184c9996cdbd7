import * as v from "valibot";
import { name, prose } from "../../model/schema.ts";
import { fields, keyed, oneOrMore, readDocument } from "../../text/document.ts";
import type { Locate } from "../../text/errors.ts";
import type { MappingDocument, Scheme } from "./choices.ts";

const MAX_CHOICES = 8;
const EXPECTED = "expected operations with `;` between them, such as `dmb.ishld; ld`";

const sequence = v.nullable(oneOrMore(v.pipe(v.string(EXPECTED), v.regex(/\D|^$/, EXPECTED))));

const isKeyed = (input: unknown): input is object =>
  typeof input === "object" && input !== null && !Array.isArray(input);

const scheme: v.GenericSchema<unknown, Scheme> = v.lazy((input) => {
  if (!isKeyed(input)) return sequence;
  return "succeeds" in input || "fails" in input ? paths : choices;
});

const paths = fields({ succeeds: scheme, fails: scheme });

const choices = fields({
  any: v.pipe(
    v.array(scheme, '`any` takes a list of sequences, such as ["ldapr", "ldr; dmb ishld"]'),
    v.nonEmpty("`any` needs at least one sequence"),
    v.maxLength(MAX_CHOICES, `more sequences than the limit of ${MAX_CHOICES}`),
  ),
});

const model = v.pipe(v.string("expected a model's name or file"), v.trim());

const schema = fields({
  format: v.string(),
  name,
  title: v.optional(prose),
  source: v.optional(prose),
  upstream: model,
  downstream: model,
  unsound: v.optional(prose),
  operations: keyed(scheme, "expected lines of `guest operation: host sequence`"),
});

/** Reads the text of a mapping file. Its names are checked once its models are known. */
export function readMapping(text: string, file: string): { value: MappingDocument; locate: Locate } {
  return readDocument(text, file, { format: "armor-mapping/1", schema });
}
