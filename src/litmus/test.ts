import type { DialectName } from "../isa/dialect.ts";
import type { Instruction, Register, Size } from "../isa/instruction.ts";
import type { Location } from "../text/errors.ts";

/** A number, or the address of the variable of that name. */
export type Value = bigint | string;

interface ThreadRegister {
  readonly thread: number;
  readonly register: Register;
}

/** A variable, by name, or a register. */
export type Place = string | ThreadRegister;

/** A place with no declaration starts at 0 and has the type `int`. */
export interface Declaration {
  readonly place: Place;
  /** A key of `INTEGER_TYPES`, with `*` after it for a pointer. */
  readonly type?: string;
  readonly value: Value;
}

export type Proposition =
  | { readonly kind: "equals"; readonly place: Place; readonly value: Value }
  | { readonly kind: "same"; readonly place: Place; readonly other: Place }
  | { readonly kind: "not"; readonly term: Proposition }
  // With no terms, `and` is true and `or` is false.
  | { readonly kind: "and" | "or"; readonly terms: readonly Proposition[] }
  | { readonly kind: "implies"; readonly terms: readonly [Proposition, Proposition] };

export type Quantifier = "exists" | "~exists" | "forall";

export interface LitmusTest {
  readonly dialect: DialectName;
  readonly name: string;
  readonly description?: string;
  /** @internal */
  readonly initial: readonly Declaration[];
  /** @internal */
  readonly threads: readonly (readonly Instruction[])[];
  /** @internal Places that final states show, besides those of the condition. */
  readonly locations?: readonly Place[];
  /** @internal Executions that end otherwise are not counted. */
  readonly filter?: Proposition;
  /** @internal */
  readonly quantifier: Quantifier;
  /** @internal */
  readonly condition: Proposition;
  /** @internal For messages: where a test was read from, with the line of each instruction of each thread. */
  readonly source?: { readonly file?: string | undefined; readonly lines: readonly (readonly number[])[] };
}

export interface IntegerType {
  readonly size: Size;
  readonly signed: boolean;
}

export const INTEGER_TYPES: ReadonlyMap<string, IntegerType> = new Map(
  ([1, 2, 4, 8] as const).flatMap((size, index): [string, IntegerType][] => [
    [["char", "short", "int", "long"][index], { size, signed: true }],
    [`int${size * 8}_t`, { size, signed: true }],
    [`uint${size * 8}_t`, { size, signed: false }],
  ]),
);

/** Equal for equal places, and for no others. */
export function placeKey(place: Place): string | number {
  return typeof place === "string" ? place : place.thread * 2 ** 20 + place.register;
}

/** The same proposition about other places. `rename` sees them in the order in which they are written. */
export function mapPlaces(proposition: Proposition, rename: (place: Place) => Place): Proposition {
  switch (proposition.kind) {
    case "equals":
      return { kind: "equals", place: rename(proposition.place), value: proposition.value };
    case "same":
      return { kind: "same", place: rename(proposition.place), other: rename(proposition.other) };
    case "not":
      return { kind: "not", term: mapPlaces(proposition.term, rename) };
    default:
      return { kind: proposition.kind, terms: proposition.terms.map((term) => mapPlaces(term, rename)) } as Proposition;
  }
}

export function placesOf(proposition: Proposition | undefined): Place[] {
  const places: Place[] = [];
  if (proposition) mapPlaces(proposition, (place) => places[places.push(place) - 1]);
  return places;
}

/** Where an instruction stands, as far as that is known. */
export function locate(test: LitmusTest, thread: number, index: number): Location {
  return { file: test.source?.file, line: test.source?.lines[thread][index] };
}
