import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createChecker, createPlacer } from "../../src/place/index.ts";
import { hostileModel } from "../support/shims.ts";
import { graphOperationsOf, graphs, operationsOf, weightedGraphs } from "./graphs.ts";
import { pathMonitor, stepsOf, UNKNOWN_HISTORY } from "./paths.ts";

const FREE_FENCES = { name: "free", mix: { other: 1 }, defaults: { fence: 0 } };
const CASES = {
  "x86 on aarch64": ["x86", "aarch64", {}],
  "x86 on aarch64, all translated": ["x86", "aarch64", { allTranslated: true }],
  "x86 on armv8.0, fences only": ["x86", "aarch64", { fencesOnly: true, level: "armv8.0" }],
  "x86 on riscv, fences kept": ["x86", "riscv", { keepFences: true }],
  "x86 on riscv with its extensions": ["x86", "riscv", { level: "zalasr+zacas+no-fence-tso" }],
  "x86 on power, with fences that cost nothing": ["x86", "power", { costs: FREE_FENCES }],
  "sc on x86": ["sc", "x86", { allTranslated: true }],
  "aarch64 on x86": ["aarch64", "x86", { allTranslated: true }],
  "aarch64 on riscv, no dependencies": ["aarch64", "riscv", { dependencies: false }],
  "a user's model": [hostileModel(), hostileModel(), {}],
};
const RUNS = Number(process.env.GRAPHS ?? 25);

describe.for(Object.entries(CASES))("%s", ([, [upstream, downstream, options]]) => {
  const placer = createPlacer(upstream, downstream, options);
  const { monitor, faultIn } = pathMonitor(placer, upstream, downstream, options);
  const operation = operationsOf(placer);

  test("the monitor finds no unenforced pair on any path", () => {
    const other = fc.array(fc.constantFrom("ld", "st"), { maxLength: 2 });
    const turns = fc.array(fc.nat(5), { minLength: 16, maxLength: 16 });
    fc.assert(
      fc.property(graphs(operation), other, turns, (blocks, ...rest) => {
        expect(faultIn(blocks, placer.place(blocks), ...rest)).toBeUndefined();
      }),
      { numRuns: RUNS },
    );
  });

  test("nor does the checker, with any weights, convention and kind of access", () => {
    for (const own of [
      options,
      { ...options, convention: { call: ["ld", "st"], return: ["st"] }, objective: "size" },
    ]) {
      const [placing, checker] = [
        own === options ? placer : createPlacer(upstream, downstream, own),
        createChecker(upstream, downstream, own),
      ];
      const operation = graphOperationsOf(placer);
      fc.assert(
        fc.property(fc.oneof(graphs(operation, 9), weightedGraphs(operation, 9)), (blocks) => {
          expect(checker.check(blocks, placing.place(blocks))).toEqual([]);
        }),
        { numRuns: RUNS },
      );
    }
  });

  test("nor the monitor in blocks placed one at a time, each for any state, and chained", () => {
    const block = fc.tuple(fc.array(operation, { maxLength: 3 }), fc.nat());
    fc.assert(
      fc.property(fc.array(block, { maxLength: 6 }), (blocks) => {
        const seen = [placer.start, placer.unknown];
        const steps = blocks.flatMap(([operations, choice]) => {
          const placed = placer.placeBlock(operations, seen[choice % seen.length]);
          const fences = placer.chainFences(seen.at(-1), placed.entry);
          if (placer.canChain(seen.at(-1), placed.entry)) expect(fences).toEqual([]);
          seen.push(placed.exit);
          return [{ emit: fences }, ...stepsOf(operations, placed, options.allTranslated ? [] : [UNKNOWN_HISTORY])];
        });
        expect(monitor([UNKNOWN_HISTORY, ...steps])).toBeUndefined();
      }),
      { numRuns: RUNS },
    );
  });

  test("an ordering that only a back edge brings is enforced", () => {
    const fences = placer.inputs.flatMap(({ name, type }) => (type === "fence" ? [name] : []));
    const header = { operations: ["ld"], successors: [2] };
    const blocks = [
      { entry: "start", operations: [], successors: [1] },
      header,
      { operations: ["st", ...fences], successors: [1] },
    ];
    expect(faultIn(blocks, placer.place(blocks), [], [])).toBeUndefined();
    expect(createChecker(upstream, downstream, options).check(blocks, placer.place(blocks))).toEqual([]);
  });

  test("the monitor does find a pair once the fences are taken out", () => {
    const fences = placer.inputs.flatMap(({ name, type }) => (type === "fence" ? [name] : []));
    const blocks = [{ entry: "start", operations: ["ld", "st", ...fences], successors: [0] }];
    const bare = { emit: [["ld"], ["st"], ...fences.map(() => [])], tail: [] };
    expect(faultIn(blocks, placer.place(blocks), [], [])).toBeUndefined();
    expect(faultIn(blocks, [bare], [], [])).toMatch(/nothing orders/);
  });
});
