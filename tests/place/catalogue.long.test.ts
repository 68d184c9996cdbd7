import fc from "fast-check";
import { expect, test } from "vitest";
import { listModels } from "../../src/model/catalogue.ts";
import { createChecker, createPlacer } from "../../src/place/index.ts";
import { NoShimError } from "../../src/synth/no-shim.ts";
import { graphOperationsOf, operationsOf, weightedGraphs } from "./graphs.ts";

const MODELS = listModels().flatMap(({ name }) => (name.startsWith("isca15-") ? [] : name));
const OPTIONS = [
  {},
  { allTranslated: true, costs: "unit", dependencies: false },
  { convention: { call: ["ld", "st"], return: ["st"] } },
  { convention: { call: ["st"], return: ["ld"] }, fencesOnly: true, keepFences: true },
];
/** Each pair takes the options in turn. `ALL_OPTIONS=1` gives it all of them. */
const CASES = MODELS.flatMap((upstream, i) =>
  MODELS.flatMap((downstream, j) =>
    (process.env.ALL_OPTIONS ? OPTIONS : [OPTIONS[(i + j) % OPTIONS.length]]).map((options) => [
      upstream,
      downstream,
      options,
    ]),
  ),
);

function placerIfAny(...pair) {
  try {
    return createPlacer(...pair);
  } catch (error) {
    if (error instanceof NoShimError) return undefined;
    throw error;
  }
}

test.for(CASES)("the checker accepts what is placed for %s on %s, %j", ([upstream, downstream, options], { skip }) => {
  const placer = placerIfAny(upstream, downstream, options) ?? skip();
  const checker = createChecker(upstream, downstream, options);
  const isHardware = listModels().some(({ name, group }) => name === downstream && group === "hardware");
  fc.assert(
    fc.property(weightedGraphs((isHardware ? graphOperationsOf : operationsOf)(placer), 8), (blocks) => {
      expect(checker.check(blocks, placer.place(blocks))).toEqual([]);
    }),
    { numRuns: 8 },
  );
});
