/** The second step of a translation: the same test in another dialect's registers and instructions. */

import type { DialectName } from "../isa/dialect.ts";
import { type Instruction, mapRegisters, type Register } from "../isa/instruction.ts";
import type { Target } from "../isa/target.ts";
import { type Declaration, INTEGER_TYPES, type LitmusTest, mapPlaces, type Place, placesOf } from "../litmus/test.ts";
import { TARGETS } from "../processors/dialects.ts";
import { type Allocation, allocate } from "./allocate.ts";
import { isExtremum } from "./atomics.ts";
import { factsOf, mayWrite } from "./facts.ts";
import { countLoops } from "./flow.ts";
import { ThreadLowering } from "./lower-thread.ts";
import { type Widths, widthsOf } from "./widths.ts";
import { type Shared, Writer } from "./writer.ts";

/** As many as the reader takes. */
const MOST_THREADS = 16;
/** With more accesses than this, herd7 has time for one loop fewer. */
const TINY_TEST = 4;

function closingPlaces({ locations = [], filter, condition }: LitmusTest): Place[] {
  return [...locations, ...placesOf(filter), ...placesOf(condition)];
}

function variablesOf(test: LitmusTest): Set<unknown> {
  const bases = test.threads.flat().map((instruction) => "address" in instruction && instruction.address.base);
  return new Set([...test.initial.flatMap(({ place, value }) => [place, value]), ...closingPlaces(test), ...bases]);
}

/** A type is no wider than the target's accesses, and a number is signed, as herd7 reads no others of 64 bits. */
function fitted({ place, type, value }: Declaration, widths: Widths, { word }: Target): Declaration {
  const signed = typeof value === "bigint" ? BigInt.asIntN(word * 8, value) : value;
  if (type === undefined) return { place, value: signed };
  const narrowed = INTEGER_TYPES.get(type)?.size === 8 && widths.small && widths.access(8) < 8;
  return { place, type: narrowed ? "int" : type, value: signed };
}

/** A register that is shared starts as its first user wants it, and has the type of its last. */
function registerDeclarations(
  test: LitmusTest,
  thread: number,
  out: Writer,
  { registers, liveAtStart }: Allocation,
  shown: readonly Register[],
): Declaration[] {
  const declarations = new Map<Register, Declaration>();
  const declare = (virtual: Register, part: Partial<Declaration>): void => {
    const register = registers.get(virtual) as Register;
    declarations.set(register, { place: { thread, register }, value: 0n, ...declarations.get(register), ...part });
  };
  for (const { place, type, value } of test.initial) {
    if (typeof place === "string" || place.thread !== thread) continue;
    if (liveAtStart.has(place.register)) declare(place.register, { value });
    if (type !== undefined && shown.includes(place.register)) declare(place.register, { type });
  }
  for (const [value, register] of out.constants) if (registers.has(register)) declare(register, { value });
  return [...declarations].sort(([a], [b]) => a - b).map(([, declaration]) => declaration);
}

function lowerWith(test: LitmusTest, target: Target, retries: boolean): LitmusTest {
  const facts = test.threads.map((_, thread) => factsOf(test, thread));
  const widths = widthsOf(test, facts, target);
  const observed = closingPlaces(test).filter((place) => typeof place !== "string");
  const raced: string[] = [];
  let [labels, variables] = [0, 0];
  const shared: Shared = {
    retries,
    contended: (own, variable) =>
      test.threads.some((code, thread) => thread !== own && mayWrite(code, facts[thread], variable)),
    label: () => `LC${String(labels++).padStart(2, "0")}`,
    raced() {
      const taken = variablesOf(test);
      while (taken.has(`fail${variables}`)) variables++;
      raced.push(`fail${variables++}`);
      return raced[raced.length - 1];
    },
  };

  const allocations: Allocation[] = [];
  const rename = (place: Place): Place =>
    typeof place === "string"
      ? place
      : { thread: place.thread, register: allocations[place.thread].registers.get(place.register) as Register };
  const initial = test.initial.filter(({ place }) => typeof place === "string");
  const threads = test.threads.map((_, thread) => {
    const out = new Writer(target, widths, shared);
    new ThreadLowering(out, test, thread).run(facts[thread]);
    if (test.threads.length + raced.length > MOST_THREADS)
      out.refuse(`so many exclusive pairs in ${MOST_THREADS} threads`);
    const shown = observed.filter((place) => place.thread === thread).map(({ register }) => register);
    const allocation = allocate(out, shown);
    const { registers } = allocation;
    allocations.push(allocation);
    initial.push(...registerDeclarations(test, thread, out, allocation, shown));
    return out.code.map((instruction) => mapRegisters(instruction, (register) => registers.get(register) as Register));
  });

  const racers = raced.map((base): Instruction[] => [
    { kind: "store", address: { base }, size: 4, order: "plain", source: 1n },
  ]);
  const { name, description, locations, filter, quantifier } = test;
  return {
    dialect: target.dialect.name,
    name,
    ...(description !== undefined && { description }),
    initial: initial.map((declaration) => fitted(declaration, widths, target)),
    threads: [...threads, ...racers],
    ...(locations && { locations: locations.map(rename) }),
    ...(filter && { filter: mapPlaces(filter, rename) }),
    quantifier,
    condition: mapPlaces(test.condition, rename),
  };
}

/**
 * Takes a test whose fences and orderings the dialect has, as `applyShim` gives it, and throws an `InputError` for
 * what the dialect cannot express. Unless `retryLoops` says otherwise, read-modify-writes retry only where herd7 can
 * unroll that many loops. A lost attempt changes nothing, so the final states are the same either way.
 */
export function lower(test: LitmusTest, dialect: DialectName, retryLoops?: boolean): LitmusTest {
  const target = TARGETS.find((known) => known.dialect.name === dialect) as Target;
  const lowered = lowerWith(test, target, retryLoops ?? true);
  const loops = lowered.threads.reduce((sum, code) => sum + countLoops(code), 0);
  const accesses = test.threads.flat().filter((instruction) => "address" in instruction);
  // A minimum or a maximum branches inside its loop, which costs as much as another loop.
  const extrema = accesses.filter((access) => access.kind === "rmw" && isExtremum(access.op)).length;
  const tooMany = loops > 0 && loops + extrema > target.mostLoops - (accesses.length > TINY_TEST ? 1 : 0);
  return retryLoops === undefined && tooMany ? lowerWith(test, target, false) : lowered;
}
