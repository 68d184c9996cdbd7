import { InputError, type Location } from "../text/errors.ts";
import { quote, unknownName } from "../text/suggest.ts";
import type { HistoryOperation } from "./history.ts";

export const NAME = String.raw`[\p{L}\p{N}_]+(?:\[\d+\])?`;
const NUMBER = String.raw`[-+]?(?:0x[\da-f]+|\d+)`;
export const VALUE = String.raw`(?:${NUMBER}|[\p{L}_][\p{L}\p{N}_]*|⊥)`;
/** How textbooks write the value of a location that nobody has written. */
export const NIL = "nil";
const MOMENT = String.raw`(\d{1,15}(?:\.\d+)?)`;
const ARROW = String.raw`\s*(?:->|→|=>|[=:,/])\s*`;

const HEAD = /([\p{L}_][\p{L}\p{N}_]*)((?:\.\w+)*)(?:\s*\(([^()]*)\))?/uy;
// After a space only a number is a value, so that the next operation is never taken for one.
const VALUES = new RegExp(String.raw`(?:\s*(?:->|→|[=:])\s*|\s+(?=[-+]?\d))?(${VALUE})(?![\p{L}\p{N}_]*[(.])`, "uy");
const SECOND_VALUE = new RegExp(String.raw`${ARROW}(${VALUE})(?![\p{L}\p{N}_]*[(.])`, "uy");
const TIME = new RegExp(
  String.raw`\s*(?:@?\s*\[\s*${MOMENT}\s*(?:-|\.\.|,)\s*${MOMENT}\s*\]|@\s*${MOMENT}(?:(?:-|\.\.)${MOMENT})?)`,
  "y",
);

const SPELLINGS = {
  r: ["read", "rd", "ld", "load"],
  w: ["write", "wr", "st", "store"],
  rmw: ["swap", "xchg", "cas"],
  acq: ["acquire", "lock", "l"],
  rel: ["release", "unlock", "u"],
  fence: ["mf", "mfence", "mb", "membar"],
  sync: ["s"],
  stbar: [],
  bar: ["barrier"],
  branch: ["ctrl"],
  dep: ["addr", "data"],
} as const;
type Verb = keyof typeof SPELLINGS;

const VERBS = new Map(
  Object.entries(SPELLINGS).flatMap(([verb, others]) => [verb, ...others].map((word) => [word, verb as Verb] as const)),
);
const LABELS: Readonly<Partial<Record<Verb, readonly string[]>>> = {
  r: ["acq", "sync"],
  w: ["rel", "sync"],
  rmw: ["acq", "rel", "sync"],
  fence: ["ll", "ls", "sl", "ss"],
};
const LABEL_SPELLINGS = new Map([
  ["acquire", "acq"],
  ["release", "rel"],
  ["acqrel", "sync"],
  ["acq_rel", "sync"],
  ["acq.rel", "sync"],
  ["loadload", "ll"],
  ["loadstore", "ls"],
  ["storeload", "sl"],
  ["storestore", "ss"],
]);
const EXAMPLES: Readonly<Partial<Record<Verb, string>>> = {
  r: "r(x)1",
  w: "w(x)1",
  rmw: "rmw(x)0->1",
  acq: "acq(l)",
  rel: "rel(l)",
  fence: "fence",
  stbar: "stbar",
};

/** One word of a processor's list, in its usual spelling. */
export interface Token {
  readonly verb: Verb;
  readonly label: string;
  readonly name: string;
  readonly values: readonly string[];
  readonly time: HistoryOperation["time"];
  readonly place: Location;
}

/** One spelling for each number, so that equal values are equal strings. */
export function plainValue(text: string): string {
  if (text === "⊥") return NIL;
  if (!/^[-+\d]/.test(text)) return text;
  const size = BigInt(text.replace(/^[-+]/, ""));
  return String(text.startsWith("-") ? -size : size);
}

export function isWhole(pattern: string, text: string): boolean {
  return new RegExp(`^${pattern}$`, "u").test(text);
}

function wellFormed({ verb, name, values }: Pick<Token, "verb" | "name" | "values">): boolean {
  const wanted = verb === "rmw" ? 2 : Number(verb === "r" || verb === "w");
  if (values.length !== wanted || !values.every((value) => isWhole(VALUE, value))) return false;
  if (verb === "fence" || verb === "stbar") return name === "";
  return isWhole(NAME, name) || (name === "" && !(verb in EXAMPLES));
}

/** Papers put the processor under each operation, as in w1(x)1, w_p(x)1 or w₁(x)1. */
function verbOf(word: string, processor: string): Verb | undefined {
  const name = processor.normalize("NFKC").toLowerCase();
  const subscripts = [name, ...(/\d+$/.exec(name) ?? [])].flatMap((text) => [`_${text}`, text]);
  const plain = word.normalize("NFKC");
  const stems = subscripts.filter((text) => plain.endsWith(text)).map((text) => plain.slice(0, -text.length));
  return [word, ...stems].map((stem) => VERBS.get(stem)).find(Boolean);
}

/** The words of one processor's list. `start` is where `original` stands in its file. */
export function* tokensOf(original: string, processor: string, start: Location): Generator<Token> {
  const text = original.toLowerCase();
  let at = 0;
  const take = (pattern: RegExp): RegExpExecArray | null => {
    pattern.lastIndex = at;
    const found = pattern.exec(text);
    if (found) at = pattern.lastIndex;
    return found;
  };
  for (take(/[\s,;]*/y); at < text.length; take(/[\s,;]*/y)) {
    const place = { ...start, column: (start.column ?? 1) + at };
    const word = quote(original.slice(at, at + 80).split(/\s/)[0]);
    const head = take(HEAD);
    if (!head) throw new InputError(`expected an operation such as w(x)1, found ${word}`, place);
    const verb = verbOf(head[1], processor);
    if (!verb) {
      const hint =
        text[at] === ":"
          ? `put ";" or a new line before ${word}`
          : unknownName("operation", head[1], Object.keys(SPELLINGS));
      throw new InputError(hint, place);
    }
    const label = LABEL_SPELLINGS.get(head[2].slice(1)) ?? head[2].slice(1);
    const labels = LABELS[verb] ?? [];
    if (label && !labels.includes(label)) {
      throw new InputError(
        `${verb} takes ${labels.map((known) => `.${known}`).join(" or ") || "no label"}, not ${quote(head[2])}`,
        place,
      );
    }
    const [name, ...values] = (head[3] ?? "").split(/->|[→=,]/).map((part) => part.trim());
    if (values.length === 0 && head[3] !== undefined && ["r", "w", "rmw"].includes(verb)) {
      values.push(take(VALUES)?.[1] ?? "");
      if (verb === "rmw") values.push(take(SECOND_VALUE)?.[1] ?? "");
    }
    const [issued, finished = issued] = (take(TIME) ?? []).slice(1).filter(Boolean).map(Number);
    if (!wellFormed({ verb, name, values }) || !/^[\s,;]?$/.test(text.charAt(at))) {
      const form = EXAMPLES[verb] ?? `${verb} or ${verb}(x)`;
      throw new InputError(`cannot read ${word}; write it as ${form}, with any time after it as @1-2`, place);
    }
    if (finished < issued) throw new InputError(`${word} finishes before it is issued`, place);
    const time = issued === undefined ? undefined : { issued, finished };
    yield { verb, label, name, values: values.map(plainValue), time, place };
  }
}
