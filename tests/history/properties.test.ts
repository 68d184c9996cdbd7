import fc from "fast-check";
import { expect, test } from "vitest";
import { historyJudge } from "../../src/history/check.ts";
import { problemOf } from "../../src/history/problem.ts";
import { search } from "../../src/history/search.ts";
import { restrictWitness, strongerThan } from "../../src/history/strength.ts";
import { checkHistory, historyModels, LimitError, parseHistory } from "../../src/index.ts";
import { ATOMICS, dice, EVERYTHING, LABELLED, LOCKED, PLAIN, randomHistory } from "./random.ts";
import { isWitness, validByBruteForce } from "./reference.ts";

const DEPTH = Number(process.env.HISTORY_DEPTH ?? 1);
const runs = (count) => ({ numRuns: count * DEPTH });

function histories(shape) {
  const shapes = fc.record({
    processors: fc.integer({ min: 2, max: 4 }),
    mix: fc.constantFrom(PLAIN, LOCKED, ATOMICS, LABELLED, EVERYTHING),
    locations: fc.constantFrom(1, 2, 2),
    locks: fc.constantFrom(1, 2),
    values: fc.constantFrom(0, 2, 3),
    lag: fc.constantFrom(2, 6, 20),
    noise: fc.constantFrom(0, 1, 2),
    ...shape,
  });
  return fc.tuple(fc.noBias(fc.nat()), shapes).map(([seed, drawn]) => randomHistory(dice(seed), drawn));
}

const lockKinds = fc.constantFrom("exclusive", "exclusive", "overlapping");
const validUnder = (history, model, options = {}) => search(problemOf(history, model, options)) !== undefined;
const named = Object.fromEntries(historyModels.map((model) => [model.name, model]));

test("the search agrees with brute force under every model", () => {
  const small = {
    processors: fc.constantFrom(2, 2, 3),
    operations: fc.constantFrom(5, 6),
    timed: fc.constantFrom(0, 4),
  };
  const verdicts = new Set();
  const property = fc.property(histories(small), lockKinds, (text, locks) => {
    const history = parseHistory(text);
    for (const model of historyModels) {
      const expected = validByBruteForce(history, model, locks);
      // With no patience, every location is also tried alone, which small histories would never need.
      expect(search(problemOf(history, model, { locks }), 0) !== undefined, model.name).toBe(expected);
      verdicts.add(`${model.name} ${expected}`);
    }
  });
  fc.assert(property, runs(40));
  expect(verdicts.size).toBe(2 * historyModels.length);
});

test("on larger histories, witnesses are sound and trying locations alone changes no verdict", () => {
  const larger = histories({ operations: fc.constantFrom(16, 24), values: fc.constantFrom(2, 3) });
  const property = fc.property(larger, fc.constantFrom(...historyModels), lockKinds, (text, model, locks) => {
    const history = parseHistory(text);
    const problem = problemOf(history, model, { locks });
    const orders = search(problem, Number.POSITIVE_INFINITY);
    const hasty = search(problem, 0);
    expect(hasty === undefined).toBe(orders === undefined);
    if (orders) expect([orders, hasty].map((found) => isWitness(history, model, locks, found))).toEqual([true, true]);
  });
  fc.assert(property, runs(100));
});

const CHAINS = [
  "sc causal pram slow",
  "sc pc pram",
  "pc cache slow",
  "sc ibm370 tso pso cache",
  "ibm370 naeem-pso pso",
  "naeem-pso naeem-rc",
  "ibm370 dash cache",
  "sc naeem-wc naeem-rc prc cache",
  "sc wo rc rcpc lrc entry",
  "lrc scope",
  "ibm370 itanium itanium-nodep",
];

test("what a model allows, each weaker one allows", () => {
  const steps = CHAINS.flatMap((chain) =>
    chain
      .split(" ")
      .map((name, index, all) => [all[index - 1], name])
      .slice(1),
  );
  const property = fc.property(histories({ operations: fc.constantFrom(8, 12) }), lockKinds, (text, locks) => {
    const history = parseHistory(text);
    const valid = Object.fromEntries(historyModels.map((model) => [model.name, validUnder(history, model, { locks })]));
    expect(steps.filter(([strong, weak]) => valid[strong] && !valid[weak])).toEqual([]);
    // A label is a one-way fence on the IBM 370, and a two-way one under weak consistency.
    if (valid.ibm370 && !/\.(acq|rel)/.test(text)) expect(valid["naeem-wc"]).toBe(true);
  });
  fc.assert(property, runs(100));
});

test("a stronger model's witness, restricted, is a witness for the weaker one", () => {
  const pairs = new Set();
  const shape = { operations: fc.constantFrom(8, 12), timed: fc.constantFrom(0, 0, 2) };
  const property = fc.property(histories(shape), lockKinds, (text, locks) => {
    const history = parseHistory(text);
    const witnesses = new Map(historyModels.map((model) => [model, search(problemOf(history, model, { locks }))]));
    for (const model of historyModels) {
      for (const stronger of strongerThan(model, history).filter((other) => witnesses.get(other))) {
        const pair = `${stronger.name} > ${model.name}`;
        const witness = restrictWitness(witnesses.get(stronger), model, history);
        expect(isWitness(history, model, locks, witness), pair).toBe(true);
        pairs.add(pair);
      }
    }
  });
  fc.assert(property, runs(40));
  expect([...pairs]).toEqual(expect.arrayContaining(["sc > entry", "atomic > wo", "tso > pso", "pc > slow"]));
});

test("a long run on one memory is valid under every model, where most could not be searched", () => {
  const history = parseHistory(randomHistory(dice(7), { processors: 4, operations: 300, locations: 4 }));
  const options = { maxSteps: 8e6 };
  expect(() => validUnder(history, named.dash, options)).toThrow(LimitError);
  const judge = historyJudge(history, options);
  expect(historyModels.filter((model) => !judge(model).valid).map(({ name }) => name)).toEqual(["atomic"]);
  expect(checkHistory(history, "dash", options).valid).toBe(true);
});

test("where a search is stopped, a weaker model's refusal settles it", () => {
  const run = randomHistory(dice(7), { processors: 4, operations: 300, locations: 4 });
  const history = parseHistory(`${run}; P5: w(q)1 r(q)0`);
  expect(checkHistory(history, "pc", { maxSteps: 8e6 })).toMatchObject({
    valid: false,
    reason: "even pram forbids it",
  });
});

test("a run on one memory, with its times, is valid under every model", () => {
  const atomic = histories({
    operations: fc.constant(14),
    lag: fc.constant(0),
    noise: fc.constant(0),
    timed: fc.constant(3),
  })
    // The machine does not wait at barriers.
    .filter((text) => !text.includes(" bar"));
  const property = fc.property(atomic, (text) => {
    const history = parseHistory(text);
    expect(historyModels.filter((model) => !checkHistory(history, model).valid)).toEqual([]);
  });
  fc.assert(property, runs(20));
});

test("with every access under one lock, the lock-based models are sequentially consistent", () => {
  const property = fc.property(histories({ operations: fc.constant(7), mix: fc.constant(PLAIN) }), (text) => {
    const history = parseHistory(text.replace(/[rw]\(\w\)\d+( [rw]\(\w\)\d+)?/g, "acq(l) $& rel(l)"));
    const expected = validUnder(history, named.sc);
    for (const name of ["wo", "rc", "rcpc", "lrc", "entry", "scope", "prc", "itanium", "pso"]) {
      expect(validUnder(history, named[name]), name).toBe(expected);
    }
  });
  fc.assert(property, runs(40));
});
