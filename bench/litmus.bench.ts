// Times `armor run` beside herd7, if that is on PATH, and fails if their results differ.
// LITMUS names a folder of tests. By default a thousand classic shapes are generated, with each fence and dependency.
// CAT names a cat file for both tools. With SAMPLE=n, herd7 runs every nth test only, and its time is scaled up.
import { spawnSync } from "node:child_process";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { isReachable } from "../src/check/outcomes.ts";
import { readText } from "../src/cli/files.ts";
import { findLitmusFiles } from "../src/cli/litmus-files.ts";
import { readLitmus } from "../src/litmus/read.ts";
import { alignColumns } from "../src/text/columns.ts";
import { everyShape } from "../tests/check/shapes.ts";
import { ARMOR, medianMilliseconds, milliseconds, onPath } from "./measure.ts";

const RUNS = 5;
const { LITMUS, CAT, SAMPLE = "1" } = process.env;
// Node.js reads this file of certificates at every start, which can take longer than a hundred tests.
const env = { ...process.env, NODE_EXTRA_CA_CERTS: undefined };

const scratch = mkdtempSync(join(tmpdir(), "armor-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true }));

function generateCorpus(): string {
  const texts: string[] = ["X86_64", "ARM", "PPC", "RISCV"].flatMap(everyShape);
  for (const [index, text] of texts.entries()) writeFileSync(join(scratch, `${index}.litmus`), text);
  return scratch;
}

/** Either tool goes on past a test that it cannot run. */
function logOf(command: string, args: readonly string[]): string {
  return spawnSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 30, env }).stdout;
}

/** By the name of each test, the lines that give its states, flags and verdict. */
function findings(log: string): Map<string, string> {
  const entries = log.split(/^(?=Test )/m).filter((entry) => entry.startsWith("Test "));
  const lines = (entry: string): string[] => entry.match(/^(Test .*|\S+=.*;|Flag .*|Observation \S+ \w+)/gm) ?? [];
  return new Map(entries.map((entry) => [entry.split(" ")[1], lines(entry).sort().join("\n")]));
}

const folder = LITMUS ?? generateCorpus();
const files = findLitmusFiles([folder]).map((file) => {
  if (typeof file !== "string") throw file;
  return file;
});
// Our RISC-V model follows Zalasr, unless it is asked to read annotations as herd7 does.
const run = [ARMOR, "run", ...(CAT ? ["--model", CAT] : ["--variant", "rcpc"])];
const timings = new Map([["armor run", medianMilliseconds(RUNS, () => logOf(process.execPath, [...run, folder]))]]);
// Without taskset, the compiler and the garbage collector would still use the other cores.
if (onPath("taskset")) {
  const pinned = ["-c", "0", process.execPath, ...run, "--jobs", "1", folder];
  timings.set(
    "armor run, on one core",
    medianMilliseconds(RUNS, () => logOf("taskset", pinned)),
  );
}

/** herd7 skips a test whose name it has met, so the sample has each name once. */
function raceHerd(): { time: number; note: string } {
  const chosen = files.filter((_, index) => index % Number(SAMPLE) === 0);
  const sample = [...new Map(chosen.map((file) => [readText(file).trim().split(/\s+/)[1], file])).values()];
  let log = "";
  const time = milliseconds(() => {
    log = logOf("herd7", [...(CAT ? ["-I", dirname(CAT), "-model", CAT] : []), ...sample]);
  });
  const [theirs, ours] = [findings(log), findings(logOf(process.execPath, [...run, ...sample]))];
  const differing = [...ours].filter(([name, lines]) => theirs.has(name) && theirs.get(name) !== lines);
  const compared = [...ours.keys()].filter((name) => theirs.has(name)).length;
  if (differing.length > 0 || compared === 0) process.exitCode = 1;
  const verdict =
    differing.length > 0 ? `RESULTS DIFFER on ${differing.map(([name]) => name).join(", ")}` : "same results";
  return { time: (time * files.length) / sample.length, note: `${verdict}; both ran ${compared} of ${sample.length}` };
}

const herd = onPath("herd7") ? raceHerd() : undefined;
const seconds = (time: number): string => `${(time / 1000).toFixed(2)} s`;
const rows = [...timings].map(([name, time]) => [
  name,
  seconds(time),
  herd ? `${(herd.time / time).toFixed(1)} times herd7's speed` : "",
]);
rows.push(herd ? ["herd7", seconds(herd.time), herd.note] : ["herd7", "not on PATH"]);
if (!LITMUS) {
  const tests = files.map((file) => readLitmus(readText(file), file));
  const each = medianMilliseconds(RUNS, () => tests.map((test) => isReachable(test))) / tests.length;
  rows.push(["reachability of one test, warm", `${(each * 1000).toFixed(0)} us`]);
}
console.log(`${files.length} tests; whole process, median of ${RUNS} runs (herd7: one run)`);
console.log(alignColumns(rows).join("\n"));
