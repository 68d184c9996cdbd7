// Placement over graphs with the size and shape of a C library's, and over ten times that.
import { createPlacer } from "../src/place/index.ts";
import { alignColumns } from "../src/text/columns.ts";
import { dice } from "../tests/history/random.ts";
import { programLike } from "../tests/place/graphs.ts";
import { milliseconds } from "./measure.ts";

const CASES = [
  ["x86", "aarch64", false, 90_000],
  ["x86", "aarch64", true, 90_000],
  ["x86", "riscv", false, 90_000],
  ["x86", "power", false, 90_000],
  ["aarch64", "riscv", false, 90_000],
  ["x86", "aarch64", false, 900_000],
] as const;

const rows = [["pair", "blocks", "operations", "create ms", "place ms"]];
for (const [upstream, downstream, fencesOnly, size] of CASES) {
  const blocks = programLike(dice(size), size);
  const operations = blocks.reduce((sum, block) => sum + block.operations.length, 0);
  const start = performance.now();
  const placer = createPlacer(upstream, downstream, { fencesOnly });
  const create = performance.now() - start;
  const place = milliseconds(() => placer.place(blocks));
  const pair = `${upstream} on ${downstream}${fencesOnly ? ", fences only" : ""}`;
  rows.push([pair, ...[size, operations, create, place].map((figure) => figure.toFixed(0))]);
}
console.log("One run each with a new placer. The first row includes the JavaScript engine's warm-up.");
console.log(alignColumns(rows).join("\n"));
