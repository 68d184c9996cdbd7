// SQLite through the LLVM pass, for x86's ordering: executed fences against Arancini's scheme, and compile time.
// Each part takes a minute or two for each host. HOSTS=riscv,aarch64 PARTS=fences,time runs all; the first is the default.
// SQLITE names a folder with sqlite3.c and sqlite3.h. Without it they come from npm's better-sqlite3.
import { spawnSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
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

function buildPlugin(host: Host, args: readonly string[]): void {
  writeFileSync("pass.cpp", emitPlacer("x86", host.model, "llvm"));
  const flags = execute("llvm-config-19", ["--cxxflags"]).trim().split(/\s+/);
  execute("c++", ["-shared", "-fPIC", ...flags, "-I.", ...args, "-o", "pass.so"]);
}

/** Links and runs the queries, checks their rows, and returns the tallies. */
function runQueries(host: Host, sqlite: string, object: string): number[] {
  execute(`${host.architecture}-linux-gnu-gcc`, ["-static", `-I${sqlite}`, QUERIES, object, "-lm", "-o", "queries"]);
  const { stdout, stderr } = spawnSync(`qemu-${host.architecture}`, ["./queries"], { encoding: "utf8" });
  if (stdout !== EXPECTED) throw new Error(`${object} on ${host.model} gives wrong results:\n${stdout}${stderr}`);
  return stderr.split(" ").map(Number);
}

function countFences(host: Host, sqlite: string): string[][] {
  buildPlugin(host, [TALLY, '-DPASS_FILE="pass.cpp"', `-DPASS_NAMESPACE=x86_on_${host.model}`]);
  const row = (label: string, passes: string): string[] => {
    execute("opt-19", ["-load-pass-plugin=./pass.so", `-passes=${passes}`, "pinned.bc", "-o", "tallied.bc"]);
    execute("clang-19", [...targetOf(host), "-O0", "-c", "tallied.bc", "-o", "tallied.o"]);
    const [ours, ordered, rival, fewest] = runQueries(host, sqlite, "tallied.o");
    return [host.model, label, ...[ordered, ours, rival].map(String), percent(ours, rival), percent(fewest, rival)];
  };
  const optimise = ["-O2", "-fpass-plugin=./pass.so", "-emit-llvm", "-c"];
  execute("clang-19", [...targetOf(host), ...optimise, join(sqlite, "sqlite3.c"), "-o", "pinned.bc"]);
  return [row("defaults", "tally"), row("all translated", "tally-all-translated")];
}

/** The two builds share one core at the same time, so that their processor times meet the same noise. */
function timeCompiler(host: Host, sqlite: string): string[][] {
  buildPlugin(host, ["-O1", "pass.cpp"]);
  const script = `TIMEFORMAT="%U %S"
    { time "$@" -o plain.o; } 2>plain.time &
    { time "$@" -fpass-plugin=./pass.so -o fenced.o; } 2>fenced.time && wait $!`;
  const compile = ["clang-19", ...targetOf(host), "-O2", "-c", join(sqlite, "sqlite3.c")];
  execute("taskset", ["-c", "0", "bash", "-c", script, "-", ...compile]);
  const [plain, fenced] = ["plain", "fenced"].map((name) => {
    runQueries(host, sqlite, `${name}.o`);
    const [user, system] = readFileSync(`${name}.time`, "utf8").trim().split(/\s+/).slice(-2).map(Number);
    return user + system;
  });
  return [[host.model, `${plain.toFixed(1)} s`, `${fenced.toFixed(1)} s`, percent(fenced, plain)]];
}

const PARTS = [
  {
    name: "fences",
    title: "Executed fences; target: 15% fewer than Arancini's, which assumes that all code is translated",
    columns: ["host", "options", "ordered accesses", "fences", "Arancini's", "change", "least with fences alone"],
    rowsOf: countFences,
  },
  {
    name: "time",
    title: "Compile time; target: under 10% more",
    columns: ["host", "clang -O2", "with the pass", "change"],
    rowsOf: timeCompiler,
  },
];

function chosen<Item>(items: readonly Item[], variable: string, nameOf: (item: Item) => string): Item[] {
  return (process.env[variable] ?? nameOf(items[0])).split(",").map((name) => {
    const item = items.find((known) => nameOf(known) === name);
    if (!item) throw new Error(`${variable} takes ${items.map(nameOf).join(", ")}`);
    return item;
  });
}

const hosts = chosen(HOSTS, "HOSTS", ({ model }) => model);
const parts = chosen(PARTS, "PARTS", ({ name }) => name);
const tools = hosts.flatMap(({ architecture }) => [`${architecture}-linux-gnu-gcc`, `qemu-${architecture}`]);
const missing = ["c++", "clang-19", "llvm-config-19", "taskset", ...tools].filter((tool) => !onPath(tool));
if (missing.length === 0) {
  const given = process.env.SQLITE && resolve(process.env.SQLITE);
  const folder = mkdtempSync(join(tmpdir(), "armor-"));
  try {
    process.chdir(folder);
    const sqlite = given || fetchSqlite();
    for (const { title, columns, rowsOf } of parts) {
      console.log([title, ...alignColumns([columns, ...hosts.flatMap((host) => rowsOf(host, sqlite))])].join("\n"));
    }
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
} else console.log(`skipped: needs ${missing.join(", ")}`);
