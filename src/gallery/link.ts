import * as v from "valibot";
import { FORMATS } from "../emit/emit.ts";
import { profileNames } from "../synth/costs.ts";
import type { ShimOptions } from "../synth/options.ts";
import { POLICIES } from "../synth/shim.ts";
import { fields, word } from "../text/document.ts";
import { InputError } from "../text/errors.ts";
import { GROUPS } from "./shelf.ts";

export const VIEWS = ["matrix", "pair", "compare", "order", "editor"] as const;
export type View = (typeof VIEWS)[number];

/** It stands last, so that a link that was cut short is not read as another model or stream. */
const VERSION = ["v", "1"] as const;

const MOST_ITEMS = 1000;

/** Items stand between spaces, so a space or a percent sign within one is escaped. */
const ESCAPES = [
  ["%", "%25"],
  [" ", "%20"],
] as const;

function listOf<Item>(item: v.GenericSchema<string, Item>): v.GenericSchema<string, Item[]> {
  const restore = (text: string): string =>
    ESCAPES.reduceRight((all, [mark, code]) => all.replaceAll(code, mark), text);
  return v.pipe(
    v.string(),
    v.transform((text) => text.split(" ").filter(Boolean).map(restore)),
    v.array(item),
    v.maxLength(MOST_ITEMS, `a list is longer than the limit of ${MOST_ITEMS} items`),
  );
}

const flag = v.pipe(
  word("switch value", ["true", "false"]),
  v.transform((text) => text === "true"),
);
const count = v.pipe(v.string(), v.digits("the step must be a whole number"), v.transform(Number));

const schema = fields({
  view: word("view", VIEWS),
  up: v.optional(v.string(), "sc"),
  down: v.optional(v.string(), "tso"),
  policy: v.optional(word("policy", POLICIES), "optimal"),
  level: v.optional(v.string()),
  costs: v.optional(word("cost profile", profileNames()), "default"),
  fencesOnly: v.optional(flag, "false"),
  keepFences: v.optional(flag, "false"),
  dependencies: v.optional(flag, "true"),
  stream: v.optional(listOf(v.string()), "ld st st ld ld st flush"),
  step: v.optional(count, "0"),
  format: v.optional(word("format", FORMATS), "ts"),
  a: v.optional(v.string(), "power:lwsync"),
  b: v.optional(v.string(), "tso:ppo"),
  groups: v.optional(listOf(word("group", GROUPS))),
  model: v.optional(v.string()),
});

/** All that the page shows. Settings outlast a change of view. */
export type Link = Readonly<v.InferOutput<typeof schema>>;

export const HOME: Link = v.parse(schema, { view: "matrix" });

/** What a view is about is spelt out even where it is the default. */
const SUBJECTS: Partial<Record<View, readonly string[]>> = { pair: ["up", "down"], compare: ["a", "b"] };

function textOf(value: Link[keyof Link]): string | undefined {
  if (!Array.isArray(value)) return value?.toString();
  return value.map((item) => ESCAPES.reduce((all, [mark, code]) => all.replaceAll(mark, code), item)).join(" ");
}

export function writeLink(link: Link): string {
  const query = new URLSearchParams();
  for (const key of Object.keys(schema.entries) as (keyof Link)[]) {
    const text = textOf(link[key]);
    if (key === "view" || text === undefined) continue;
    if (text !== textOf(HOME[key]) || SUBJECTS[link.view]?.includes(key)) query.set(key, text);
  }
  query.set(...VERSION);
  return `#${link.view}?${query}`;
}

export function readLink(hash: string): Link {
  const [view, ...rest] = hash.replace(/^#/, "").split("?");
  const query = new URLSearchParams(rest.join("?"));
  const version = query.get(VERSION[0]);
  if (!version && (query.has("model") || query.has("stream"))) {
    throw new InputError(`it was cut short: a whole link ends in ${VERSION.join("=")}`);
  }
  if (version && version !== VERSION[1]) throw new InputError("it was made by another release of the gallery");
  query.delete(VERSION[0]);
  const result = v.safeParse(schema, { ...Object.fromEntries(query), view: view || HOME.view });
  if (!result.success) throw new InputError(result.issues[0].message);
  return result.output;
}

/** The way to another pair, whose models need not have the stream's operations or the feature level. */
export function toPair(up: string, down: string): Partial<Link> {
  return { view: "pair", up, down, level: undefined, stream: HOME.stream, step: 0 };
}

export function optionsOf({ policy, level, costs, fencesOnly, keepFences, dependencies }: Link): ShimOptions {
  return { policy, level, costs, fencesOnly, keepFences, dependencies };
}
