import fc from "fast-check";
import { expect, test } from "vitest";
import { getModel } from "../../src/model/catalogue.ts";
import { accessInputs, formsOf } from "../../src/model/operations.ts";
import { createChecker, createPlacer } from "../../src/place/index.ts";
import { streamMonitor } from "../../src/verify/monitor/stream.ts";
import { dice } from "../history/random.ts";
import { graphs, operationsOf, programLike } from "../place/graphs.ts";
import { pathMonitor } from "../place/paths.ts";

/** The placement with each of its fences taken out in turn, and with each ordered load or store made plain. */
function* weakenings(placed, isFence) {
  const weaker = (names) =>
    names.flatMap((name, i) => {
      if (isFence(name)) return [names.toSpliced(i, 1)];
      return /^(ld|st)\./.test(name) ? [names.with(i, name.slice(0, 2))] : [];
    });
  for (const [index, { emit, tail }] of placed.entries()) {
    for (const less of weaker(tail)) yield placed.with(index, { emit, tail: less });
    for (const [at, names] of emit.entries()) {
      for (const less of weaker(names)) yield placed.with(index, { emit: emit.with(at, less), tail });
    }
  }
}

function setUp(upstream, downstream, options) {
  const placer = createPlacer(upstream, downstream, options);
  const isFence = (name) => placer.outputs.some((output) => output.name === name && output.type === "fence");
  return { placer, checker: createChecker(upstream, downstream, options), isFence };
}

test.for([
  ["sc", "x86", {}],
  ["x86", "aarch64", { convention: { call: ["st"], return: ["st"] } }],
  ["x86", "aarch64", { fencesOnly: true, allTranslated: true }],
  ["x86", "riscv", {}],
  ["x86", "power", { convention: { call: ["ld", "st"], return: [] } }],
])("a program from %s on %s, %j, is rejected with any one fence or ordered access taken out", (pair) => {
  const { placer, checker, isFence } = setUp(...pair);
  const blocks = programLike(dice(3), 150);
  const placed = placer.place(blocks);
  const weakened = [...weakenings(placed, isFence)];
  expect(checker.check(blocks, placed)).toEqual([]);
  expect(weakened.length).toBeGreaterThan(30);
  expect(weakened.filter((own) => checker.check(blocks, own).length === 0)).toEqual([]);
});

// A fence can be spare in odd code, as the checker knows of chains that the placer does not look for.
test.for([
  ["sc", "x86", { allTranslated: true }],
  ["x86", "aarch64", {}],
  ["aarch64", "power", { allTranslated: true }],
])("in any graph from %s on %s, %j, it accepts a fence less only where the monitor does", (pair) => {
  const { placer, checker, isFence } = setUp(...pair);
  const { faultIn } = pathMonitor(placer, ...pair);
  let rejected = 0;
  fc.assert(
    fc.property(graphs(operationsOf(placer)), (blocks) => {
      for (const weakened of weakenings(placer.place(blocks), isFence)) {
        if (checker.check(blocks, weakened).length > 0) rejected++;
        else expect(faultIn(blocks, weakened, ["st", "ld"], [0, 1, 2, 1, 0, 2])).toBeUndefined();
      }
    }),
    { numRuns: 40 },
  );
  expect(rejected).toBeGreaterThan(40);
});

test.for([
  ["sc", "x86"],
  ["x86", "aarch64"],
  ["x86", "power"],
  ["aarch64", "riscv"],
  ["power", "armv7"],
])("on random straight code from %s on %s, the checker and the monitor agree", ([upstream, downstream]) => {
  const [up, down] = [getModel(upstream), getModel(downstream)];
  const [checker, monitor] = [createChecker(up, down), streamMonitor(up, down)];
  const names = (all) => all.map(({ name }) => name);
  const fences = fc.array(fc.constantFrom(...names(down.fences)), { maxLength: 1 });
  const steps = [
    ...accessInputs(up).flatMap(({ name, access }) =>
      names(formsOf(down, access.operation)).map((form) => [name, [form]]),
    ),
    ...names(up.fences.filter(({ only }) => only !== "downstream")).map((name) => [name, []]),
  ];
  const step = fc
    .tuple(fences, fc.constantFrom(...steps))
    .map(([before, [input, form]]) => ({ input, emit: [...before, ...form] }));
  const verdicts = new Set();
  fc.assert(
    fc.property(fc.array(step, { minLength: 2, maxLength: 5 }), (stream) => {
      // The monitor starts a thread, so every fence comes first here. The second block never ends, and needs no flush.
      const operations = [...names(down.fences).map((fence) => ({ fence })), ...stream.map(({ input }) => input)];
      const emit = [...down.fences.map(() => []), ...stream.map(({ emit }) => emit)];
      const [first] = checker.check(
        [
          { entry: "start", operations, successors: [1] },
          { operations: [], successors: [1] },
        ],
        [
          { emit, tail: [] },
          { emit: [], tail: [] },
        ],
      );
      verdicts.add(first === undefined);
      expect(first && first.operation - down.fences.length).toBe(monitor(stream)?.second);
    }),
    { numRuns: 150 },
  );
  expect(verdicts.size).toBe(2);
});
