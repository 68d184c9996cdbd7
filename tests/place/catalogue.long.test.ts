import fc from "fast-check";
import { expect, test } from "vitest";
import { listModels } from "../../src/model/catalogue.ts";
import { createChecker, createPlacer } from "../../src/place/index.ts";
import { NoShimError } from "../../src/synth/no-shim.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { graphOperationsOf, operationsOf, weightedGraphs } from "./graphs.ts";

const MODELS = listModels().map(({ name }) => name);
const OPTIONS = [
  {},
  { allTranslated: true, costs: "unit", dependencies: false },
  { convention: { call: ["ld", "st"], return: ["st"] } },
  { convention: { call: ["st"], return: ["st"] } },
  { convention: { call: ["st"], return: ["ld"] }, fencesOnly: true, keepFences: true },
];
/** Each pair takes the options in turn. `ALL_OPTIONS=1` gives it all of them, in about five times as long. */
const CASES = MODELS.flatMap((upstream, i) =>
  MODELS.flatMap((downstream, j) =>
    (process.env.ALL_OPTIONS ? OPTIONS : [OPTIONS[(i + j) % OPTIONS.length]]).map((options) => [
      upstream,
      downstream,
      options,
    ]),
  ),
);

/** Each input between each way in and each way out, alone and after a load or a store. */
function boundaryCrossings({ inputs }) {
  const middles = inputs.flatMap(({ name }) => [[name], ["ld", name], ["st", name]]);
  return ["start", "anywhere"].flatMap((entry) =>
    ["call", "return", "syscall"].flatMap((transfer) =>
      middles.map((middle) => ({ entry, operations: [...middle, { transfer }, middle.at(-1)], successors: [] })),
    ),
  );
}

function placerIfAny(...pair) {
  try {
    return createPlacer(...pair);
  } catch (error) {
    if (error instanceof NoShimError) return undefined;
    throw error;
  }
}

test.for(CASES)("the checker accepts what is placed for %s on %s, %j", ([upstream, downstream, options]) => {
  const placer = placerIfAny(upstream, downstream, options);
  if (!placer) return expect(() => synthesise(upstream, downstream, options)).toThrow(NoShimError);
  const checker = createChecker(upstream, downstream, options);
  const crossings = boundaryCrossings(placer);
  expect(checker.check(crossings, placer.place(crossings))).toEqual([]);
  const isHardware = listModels().some(({ name, group }) => name === downstream && group === "hardware");
  fc.assert(
    fc.property(weightedGraphs((isHardware ? graphOperationsOf : operationsOf)(placer), 8), (blocks) => {
      expect(checker.check(blocks, placer.place(blocks))).toEqual([]);
    }),
    { numRuns: 2 },
  );
});
