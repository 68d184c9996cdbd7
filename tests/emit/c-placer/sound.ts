import fc from "fast-check";
import { expect } from "vitest";
import { createChecker, createPlacer } from "../../../src/place/index.ts";
import { conventionOf, ESTIMATE_WEIGHTS, KEEPS_CONVENTION } from "./compile.ts";

const TRANSFERS = ["call", "foreign-call", "syscall", "jump", "return"].map((transfer) => ({ transfer }));
const UNUSUAL = [{ repeated: ["ld"] }, { repeated: ["st"] }, { repeated: ["ld", "st"] }, { private: "ld" }];

/** Loops with several entries, dead blocks, blocks with no tail and extreme weights. */
export function randomGraphs(upstream, downstream, options, placer, count) {
  const { inputs, outputs } = createPlacer(upstream, downstream, options);
  const fences = outputs.filter(({ type }) => type === "fence").map(({ name }) => ({ fence: name }));
  const operation = fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom("ld", "st") },
    { weight: 2, arbitrary: fc.constantFrom(...inputs.map(({ name }) => name)) },
    { weight: 1, arbitrary: fc.constantFrom(...TRANSFERS) },
    { weight: 1, arbitrary: fc.constantFrom(...[...fences, ...UNUSUAL].filter(placer.has)) },
  );
  const graph = fc.integer({ min: 1, max: 14 }).chain((size) => {
    const block = fc.record({
      operations: fc.array(operation, { maxLength: 4 }),
      successors: fc.array(fc.nat(size - 1), { maxLength: 3 }),
      entry: fc.constantFrom(...Array(20).fill(undefined), "start", "anywhere", "foreign"),
      weight: fc.oneof(fc.nat(20), fc.constantFrom(0, 1000, 2 ** 32 - 1)),
      noTail: fc.nat(7).map((roll) => roll === 7),
    });
    const usable = block.map((own) => ({ ...own, noTail: own.noTail && own.successors.length > 0 }));
    return fc.array(usable, { minLength: size, maxLength: size });
  });
  return fc.sample(graph, count);
}

/** With the convention and without, and with weights given and estimated. */
export function expectSoundOn(graphs, placer, header, upstream, downstream, options) {
  for (const convention of [undefined, conventionOf(header)]) {
    const checker = createChecker(upstream, downstream, { ...options, convention });
    for (const weights of [0, ESTIMATE_WEIGHTS]) {
      const placed = placer.place(graphs, weights + (convention ? KEEPS_CONVENTION : 0));
      const faults = graphs.flatMap((blocks, i) =>
        checker.check(blocks, placed[i]).map((fault) => ({ fault, blocks })),
      );
      expect(faults.slice(0, 1)).toEqual([]);
    }
  }
}
