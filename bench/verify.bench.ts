// The monitor, which every `armor shim` runs, and the search of `armor verify --bounded` at its default bound.
import { getModel } from "../src/model/catalogue.ts";
import { buildShim } from "../src/synth/synthesise.ts";
import { alignColumns } from "../src/text/columns.ts";
import { checkShim } from "../src/verify/checked-shim.ts";
import { ARMOR, execute, medianMilliseconds, milliseconds } from "./measure.ts";

const rows = [["pair", "monitor ms, first", "monitor ms, warm", "search s", "search s, one core", "litmus runs"]];
for (const [up, down] of [
  ["sc", "tso"],
  ["x86", "aarch64"],
  ["x86", "riscv"],
  ["x86", "power"],
  ["aarch64", "riscv"],
  ["riscv", "riscv"],
  ["power", "aarch64"],
  ["power", "power"],
  ["itanium", "power"],
]) {
  const shim = buildShim(getModel(up), getModel(down), {});
  const monitor = (): unknown => checkShim(shim, up, down);
  const monitored = [milliseconds(monitor), medianMilliseconds(3, monitor)];
  let runs = 0;
  const seconds = [[], ["--jobs", "1"]].map(
    (flags) =>
      milliseconds(() => {
        runs = JSON.parse(execute(process.execPath, [ARMOR, "verify", up, down, "--bounded", "--json", ...flags]))
          .counts.tests;
      }) / 1000,
  );
  rows.push([`${up} on ${down}`, ...[...monitored, ...seconds].map((figure) => figure.toFixed(1)), String(runs)]);
}
console.log(alignColumns(rows).join("\n"));
