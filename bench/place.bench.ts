// The time to place and to check graphs with the size and shape of a C library's, larger ones, and awkward ones.
import { createChecker, createPlacer, type GraphBlock } from "../src/place/index.ts";
import { alignColumns } from "../src/text/columns.ts";
import { dice } from "../tests/history/random.ts";
import { programLike } from "../tests/place/graphs.ts";
import { milliseconds } from "./measure.ts";

const SHAPES: Record<string, (size: number) => GraphBlock[]> = {
  functions: (size) => programLike(dice(size), size),
  "one function": (size) =>
    SHAPES.functions(size).map(({ operations, successors }, index) =>
      successors.length > 0 || index === size - 1
        ? { operations, successors }
        : { operations: operations.slice(0, -1), successors: [index + 1] },
    ),
  "one switch in a loop": (size) =>
    SHAPES.functions(size).map(({ operations }, index, all) => ({
      operations: operations.filter((own) => typeof own === "string"),
      successors: index === 0 ? [...all.keys()].slice(1) : [index % 3 === 0 || index === size - 1 ? 0 : index + 1],
    })),
};

const CASES = [
  ["x86", "aarch64", false, "functions", 90_000],
  ["x86", "aarch64", true, "functions", 90_000],
  ["x86", "riscv", false, "functions", 90_000],
  ["x86", "power", false, "functions", 90_000],
  ["aarch64", "riscv", false, "functions", 90_000],
  ["x86", "aarch64", false, "functions", 900_000],
  ["x86", "aarch64", false, "one function", 90_000],
  ["x86", "aarch64", false, "one switch in a loop", 90_000],
] as const;

const rows = [["pair", "shape", "blocks", "create ms", "place ms", "check ms"]];
for (const [upstream, downstream, fencesOnly, shape, size] of CASES) {
  const blocks = SHAPES[shape](size);
  const start = performance.now();
  const placer = createPlacer(upstream, downstream, { fencesOnly });
  const created = performance.now();
  const placed = placer.place(blocks);
  const place = performance.now() - created;
  const check = milliseconds(() => {
    if (createChecker(upstream, downstream, { fencesOnly }).check(blocks, placed).length > 0) process.exitCode = 1;
  });
  const pair = `${upstream} on ${downstream}${fencesOnly ? ", fences only" : ""}`;
  rows.push([pair, shape, ...[size, created - start, place, check].map((figure) => figure.toFixed(0))]);
}
console.log("One run each with a new placer and checker. The first row includes the JavaScript engine's warm-up.");
console.log(alignColumns(rows).join("\n"));
if (process.exitCode) console.log("The checker rejects a placement.");
