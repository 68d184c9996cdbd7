// `armor survey` on this machine's own binaries: estimated costs against each rival, and its own time and memory.
// BASELINE names another build's main.js, to be timed beside this one.
import { spawnSync } from "node:child_process";
import { basename } from "node:path";
import { OBJDUMP_FLAGS } from "../src/asm/survey/disassembly.ts";
import { alignColumns } from "../src/text/columns.ts";
import { ARMOR, median, medianMilliseconds, milliseconds } from "./measure.ts";
import { BASH, canRead, LIBC, SQLITE, surveyOf } from "./programs.ts";

const RUNS = Number(process.env.RUNS ?? 3);
/** Has the command print its own peak memory and processor time, which leave out objdump's. */
const METER = 'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';
/** These are not rivals: two are ours, and FEX at its defaults gives up the ordering that the others pay for. */
const OURS = ["armor", "armor-ordered"];
const UNEQUAL = ["paper", "fex-default"];

function costs(binary: string, target: string, flags: readonly string[]): string[] {
  const schemes = surveyOf(binary, target, flags).schemes.flatMap(({ name, cost }) =>
    cost === undefined ? [] : { name, cost },
  );
  const ours = Math.min(...schemes.filter(({ name }) => OURS.includes(name)).map(({ cost }) => cost));
  const rival = Math.min(
    ...schemes.filter(({ name }) => ![...OURS, ...UNEQUAL].includes(name)).map(({ cost }) => cost),
  );
  const saved = `${(100 - (100 * ours) / rival).toFixed(1)}%`;
  return [
    basename(binary),
    target,
    flags.length > 0 ? "private" : "shared",
    saved,
    ...schemes.map(({ name, cost }) => `${name} ${cost}`),
  ];
}

function speed(armor: string, objdump: number): string[] {
  const runs = Array.from({ length: RUNS }, () => {
    let stderr = "";
    const wall = milliseconds(() => {
      const args = ["--import", METER, armor, "survey", LIBC, "--on", "aarch64", "--top", "0"];
      const result = spawnSync(process.execPath, args, { encoding: "utf8" });
      if (result.status !== 0) throw new Error(result.stderr);
      stderr = result.stderr;
    });
    const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split("\n").at(-1) as string);
    return { wall, memory: maxRSS / 1024, cpu: (userCPUTime + systemCPUTime) / 1000 };
  });
  const [wall, cpu, memory] = (["wall", "cpu", "memory"] as const).map((key) => median(runs.map((run) => run[key])));
  return [armor, ...[wall, objdump, cpu].map((time) => `${(time / 1000).toFixed(2)} s`), `${memory.toFixed(0)} MiB`];
}

if (canRead(LIBC)) {
  const rows = ["aarch64", "riscv"].flatMap((target) =>
    [[], ["--private-stack", "all"]].flatMap((flags) =>
      [LIBC, SQLITE, BASH].filter(canRead).map((binary) => costs(binary, target, flags)),
    ),
  );
  console.log("Estimated cost; target: never dearer than a rival, and 10% cheaper with shared stacks");
  console.log(alignColumns([["binary", "on", "stacks", "below the best rival"], ...rows]).join("\n"));

  console.log(`\nlibc on aarch64, checker included, median of ${RUNS} runs`);
  const objdump = medianMilliseconds(RUNS, () => spawnSync("objdump", [...OBJDUMP_FLAGS, LIBC], { stdio: "ignore" }));
  const builds = [ARMOR, ...(process.env.BASELINE ? [process.env.BASELINE] : [])];
  const heading = ["build", "whole", "objdump alone", "own CPU time", "peak memory"];
  console.log(alignColumns([heading, ...builds.map((armor) => speed(armor, objdump))]).join("\n"));
} else console.log("skipped: needs an x86-64 Linux machine with objdump");
