// The paper's software experiment: sequential consistency on this x86 machine, for the programs in bench/workloads.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fence } from "../src/asm/fence.ts";
import { readListing } from "../src/asm/reader.ts";
import { insertInto } from "../src/asm/source.ts";
import { targetOf } from "../src/asm/target.ts";
import { getModel } from "../src/model/catalogue.ts";
import { alignColumns } from "../src/text/columns.ts";
import { execute, median, onPath } from "./measure.ts";

const RUNS = Number(process.env.RUNS ?? 5);
const WORKLOADS = "bench/workloads";

function shim(assembly: string, privateStack: string[] = []): Uint8Array {
  return fence(Buffer.from(assembly), getModel("sc"), getModel("x86"), { privateStack }).bytes;
}

/** One fence for each instruction that accesses memory: after it, or before one that transfers control. */
function stateless(assembly: string): string {
  const sites = readListing(assembly, targetOf(getModel("x86"))).instructions.flatMap(
    ({ effect, site, end }): [number, string[]][] =>
      effect?.accesses?.length ? [[effect.control ? site : (end as number), ["mfence"]]] : [],
  );
  return insertInto(assembly, new Map(sites), []);
}

const BUILDS: Record<string, (assembly: string) => string | Uint8Array> = {
  native: (assembly) => assembly,
  stateless,
  shim,
  "private stack": (assembly) => shim(assembly, ["all"]),
};

function build(folder: string, source: string, name: string): string {
  const program = join(folder, name);
  writeFileSync(`${program}.s`, BUILDS[name](execute("gcc", ["-O2", "-S", "-o", "-", source])));
  execute("gcc", ["-pthread", `${program}.s`, "-lm", "-o", program]);
  return program;
}

/** The median seconds of each build, run in turn so that all meet the same noise. */
function measure(folder: string, source: string): number[] {
  const programs = Object.keys(BUILDS).map((name) => build(folder, source, name));
  const rounds = Array.from({ length: RUNS }, () => programs.map((program) => execute(program, []).split(" ")));
  if (new Set(rounds.flat().map(([checksum]) => checksum)).size > 1) throw new Error(`${source}: the results differ`);
  return programs.map((_, index) => median(rounds.map((round) => Number(round[index][1]))));
}

function row(name: string, native: string, [full, ours, exempt]: readonly number[]): string[] {
  const slowdowns = [full, ours, exempt].map((slowdown) => `${slowdown.toFixed(2)}x`);
  return [name, native, ...slowdowns, ((ours - 1) / (full - 1)).toFixed(2)];
}

function experiment(folder: string): void {
  for (const name of ["store-buffering", "dekker"]) {
    for (const kind of ["native", "shim"]) {
      const { stdout, status } = spawnSync(build(folder, `examples/dekker/${name}.c`, kind), { encoding: "utf8" });
      console.log(`${name}, ${kind}: ${stdout.trim()}`);
      if (kind === "shim" && status !== 0) process.exitCode = 1;
    }
  }
  const results = readdirSync(WORKLOADS)
    .filter((file) => file.endsWith(".c"))
    .map((file) => {
      const [native, ...fenced] = measure(folder, join(WORKLOADS, file));
      return { file, native, slowdowns: fenced.map((seconds) => seconds / native) };
    });
  const means = [0, 1, 2].map(
    (index) => results.reduce((product, { slowdowns }) => product * slowdowns[index], 1) ** (1 / results.length),
  );
  console.log(`\ngcc -O2, 2 threads, mfence, median of ${RUNS} runs; target for the last column: at most 0.33`);
  const rows = [
    ["workload", ...Object.keys(BUILDS), "shim's share of the stateless overhead"],
    ...results.map(({ file, native, slowdowns }) => row(file, `${(1000 * native).toFixed(1)} ms`, slowdowns)),
    row("geometric mean", "", means),
  ];
  console.log(alignColumns(rows).join("\n"));
}

if (process.arch === "x64" && onPath("gcc")) {
  const folder = mkdtempSync(join(tmpdir(), "armor-"));
  try {
    experiment(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
} else console.log("skipped: needs an x86-64 machine with gcc");
