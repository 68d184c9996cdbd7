// Placement over graphs with the size and shape of a C library's, and over ten times that.
import { createPlacer } from "../src/place/index.ts";
import { alignColumns } from "../src/text/columns.ts";
import { dice } from "../tests/history/random.ts";
import { programLike } from "../tests/place/graphs.ts";
import { milliseconds } from "./measure.ts";

const rows = [["pair", "blocks", "operations", "create ms", "place ms"]];
for (const size of [90_000, 900_000]) {
  const blocks = programLike(dice(size), size);
  const operations = blocks.reduce((sum, block) => sum + block.operations.length, 0);
  for (const [upstream, downstream, fencesOnly] of [
    ["x86", "aarch64", false],
    ["x86", "aarch64", true],
    ["x86", "riscv", false],
    ["x86", "power", false],
    ["aarch64", "riscv", false],
  ] as const) {
    let placer = createPlacer("sc", "sc");
    const create = milliseconds(() => {
      placer = createPlacer(upstream, downstream, { fencesOnly });
    });
    const place = milliseconds(() => placer.place(blocks));
    const pair = `${upstream} on ${downstream}${fencesOnly ? ", fences only" : ""}`;
    rows.push([pair, ...[size, operations, create, place].map((figure) => figure.toFixed(0))]);
  }
}
console.log(alignColumns(rows).join("\n"));
