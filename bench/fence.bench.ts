// The paper's software experiment: sequential consistency on this x86 machine, for the programs in bench/workloads.
// MFENCE=1 adds a build with mfence.
import { spawnSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { alignColumns } from "../src/text/columns.ts";
import { BUILDS, medianSeconds, onRealCores, RUNS, slowdownRow } from "./fence-builds.ts";
import { execute } from "./measure.ts";

const WORKLOADS = "bench/workloads";
const KINDS = Object.keys(BUILDS);

function build(folder: string, source: string, kind: string): string {
  const program = join(folder, `build${KINDS.indexOf(kind)}`);
  writeFileSync(`${program}.s`, BUILDS[kind](execute("gcc", ["-O2", "-S", "-o", "-", source])));
  execute("gcc", ["-pthread", `${program}.s`, "-lm", "-o", program]);
  return program;
}

onRealCores((folder) => {
  for (const name of ["store-buffering", "dekker"]) {
    for (const kind of ["native", "ours"]) {
      const { stdout, status } = spawnSync(build(folder, `examples/dekker/${name}.c`, kind), { encoding: "utf8" });
      console.log(`${name}, ${kind}: ${stdout.trim()}`);
      if (kind === "ours" && status !== 0) process.exitCode = 1;
    }
  }
  const files = readdirSync(WORKLOADS).filter((file) => file.endsWith(".c"));
  const times = files.map((file) => medianSeconds(KINDS.map((kind) => build(folder, join(WORKLOADS, file), kind))));
  const means = KINDS.map((_, kind) => times.reduce((product, own) => product * own[kind], 1) ** (1 / times.length));
  console.log(`\ngcc -O2, 2 threads, median of ${RUNS} runs; target for the mean of ours: at most 1.5x`);
  const rows = [...files.map((file, i) => slowdownRow(file, times[i])), slowdownRow("geometric mean", means)];
  console.log(alignColumns([["workload", ...KINDS], ...rows]).join("\n"));
});
