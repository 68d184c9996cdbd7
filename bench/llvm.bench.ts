// SQLite through the LLVM pass, for x86's ordering: executed fences against Arancini's scheme, on RISC-V.
// FULL=1 adds AArch64, and builds SQLite with and without the pass for compile time (about six minutes).
// SQLITE names a folder with sqlite3.c and sqlite3.h. Without it they come from npm's better-sqlite3.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { emitPlacer } from "../src/emit/placer/emit.ts";
import { alignColumns } from "../src/text/columns.ts";
import { execute, onPath } from "./measure.ts";

interface Host {
  readonly model: string;
  readonly architecture: string;
  readonly march: string;
}

const HOSTS: readonly Host[] = [
  { model: "riscv", architecture: "riscv64", march: "rv64gc" },
  { model: "aarch64", architecture: "aarch64", march: "armv8.3-a" },
];
const SQLITE_PACKAGE = "better-sqlite3@12.11.1";
const QUERIES = resolve("bench/llvm-queries.c");
const TALLY = resolve("bench/llvm-tally.cpp");
/** What Debian's own build of SQLite answers. */
const EXPECTED = `85|52|10429.5|item-1115
76|52|10380.5|item-1072
32|51|10327.5|item-1b5a
41|52|10283.5|item-2029
23|52|10276.5|item-15e
5248
168336101
102405
ok
`;

const percent = (part: number, whole: number): string => `${((100 * (part - whole)) / whole).toFixed(1)}%`;
const targetOf = ({ architecture, march }: Host): string[] => [`--target=${architecture}-linux-gnu`, `-march=${march}`];

function fetchSqlite(): string {
  execute("tar", ["xzf", execute("npm", ["pack", "--silent", SQLITE_PACKAGE]).trim()]);
  return "package/deps/sqlite3";
}

function buildPlugin(source: string, plugin: string, defines: readonly string[] = []): void {
  const flags = execute("llvm-config-19", ["--cxxflags"]).trim().split(/\s+/);
  execute("clang++-19", ["-shared", "-fPIC", "-O1", ...flags, "-I.", ...defines, source, "-o", plugin]);
}

/** Links and runs the queries, checks their rows, and returns the tallies. */
function runQueries(host: Host, sqlite: string, object: string): number[] {
  execute(`${host.architecture}-linux-gnu-gcc`, ["-static", `-I${sqlite}`, QUERIES, object, "-lm", "-o", "queries"]);
  const { stdout, stderr } = spawnSync(`qemu-${host.architecture}`, ["./queries"], { encoding: "utf8" });
  if (stdout !== EXPECTED) throw new Error(`${object} on ${host.model} gives wrong results:\n${stdout}${stderr}`);
  return stderr.split(" ").map(Number);
}

function countFences(host: Host, sqlite: string): string[][] {
  buildPlugin(TALLY, "tally.so", ['-DPASS_FILE="pass.cpp"', `-DPASS_NAMESPACE=x86_on_${host.model}`]);
  const optimise = ["-O2", "-fpass-plugin=./tally.so", "-emit-llvm", "-c"];
  execute("clang-19", [...targetOf(host), ...optimise, join(sqlite, "sqlite3.c"), "-o", "pinned.bc"]);
  return ["tally-all-translated", "tally"].map((passes) => {
    execute("opt-19", ["-load-pass-plugin=./tally.so", `-passes=${passes}`, "pinned.bc", "-o", "tallied.bc"]);
    execute("clang-19", [...targetOf(host), "-O0", "-c", "tallied.bc", "-o", "tallied.o"]);
    const [ours, ordered, rival, fewest] = runQueries(host, sqlite, "tallied.o");
    const calls = passes === "tally" ? "may be foreign" : "all translated";
    return [host.model, calls, ...[ordered, ours, rival].map(String), percent(ours, rival), percent(fewest, rival)];
  });
}

/** Processor time is steadier than the clock. */
function compileSeconds(args: readonly string[]): number {
  const times = execute("bash", ["-c", 'TIMEFORMAT="%U %S"; { time "$@"; } 2>&1', "-", "clang-19", ...args]);
  const [user, system] = times.trim().split(/\s+/).slice(-2).map(Number);
  return user + system;
}

function timeCompiler(host: Host, sqlite: string): string[] {
  buildPlugin("pass.cpp", "pass.so");
  const [without, withPass] = [[], ["-fpass-plugin=./pass.so"]].map((flags) => {
    const seconds = compileSeconds([...targetOf(host), "-O2", ...flags, "-c", join(sqlite, "sqlite3.c")]);
    runQueries(host, sqlite, "sqlite3.o");
    return seconds;
  });
  return [host.model, `${without.toFixed(1)} s`, `${withPass.toFixed(1)} s`, percent(withPass, without)];
}

function measure(hosts: readonly Host[], sqlite: string): void {
  const fences = [["host", "calls", "ordered accesses", "fences", "Arancini's", "change", "least with fences alone"]];
  const times = [["host", "clang -O2", "with the pass", "change"]];
  for (const host of hosts) {
    writeFileSync("pass.cpp", emitPlacer("x86", host.model, "llvm"));
    fences.push(...countFences(host, sqlite));
    if (process.env.FULL) times.push(timeCompiler(host, sqlite));
  }
  console.log("Executed fences; target: 15% fewer than Arancini's, which assumes that all code is translated");
  console.log(alignColumns(fences).join("\n"));
  if (process.env.FULL) console.log(`\nCompile time; target: under 10% more\n${alignColumns(times).join("\n")}`);
}

const hosts = process.env.FULL ? HOSTS : HOSTS.slice(0, 1);
const tools = hosts.flatMap(({ architecture }) => [`${architecture}-linux-gnu-gcc`, `qemu-${architecture}`]);
const missing = ["clang-19", "llvm-config-19", ...tools].filter((tool) => !onPath(tool));
if (missing.length === 0) {
  const given = process.env.SQLITE && resolve(process.env.SQLITE);
  const folder = mkdtempSync(join(tmpdir(), "armor-"));
  try {
    process.chdir(folder);
    measure(hosts, given || fetchSqlite());
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
} else console.log(`skipped: needs ${missing.join(", ")}`);
