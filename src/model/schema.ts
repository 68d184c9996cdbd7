import * as v from "valibot";
import { fields, oneOrMore, word } from "../text/document.ts";

const MAX_NAME_LENGTH = 64;
const MAX_ITEMS = { kinds: 24, accesses: 48, fences: 32, dependencies: 16 };

const text = v.pipe(v.string("expected text here"), v.trim());
export const name = v.pipe(
  text,
  v.nonEmpty("a name cannot be empty"),
  v.maxLength(MAX_NAME_LENGTH, `a name is longer than the limit of ${MAX_NAME_LENGTH} characters`),
  v.regex(/^[^\p{Cc}\p{Zl}\p{Zp}]*$/u, "a name cannot hold line breaks or control characters"),
);
/** Prose is shown on one line, on terminals too. */
export const prose = v.pipe(
  v.nullable(text, ""),
  v.transform((value) => value.replace(/[\s\p{Cc}]+/gu, " ")),
);
const kind = v.pipe(name, v.toLowerCase(), v.regex(/^[^\s/:|#]+$/, "a kind cannot hold a space or any of / : | #"));
const grid = v.string("a table is a grid of text: write `|` after the key, and the rows below it");
const instruction = { asm: v.optional(prose), only: v.optional(word("side", ["upstream", "downstream"])) };

function listOf<Item>(
  what: keyof typeof MAX_ITEMS,
  item: v.GenericSchema<unknown, Item>,
): v.NullishSchema<v.GenericSchema<unknown, Item[]>, undefined> {
  return v.nullish(
    v.pipe(
      v.array(item, `${what} is a list: start each entry with \`- name:\``),
      v.maxLength(MAX_ITEMS[what], `more ${what} than the limit of ${MAX_ITEMS[what]}`),
    ),
  );
}

export const modelSchema = fields({
  format: v.string(),
  name,
  title: v.optional(prose),
  group: v.optional(name),
  aliases: v.nullish(oneOrMore(name)),
  source: v.optional(prose),
  cat: v.optional(text),
  stores: word("store atomicity", ["single-copy", "multi-copy", "non-atomic"]),
  levels: v.nullish(oneOrMore(name)),
  extensions: v.nullish(oneOrMore(v.pipe(name, v.regex(/^[^+,]*$/, "an extension's name cannot hold + or a comma")))),
  assumptions: v.nullish(oneOrMore(prose)),
  kinds: listOf("kinds", fields({ name: kind, is: oneOrMore(kind) })),
  accesses: listOf(
    "accesses",
    fields({
      name: v.pipe(name, v.toLowerCase()),
      read: v.optional(kind),
      write: v.optional(kind),
      failed: v.optional(kind),
      conditional: v.optional(v.boolean()),
      loop: v.optional(v.array(v.pipe(name, v.toLowerCase()), "expected a list of an exclusive load and its store")),
      level: v.optional(name),
      ...instruction,
    }),
  ),
  ppo: grid,
  fences: listOf(
    "fences",
    fields({
      name,
      table: grid,
      unless: v.optional(name),
      substitute: v.optional(fields({ name, note: prose })),
      ...instruction,
    }),
  ),
  dependencies: listOf("dependencies", fields({ name, table: grid })),
});

export type ModelDocument = v.InferOutput<typeof modelSchema>;
