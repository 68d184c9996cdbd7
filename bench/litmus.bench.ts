// LITMUS names a folder of tests. By default the classic shapes are generated, with each choice of fence and dependency.
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { isReachable } from "../src/check/outcomes.ts";
import { readText } from "../src/cli/files.ts";
import { findLitmusFiles } from "../src/cli/litmus-files.ts";
import { readLitmus } from "../src/litmus/read.ts";
import { alignColumns } from "../src/text/columns.ts";
import { everyShape } from "../tests/check/shapes.ts";
import { ARMOR, execute, medianMilliseconds, milliseconds, onPath } from "./measure.ts";

const RUNS = 5;
const REPORT_MEMORY = `data:text/javascript,process.on("exit",()=>console.log("peak",process.resourceUsage().maxRSS))`;

function generateCorpus(): string {
  const folder = mkdtempSync(join(tmpdir(), "armor-bench-"));
  process.on("exit", () => rmSync(folder, { recursive: true }));
  const texts: string[] = ["X86_64", "AArch64", "ARM", "PPC", "RISCV"].flatMap(everyShape);
  for (const [index, text] of texts.entries()) writeFileSync(join(folder, `${index}.litmus`), text);
  return folder;
}

/** The lines that give states and verdicts. */
function findings(log: string): string {
  return (log.match(/^(Test .*|States .*|.*=.*;|Observation \S+ \w+)/gm) ?? []).join("\n");
}

const files = findLitmusFiles([process.env.LITMUS ?? generateCorpus()]).map((file) => {
  if (typeof file !== "string") throw file;
  return file;
});
const run = [ARMOR, "run", ...files];
const timings = new Map([["armor run", medianMilliseconds(RUNS, () => execute(process.execPath, run))]]);
// Without taskset, the compiler and the garbage collector would still use the other cores.
if (onPath("taskset")) {
  timings.set(
    "armor run, on one core",
    medianMilliseconds(RUNS, () => execute("taskset", ["-c", "0", process.execPath, ...run])),
  );
}
const log = execute(process.execPath, ["--import", REPORT_MEMORY, ...run]);
const peak = Number(log.slice(log.lastIndexOf("peak") + "peak".length));

// herd7 skips a test whose name it has met, so it gets one run for each folder.
const folders: string[][] = [];
for (const [index, file] of files.entries()) {
  if (index === 0 || dirname(file) !== dirname(files[index - 1])) folders.push([]);
  folders[folders.length - 1].push(file);
}
let herdLog = "";
const herd = onPath("herd7")
  ? milliseconds(() => {
      herdLog = folders.map((batch) => execute("herd7", batch)).join("");
    })
  : undefined;
const rows = [...timings].map(([name, time]) => [
  name,
  `${(time / 1000).toFixed(2)} s`,
  herd ? `${(herd / time).toFixed(1)} times herd7's speed` : "",
]);

const tests = files.map((file) => readLitmus(readText(file), file));
const each = medianMilliseconds(RUNS, () => tests.map((test) => isReachable(test))) / tests.length;

console.log(`${files.length} tests; whole process, median of ${RUNS} runs (herd7: one run)`);
console.log(
  alignColumns([
    ...rows,
    herd
      ? [
          "herd7",
          `${(herd / 1000).toFixed(2)} s`,
          findings(herdLog) === findings(log) ? "same states and verdicts" : "RESULTS DIFFER",
        ]
      : ["herd7", "not on PATH"],
    ["peak memory", `${Math.round(peak / 1024)} MiB`],
    ["reachability of one test, warm", `${(each * 1000).toFixed(0)} us`],
  ]).join("\n"),
);
