// How far placement is from the exact optimum, which HiGHS finds, on the functions of this machine's C library.
// EVERY=1 takes every function in place of a sample, and OPERATIONS raises the limit on their size.
import { createChecker, createPlacer, type GraphBlock, type PlaceOptions } from "../src/place/index.ts";
import { estimateWeights } from "../src/place/weights.ts";
import { alignColumns } from "../src/text/columns.ts";
import { exactSolver, weightedCost } from "../tests/place/optimum.ts";
import { canRead, graphsOf, LIBC } from "./programs.ts";

const EVERY = Number(process.env.EVERY ?? 24);
const OPERATIONS = Number(process.env.OPERATIONS ?? 300);
const TARGET = 0.02;
/** The solver's tolerance. */
const SLACK = 1e-5;

const CASES: [upstream: string, downstream: string, options: PlaceOptions][] = [
  ["sc", "x86", {}],
  ["x86", "aarch64", {}],
  ["x86", "aarch64", { fencesOnly: true }],
  ["x86", "riscv", {}],
  ["x86", "power", {}],
];

const WEIGHTS: Record<string, (blocks: readonly GraphBlock[]) => number[]> = {
  loops: (blocks) => estimateWeights(blocks),
  equal: (blocks) => blocks.map(() => 1),
};

/** SC has no fence, so x86's own stay in the code. */
function forSc(blocks: readonly GraphBlock[]): GraphBlock[] {
  return blocks.map((block) => ({
    ...block,
    operations: block.operations.map((own) =>
      typeof own === "string" && own.endsWith("fence") ? { fence: own } : own,
    ),
  }));
}

if (canRead(LIBC)) {
  const all = await graphsOf(LIBC);
  const sizeOf = (blocks: readonly GraphBlock[]): number => blocks.flatMap(({ operations }) => operations).length;
  const small = all.map(({ blocks }) => blocks).filter((blocks) => sizeOf(blocks) <= OPERATIONS);
  const sample = small.filter((_, index) => index % EVERY === 0);
  const rows = [["pair", "weights", "solved", "at the optimum", "ours", "optimum", "above", "worst function"]];
  for (const [upstream, downstream, own] of CASES) {
    const graphs = upstream === "sc" ? sample.map(forSc) : sample;
    const chooser = createPlacer(upstream, downstream, own);
    const options = { ...own, convention: chooser.cheapestConvention(graphs.reduce(append, [])) };
    const [placer, checker] = [
      createPlacer(upstream, downstream, options),
      createChecker(upstream, downstream, options),
    ];
    const solve = await exactSolver(upstream, downstream, options);
    for (const [name, weigh] of Object.entries(WEIGHTS)) {
      const results = graphs.flatMap((graph) => {
        const blocks = weigh(graph).map((weight, index) => ({ ...graph[index], weight }));
        const placed = placer.place(blocks);
        const [ours, optimum] = [weightedCost(blocks, placed), solve(blocks)];
        if (checker.check(blocks, placed).length > 0) throw new Error("the checker rejects a placement");
        if (optimum !== undefined && ours < optimum * (1 - SLACK) - SLACK)
          throw new Error("a placement beats the optimum");
        return optimum === undefined ? [] : [{ ours, optimum, above: (ours - optimum) / (optimum || 1) }];
      });
      const [ours, optimum] = (["ours", "optimum"] as const).map((key) =>
        results.reduce((sum, one) => sum + one[key], 0),
      );
      const exact = results.filter(({ above }) => above <= SLACK).length;
      const percent = (share: number): string => `${(100 * Math.max(0, share)).toFixed(2)}%`;
      if (ours > optimum * (1 + TARGET) || (upstream === "sc" && exact < results.length)) process.exitCode = 1;
      rows.push([
        `${upstream} on ${downstream}${own.fencesOnly ? ", fences only" : ""}`,
        name,
        `${results.length} of ${graphs.length}`,
        `${exact}`,
        ours.toFixed(0),
        optimum.toFixed(0),
        percent(ours / optimum - 1),
        percent(Math.max(...results.map(({ above }) => above))),
      ]);
    }
  }
  console.log(
    `One in ${EVERY} of the ${small.length} functions with up to ${OPERATIONS} operations, of ${all.length}.`,
  );
  console.log(`Each pair has its cheapest convention. Target: within ${100 * TARGET}%, and exact for SC on x86.`);
  console.log(alignColumns(rows).join("\n"));
} else console.log("skipped: needs an x86-64 Linux machine with objdump");

function append(whole: GraphBlock[], blocks: readonly GraphBlock[]): GraphBlock[] {
  const first = whole.length;
  for (const block of blocks) whole.push({ ...block, successors: block.successors.map((index) => first + index) });
  return whole;
}
