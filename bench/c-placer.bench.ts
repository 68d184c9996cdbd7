// The generated C placer: its cost against the TypeScript placer's on libc, its speed, and its growth with the graph.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { emitPlacer } from "../src/emit/placer/emit.ts";
import { getModel } from "../src/model/catalogue.ts";
import { createChecker, createPlacer, type EmittedBlock, type GraphBlock } from "../src/place/index.ts";
import { estimateWeights } from "../src/place/weights.ts";
import { costOf, getProfile } from "../src/synth/costs.ts";
import { cached } from "../src/text/cached.ts";
import { alignColumns } from "../src/text/columns.ts";
import { compilePlacer, conventionOf, KEEPS_CONVENTION } from "../tests/emit/c-placer/compile.ts";
import { dice } from "../tests/history/random.ts";
import { programLike } from "../tests/place/graphs.ts";
import { median, onPath } from "./measure.ts";
import { canRead, graphsOf, LIBC } from "./programs.ts";

type Graph = readonly GraphBlock[];

const PAIRS = [
  ["x86", "aarch64", false],
  ["x86", "aarch64", true],
  ["x86", "riscv", false],
  ["sc", "x86", false],
] as const;
const ROUNDS = 11;

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);
const accessesOf = (graphs: readonly Graph[]): number =>
  graphs.flat().flatMap(({ operations }) => operations.filter((own) => own !== "flush" && !own.transfer)).length;

function withEstimatedWeights(blocks: Graph): Graph {
  const weights = estimateWeights(blocks);
  const most = weights.reduce((a, b) => Math.max(a, b));
  return blocks.map((block, i) => ({ ...block, weight: Math.ceil((weights[i] / most) * 2 ** 30) }));
}

/** Each function counts by its size, or the few with the deepest loops would be all that is measured. */
function totalCost(graphs: readonly Graph[], placed: readonly EmittedBlock[][], downstream: string): number {
  const prices = new Map<string, number>();
  const price = (name: string): number => cached(prices, name, () => costOf(getProfile(), getModel(downstream), name));
  return sum(
    graphs.map((blocks, g) => {
      const costs = placed[g].map(({ emit, tail }, i) => blocks[i].weight * sum([...emit.flat(), ...tail].map(price)));
      return (sum(costs) * blocks.length) / sum(blocks.map(({ weight }) => weight));
    }),
  );
}

function nanosecondsPerAccess(placer, graphs: readonly Graph[], rounds: number): string {
  const jobs = graphs.map((blocks) => placer.encode(blocks, KEEPS_CONVENTION));
  return (median(placer.run(jobs, rounds).nanoseconds) / accessesOf(graphs)).toFixed(0);
}

async function onLibc(folder: string): Promise<void> {
  const functions = (await graphsOf(LIBC)).map(({ blocks }) => blocks);
  const weighted = functions.map(withEstimatedWeights);
  const flat = functions.map((blocks) => blocks.map((block) => ({ ...block, weight: 1 })));
  const rows = [["pair", "cost, loop weights", "cost, equal weights", "ns an access"]];
  for (const [upstream, downstream, fencesOnly] of PAIRS) {
    const header = emitPlacer(upstream, downstream, "c-placer", { fencesOnly });
    const options = { fencesOnly, convention: conventionOf(header) };
    const placer = compilePlacer(header, folder, ".", ["-O2"]);
    const [reference, checker] = [
      createPlacer(upstream, downstream, options),
      createChecker(upstream, downstream, options),
    ];
    const excess = [weighted, flat].map((graphs) => {
      const placed = placer.place(graphs, KEEPS_CONVENTION);
      const [fault] = graphs.flatMap((blocks, index) => checker.check(blocks, placed[index]));
      if (fault) throw new Error(`an unsound placement: ${fault.reason}`);
      const best = graphs.map((blocks) => reference.place(blocks));
      return `+${(100 * (totalCost(graphs, placed, downstream) / totalCost(graphs, best, downstream) - 1)).toFixed(1)}%`;
    });
    const pair = `${upstream} on ${downstream}${fencesOnly ? ", fences only" : ""}`;
    rows.push([pair, ...excess, nanosecondsPerAccess(placer, weighted, ROUNDS)]);
  }
  console.log(
    `libc: ${functions.length} functions, ${accessesOf(functions)} accesses. Costs are over the TypeScript placer's.`,
  );
  console.log(alignColumns(rows).join("\n"));
}

function bySize(folder: string): void {
  const placer = compilePlacer(emitPlacer("x86", "aarch64", "c-placer"), folder, ".", ["-O2"]);
  const rows = [["blocks in one graph", "ns an access"]];
  for (const size of [10_000, 100_000, 1_000_000]) {
    // Each function also leads to the next, so that the whole is connected.
    const blocks = programLike(dice(size), size).map((block, index) =>
      block.successors.length > 0 || index === size - 1
        ? block
        : { operations: block.operations.slice(0, -1), successors: [index + 1] },
    );
    rows.push([`${size}`, nanosecondsPerAccess(placer, [blocks], 5)]);
  }
  console.log(alignColumns(rows).join("\n"));
}

if (onPath("gcc")) {
  const folder = mkdtempSync(join(tmpdir(), "armor-"));
  try {
    if (canRead(LIBC)) await onLibc(folder);
    else console.log("The rows for libc need an x86-64 libc and objdump.");
    bySize(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
} else console.log("Skipped: it needs gcc.");
