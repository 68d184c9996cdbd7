/** The two questions to ask of a test: what are all its final states, and can it end in this way? */
import { printPlace, printProposition } from "../litmus/print.ts";
import {
  type LitmusTest,
  locate,
  type Place,
  type Proposition,
  placeKey,
  placesOf,
  type Quantifier,
  type Value,
} from "../litmus/test.ts";
import { InputError, LimitError } from "../text/errors.ts";
import { MEANINGLESS } from "./arithmetic.ts";
import { cast, compile } from "./final-state.ts";
import type { Ending, Path } from "./path.ts";
import { DEFAULT_UNROLL, Search, type SearchOptions } from "./search.ts";

const MOST_STATES = 100_000;

export interface Outcomes {
  readonly name: string;
  readonly model: string;
  readonly quantifier: Quantifier;
  readonly condition: string;
  /** The places of the final states, as in `0:X1` and `[x]`. */
  readonly places: readonly string[];
  /** Each final state has a value for each place: a number in decimal, or the name of a variable. */
  readonly states: readonly (readonly string[])[];
  /** Whether the condition holds as quantified. */
  readonly ok: boolean;
  readonly observation: "Never" | "Sometimes" | "Always";
  /** How many allowed executions satisfy the condition, and how many do not. */
  readonly positive: number;
  readonly negative: number;
  /** Some allowed execution went past the bound on loops, so states may be missing. */
  readonly loopBoundHit: boolean;
  readonly warnings: readonly string[];
  /** The flags of a cat file that some allowed execution raised, if any did. */
  readonly flags?: readonly string[];
}

/** Numbers come before names. */
function compare(a: Value | number, b: Value | number): number {
  if (typeof a !== typeof b) return typeof a === "string" ? 1 : -1;
  return a < b ? -1 : a > b ? 1 : 0;
}

function compareStates(a: readonly Value[], b: readonly Value[]): number {
  for (let index = 0; index < a.length; index++) if (a[index] !== b[index]) return compare(a[index], b[index]);
  return 0;
}

function observedPlaces({ locations = [], condition }: LitmusTest): Place[] {
  const places = new Map([...locations, ...placesOf(condition)].map((place) => [placeKey(place), place]));
  return [...places.keys()].sort(compare).map((key) => places.get(key) as Place);
}

export function outcomesOf(test: LitmusTest, options: SearchOptions = {}): Outcomes {
  const search = new Search(test, options);
  const file = test.source?.file;
  const places = observedPlaces(test);
  const types = places.map((place) => search.types.of(place));
  const condition = compile(test.condition, search.types);
  const states = new Map<string, { readonly values: Value[]; readonly holds: boolean }>();
  const flags = new Set<string>();
  const cutShort = new Map<Ending, Path>();
  const isNews = ({ ending }: Path): boolean => ending !== "complete" && !cutShort.has(ending);
  const isComplete = ({ ending }: Path): boolean => ending === "complete";
  let [positive, negative] = [0, 0];

  search.run({
    goal: test.filter,
    wanted: (paths) => paths.every(isComplete) || paths.some(isNews),
    visit({ paths, finalValue }) {
      const ways = search.allowed();
      if (ways === 0) return false;
      if (!paths.every(isComplete)) {
        for (const path of paths.filter(isNews)) cutShort.set(path.ending, path);
        return false;
      }
      const values: Value[] = [];
      for (let index = 0; index < places.length; index++) {
        const value = finalValue(places[index]);
        if (value === undefined) return false;
        values.push(cast(types[index], value));
      }
      const key = values.join();
      let state = states.get(key);
      if (!state) {
        if (values.includes(MEANINGLESS)) {
          const place = printPlace(test.dialect, places[values.indexOf(MEANINGLESS)]);
          throw new InputError(
            `not modelled: ${place} comes from arithmetic on an address, or from a division by zero`,
            { file },
          );
        }
        if (states.size === MOST_STATES)
          throw new LimitError(`more final states than the limit of ${MOST_STATES}`, { file });
        state = { values, holds: condition(finalValue) === true };
        states.set(key, state);
      }
      if (state.holds) positive += ways;
      else negative += ways;
      for (const flag of search.judge().flags) flags.add(flag);
      return false;
    },
  });

  const warnings = [...cutShort].map(([ending, { thread, at }]) => {
    const reason =
      ending === "loop"
        ? `this loop can jump back more than ${options.unroll ?? DEFAULT_UNROLL} times, so final states may be missing; see --unroll`
        : "this access can be to a number that is no variable's address; such executions are left out";
    return new InputError(reason, locate(test, thread, at)).message;
  });
  return {
    name: test.name,
    model: search.model.name,
    quantifier: test.quantifier,
    condition: printProposition(test.dialect, test.condition, (place, value) => cast(search.types.of(place), value)),
    places: places.map((place) => printPlace(test.dialect, place)),
    states: [...states.values()]
      .map(({ values }) => values)
      .sort(compareStates)
      .map((values) => values.map(String)),
    ok: { exists: positive > 0, "~exists": positive === 0, forall: negative === 0 }[test.quantifier],
    observation: positive === 0 ? "Never" : negative === 0 ? "Always" : "Sometimes",
    positive,
    negative,
    loopBoundHit: cutShort.has("loop"),
    warnings,
    ...(flags.size > 0 && { flags: [...flags].sort() }),
  };
}

/** A proposition together with the test's filter. */
export function filtered(test: LitmusTest, goal: Proposition): Proposition {
  return test.filter ? { kind: "and", terms: [test.filter, goal] } : goal;
}

/**
 * Whether some allowed execution passes the test's filter and satisfies its condition, whatever the quantifier.
 * The condition prunes the search, which stops at the first witness.
 */
export function isReachable(test: LitmusTest, options: SearchOptions = {}): boolean {
  const search = new Search(test, options);
  return search.run({ goal: filtered(test, test.condition), visit: () => search.allowed() > 0 });
}
