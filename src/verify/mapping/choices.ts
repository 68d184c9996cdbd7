/** A translator's own scheme: for each upstream operation, the downstream sequences that it may become. */
import type { Model } from "../../model/model.ts";
import { PLAIN_SUFFIX } from "../../model/operations.ts";
import { LOAD, STORE } from "../../most/kinds.ts";
import type { Move, Transducer } from "../../synth/transducer.ts";
import { InputError } from "../../text/errors.ts";

/** What a file says of one operation. */
export type Scheme =
  | string
  | readonly string[]
  | null
  | { readonly any: readonly Scheme[] }
  | { readonly succeeds: Scheme; readonly fails: Scheme };

export interface MappingDocument {
  readonly name: string;
  readonly title?: string | undefined;
  readonly upstream: string;
  readonly downstream: string;
  /** A note of a known fault. An audit does not read it. */
  readonly unsound?: string | undefined;
  readonly operations: Readonly<Record<string, Scheme>>;
}

/** One sequence that an operation may become. */
export type Choice = Pick<Move, "emit" | "when">;

export interface Mapping extends Pick<MappingDocument, "name" | "title" | "unsound"> {
  readonly upstream: Model;
  readonly downstream: Model;
  /** By upstream operation. It always has `ld` and `st`, and a choice for each path of a compare-and-swap. */
  readonly choices: Readonly<Record<string, readonly Choice[]>>;
}

export const sameChoice = (a: Choice, b: Choice): boolean =>
  a.when === b.when && a.emit.join("\n") === b.emit.join("\n");

export const distinct = (choices: readonly Choice[]): Choice[] =>
  choices.filter((choice, at) => choices.findIndex((other) => sameChoice(other, choice)) === at);

/** It takes only the operations that the mapping lists, and has no flush. */
export function asTransducer({ choices }: Pick<Mapping, "choices">): Transducer {
  const on = Object.entries(choices).map(([input, own]) => [input, own.map((choice) => ({ ...choice, next: 0 }))]);
  return { policy: "paper", dependencies: true, start: 0, resume: [], states: [{ on: Object.fromEntries(on) }] };
}

/** Two readings of one file are one model. */
const sameModel = (a: Model, b: Model): boolean => a === b || JSON.stringify(a) === JSON.stringify(b);

/** Code from several translators in one program: each operation may take the sequences of any of them. */
export function link([first, ...others]: readonly Mapping[]): Mapping {
  if (others.length === 0) return first;
  const choices = { ...first.choices };
  for (const other of others) {
    if (!sameModel(other.upstream, first.upstream) || !sameModel(other.downstream, first.downstream)) {
      const pairs = [first, other].map((own) => `${own.name} is for ${own.upstream.name} on ${own.downstream.name}`);
      throw new InputError(`linked mappings need the same two models, but ${pairs.join(" and ")}`);
    }
    for (const [input, own] of Object.entries(other.choices)) {
      choices[input] = distinct([...(Object.hasOwn(choices, input) ? choices[input] : []), ...own]);
    }
  }
  const name = [first, ...others].map((own) => own.name).join(" + ");
  return { name, upstream: first.upstream, downstream: first.downstream, choices };
}

/**
 * Each operation's first sequence, and the succeeding path of a compare-and-swap. A load or store that takes the plain
 * form serves for `ld.plain` or `st.plain` too.
 */
export function usualSequences({ choices }: Mapping): Record<string, readonly string[]> {
  const usual = Object.fromEntries(
    Object.entries(choices).map(([input, own]) => [input, (own.find(({ when }) => when !== "fails") as Choice).emit]),
  );
  for (const plain of [LOAD, STORE]) if (usual[plain].includes(plain)) usual[plain + PLAIN_SUFFIX] ??= usual[plain];
  return usual;
}
