import { mapRegisters, type Register } from "../isa/instruction.ts";
import { DIALECTS } from "../processors/dialects.ts";
import { normaliseText } from "../text/decode.ts";
import { InputError, LimitError } from "../text/errors.ts";
import { readCode } from "./read-code.ts";
import { ANY_THREAD, readClosing, readInitial, readProposition } from "./read-state.ts";
import { splitSections } from "./sections.ts";
import { type LitmusTest, locate, mapPlaces, type Place, placesOf } from "./test.ts";
import { Tokens } from "./tokens.ts";

const LONGEST_TEST = 2 ** 20;
/** Symbolic registers are numbered from here until real ones are found for them. */
const FIRST_SYMBOLIC = 64;

/** Gives each symbolic register a real one that its thread does not otherwise use. */
function allocateSymbolic(test: LitmusTest): LitmusTest {
  const { initial, locations, filter, condition } = test;
  const places = [
    ...initial.map(({ place }) => place),
    ...(locations ?? []),
    ...placesOf(filter),
    ...placesOf(condition),
  ];
  const allocations = test.threads.map((code, thread) => {
    const used = new Set<Register>();
    for (const place of places) if (typeof place !== "string" && place.thread === thread) used.add(place.register);
    for (const instruction of code) {
      mapRegisters(instruction, (register) => {
        used.add(register);
        return register;
      });
    }
    const free = DIALECTS[test.dialect].general.filter((register) => !used.has(register));
    const symbolic = [...used].filter((register) => register >= FIRST_SYMBOLIC);
    if (symbolic.length > free.length)
      throw new InputError(`thread ${thread} needs more registers than ${test.dialect} has`, locate(test, thread, 0));
    return new Map(symbolic.map((register, index) => [register, free[index]]));
  });
  const real = (thread: number, register: Register): Register => allocations[thread].get(register) ?? register;
  const rename = (place: Place): Place =>
    typeof place === "string" ? place : { thread: place.thread, register: real(place.thread, place.register) };
  return {
    ...test,
    initial: initial.flatMap((declaration) => {
      const { place } = declaration;
      if (typeof place === "string" || place.thread !== ANY_THREAD) return { ...declaration, place: rename(place) };
      return allocations.flatMap((allocation, thread) =>
        allocation.has(place.register) ? { ...declaration, place: rename({ ...place, thread }) } : [],
      );
    }),
    threads: test.threads.map((code, thread) =>
      code.map((instruction) => mapRegisters(instruction, (register) => real(thread, register))),
    ),
    ...(locations && { locations: locations.map(rename) }),
    ...(filter && { filter: mapPlaces(filter, rename) }),
    condition: mapPlaces(condition, rename),
  };
}

/** Reads a test in herdtools' `.litmus` format. `file` names it in messages. */
export function readLitmus(text: string, file?: string): LitmusTest {
  if (text.length > LONGEST_TEST) throw new LimitError("larger than the limit of 1 MiB", { file });
  const { dialect, name, description, initial, code, closing } = splitSections(normaliseText(text), file);
  const symbolic = new Map<string, Register>();
  const symbols = (symbol: string): Register => {
    if (!symbolic.has(symbol)) symbolic.set(symbol, FIRST_SYMBOLIC + symbolic.size);
    return symbolic.get(symbol) as Register;
  };
  // The values of an array would end the initial state early, and be blamed on the code.
  if (initial.text.includes("{"))
    readInitial(new Tokens(initial), { dialect, symbols, threadCount: Number.POSITIVE_INFINITY });
  const { threads, lines } = readCode(dialect, code, symbols);
  const scope = { dialect, symbols, threadCount: threads.length };
  const test: LitmusTest = {
    dialect: dialect.name,
    name,
    ...(description !== undefined && { description }),
    initial: readInitial(new Tokens(initial), scope),
    threads,
    ...readClosing(new Tokens(closing), scope),
    source: { file, lines },
  };
  return symbolic.size > 0 ? allocateSymbolic(test) : test;
}

/** The same test, asking whether another outcome exists: a condition, or a final state as a log shows it. */
export function withOutcome(test: LitmusTest, outcome: string): LitmusTest {
  const text = outcome.replace(/;\s*$/, "").replaceAll(";", " /\\ ");
  const tokens = new Tokens({ text, file: "--outcome", line: 1 });
  const symbols = (name: string): Register => tokens.fail(`name a real register, not ${name}`);
  const condition = readProposition(tokens, {
    dialect: DIALECTS[test.dialect],
    symbols,
    threadCount: test.threads.length,
  });
  if (tokens.peek()) tokens.expected("the end of the outcome");
  return { ...test, quantifier: "exists", condition };
}
