// `armor verify` to the verdict `proved`, as a whole process: start-up, synthesis, the monitor and the proof.
// PAIRS=all runs every pair that is proved, and not only x86's and the slowest.
import { alignColumns } from "../src/text/columns.ts";
import { ARMOR, execute, medianMilliseconds } from "./measure.ts";

const ATOMIC_STORES = ["sc", "tso", "pso", "x86", "aarch64", "riscv", "riscv-ztso"];
const WEAK = ["aarch64", "riscv"];
const TARGET_SECONDS = { x86: 1, other: 5 };

const pairs = (guests: readonly string[], hosts: readonly string[]): string[][] =>
  guests.flatMap((guest) => hosts.map((host) => [guest, host]));
const chosen =
  process.env.PAIRS === "all"
    ? [...pairs(ATOMIC_STORES, ATOMIC_STORES), ...pairs(["sc", "tso", "x86"], ["power", "armv7"])]
    : [...pairs(["x86"], [...WEAK, "riscv-ztso", "power", "armv7"]), ...pairs(WEAK, WEAK)];

const rows = [["pair", "seconds", "target"]];
for (const [guest, host] of chosen) {
  const run = (): void => {
    const { verdict } = JSON.parse(execute(process.execPath, [ARMOR, "verify", guest, host, "--json"]));
    if (verdict !== "proved") throw new Error(`${guest} on ${host} is ${verdict}`);
  };
  const seconds = medianMilliseconds(3, run) / 1000;
  const target = guest === "x86" ? TARGET_SECONDS.x86 : TARGET_SECONDS.other;
  rows.push([`${guest} on ${host}`, seconds.toFixed(2), seconds < target ? `under ${target}` : `MISSES ${target}`]);
}
console.log(alignColumns(rows).join("\n"));
