/** Runs the inputs of one thread through a transducer. */
import { RESUME, SAME_SUFFIX } from "../../model/model.ts";
import { type CasPath, type Move, movesOf, type Transducer } from "../../synth/transducer.ts";
import type { Part } from "./accesses.ts";
import type { Body } from "./body.ts";

type Thread = Pick<Body, "items" | "promises" | "choices">;

export interface TranslatedInput extends Pick<Move, "emit" | "when"> {
  /** The index of the item that it stands before, or is a part of. */
  readonly item: number;
  readonly part?: Part | undefined;
  readonly input: string;
  /** How many moves it could have taken. */
  readonly options: number;
}

/** What is emitted for each input of a thread, in order. Nothing is, from a foreign start to `resume`. */
export function translate(transducer: Transducer, { items, promises, choices }: Thread): TranslatedInput[] {
  const translation: TranslatedInput[] = [];
  let state = items[0]?.foreign ? undefined : transducer.start;
  let previous: string | undefined;
  const take = (item: number, input: string, part?: Part, path?: CasPath): void => {
    if (input === RESUME) {
      state = transducer.unknown;
      translation.push({ item, input, emit: transducer.resume, options: 1 });
    } else if (state !== undefined) {
      const moves = movesOf(transducer, state, input).filter(({ when }) => !when || when === path);
      const { emit, when, next } = moves[choices?.[translation.length] ?? 0];
      translation.push({ item, part, input, emit, when, options: moves.length });
      state = next;
    }
  };
  for (const [at, { access, before = [], variable, foreign }] of items.entries()) {
    for (const input of before) take(at, input);
    if (foreign) continue;
    for (const part of access.parts) {
      const same = part.input + SAME_SUFFIX;
      const promised = promises && previous === variable && movesOf(transducer, transducer.start, same).length > 0;
      take(at, promised ? same : part.input, part, access.writes ? "succeeds" : "fails");
    }
    previous = variable;
  }
  return translation;
}

export function product<T>(options: readonly (readonly T[])[]): T[][] {
  return options.reduce<T[][]>((lists, next) => lists.flatMap((list) => next.map((one) => [...list, one])), [[]]);
}

export function hasChoices(transducer: Transducer): boolean {
  const { start, states } = transducer;
  return Object.keys(states[start].on).some((input) => movesOf(transducer, start, input).length > 1);
}

/** The thread once for each way to translate it. Only a transducer of one state has choices, so they are independent. */
export function withEveryChoice<Own extends Thread>(transducer: Transducer, thread: Own): Own[] {
  if (transducer.unknown !== undefined) return [thread];
  const options = translate(transducer, thread).map(({ options: length }) => Array.from({ length }, (_, at) => at));
  return product(options).map((choices) => ({ ...thread, choices }));
}
