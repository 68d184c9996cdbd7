import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";

/** The lists hold `all`, function names and address ranges such as `0x1000-0x2000`, whose end is left out. */
export interface ExemptionOptions {
  /** Order loads from read-only data like any other. */
  readonly orderReadOnly?: boolean | undefined;
  /** Where no other thread touches what is reached through the stack or frame pointer. */
  readonly privateStack?: readonly string[] | undefined;
  /** Where plain accesses race with no other thread's. */
  readonly raceFree?: readonly string[] | undefined;
}

/** A part of a program. */
export interface Scope {
  readonly isEmpty: boolean;
  has(name: string, address?: number): boolean;
}

export interface Exemptions {
  readonly privateStack: Scope;
  readonly raceFree: Scope;
  /** Loads from read-only data need no ordering. */
  readonly readOnly: boolean;
  /** Of the two scopes. */
  readonly assumptions: readonly string[];
}

export const READ_ONLY_ASSUMPTION =
  "Read-only sections, constant pools and the global offset table are not written while the code runs.";

const RANGE = /^0x([\da-f]+)-0x([\da-f]+)$/i;

/** A compiler moves a function's rare paths into a part of their own. */
export function wholeFunction(name: string): string {
  return name.replace(/\.cold(?:\.\d+)?$/, "");
}

function scopeOf(places: readonly string[], functions: ReadonlySet<string>, code?: readonly [number, number]): Scope {
  const ranges: [number, number][] = [];
  for (const place of places) {
    const [, from, to] = RANGE.exec(place)?.map((digits) => Number.parseInt(digits, 16)) ?? [];
    if (from === undefined) {
      if (place === "all" || functions.has(place)) continue;
      throw new InputError(unknownName("function", place, [...functions], "give a function of this file, or all"));
    }
    if (!code) throw new InputError(`assembly has no addresses yet, so ${place} means nothing; name a function`);
    if (Math.max(from, code[0]) >= Math.min(to, code[1])) throw new InputError(`there is no code in ${place}`);
    ranges.push([from, to]);
  }
  const names = new Set(places.map(wholeFunction));
  return {
    isEmpty: places.length === 0,
    has: (name, address = -1) =>
      names.has("all") || names.has(name) || ranges.some(([from, to]) => from <= address && address < to),
  };
}

/** `code` is the range of addresses, where the program has any. `has` takes the names of whole functions. */
export function exemptionsOf(
  { privateStack = [], raceFree = [], orderReadOnly }: ExemptionOptions,
  functions: ReadonlySet<string>,
  code?: readonly [number, number],
): Exemptions {
  const assume = (places: readonly string[], claim: string): string[] =>
    places.length === 0 ? [] : [`In ${places.includes("all") ? "all code" : places.join(", ")}, ${claim}.`];
  return {
    privateStack: scopeOf(privateStack, functions, code),
    raceFree: scopeOf(raceFree, functions, code),
    readOnly: !orderReadOnly,
    assumptions: [
      ...assume(privateStack, "no other thread touches what is reached through the stack or frame pointer"),
      ...assume(raceFree, "plain accesses are free of data races"),
    ],
  };
}
