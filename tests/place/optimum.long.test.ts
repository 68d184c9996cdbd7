import { expect, test } from "vitest";
import { createPlacer } from "../../src/place/index.ts";
import { estimateWeights } from "../../src/place/weights.ts";
import { dice } from "../history/random.ts";
import { programLike } from "./graphs.ts";
import { exactSolver, weightedCost } from "./optimum.ts";

test.for([
  ["aarch64", {}],
  ["riscv", { convention: { call: ["st"], return: [] } }],
  ["power", {}],
])("x86 on %s, %j, is within a fiftieth of the exact optimum", async ([downstream, options]) => {
  const graph = programLike(dice(7), 90);
  const blocks = estimateWeights(graph).map((weight, index) => ({ ...graph[index], weight }));
  const ours = weightedCost(blocks, createPlacer("x86", downstream, options).place(blocks));
  const optimum = (await exactSolver("x86", downstream, options, 300))(blocks);
  expect(ours).toBeGreaterThanOrEqual(optimum * (1 - 1e-6));
  expect(ours).toBeLessThanOrEqual(optimum * 1.02);
});
