import fc from "fast-check";
import { expect, test } from "vitest";
import { createPlacer } from "../../src/place/index.ts";
import { estimateWeights } from "../../src/place/weights.ts";
import { dice } from "../history/random.ts";
import { block, graphOperationsOf, weightedGraphs } from "./graphs.ts";
import { exactSolver, weightedCost } from "./optimum.ts";

const CONVENTION = { convention: { call: ["st"], return: [] } };

/** Three random edges out of each block leave few variables to eliminate, so the minimum cut does the work. */
function tangle(roll, size) {
  return Array.from({ length: size }, () => ({
    ...block(
      [[], [], [], ["ld"], ["st"], ["st", "ld"]][roll(6)],
      ...Array.from({ length: 1 + roll(3) }, () => roll(size)),
    ),
    weight: 1 + roll(100),
    noTail: roll(8) === 0,
  }));
}

test("SC on x86 is placed at the exact optimum, however tangled the graph", async () => {
  const [placer, solve] = [createPlacer("sc", "x86", CONVENTION), await exactSolver("sc", "x86", CONVENTION)];
  const isOptimal = (blocks) => expect(weightedCost(blocks, placer.place(blocks))).toBeCloseTo(solve(blocks), 3);
  fc.assert(
    fc.property(weightedGraphs(graphOperationsOf(placer), 10), (blocks) => void isOptimal(blocks)),
    { numRuns: 10 },
  );
  for (let seed = 1; seed <= 5; seed++) isOptimal(tangle(dice(seed), 60));
});

test.for([
  ["a branch halves the flow", [block([], 1, 2), block([], 3), block([], 3), block([])], [1, 0.5, 0.5, 1]],
  ["a loop runs eight times", [block([], 1), block([], 1, 2), block([])], [1, 8, 1]],
  [
    "nested loops multiply",
    [block([], 1), block([], 2), block([], 2, 3), block([], 1, 4), block([])],
    [1, 8, 64, 8, 1],
  ],
  ["an endless loop is bounded", [block([], 1), block([], 1)], [1, 64]],
  ["each entry counts once", [block([], 2), block([], 2), block([])], [1, 1, 2]],
])("estimated weights: %s", ([, blocks, weights]) => {
  expect(estimateWeights(blocks)).toEqual(weights);
});
