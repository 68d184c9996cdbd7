// `armor survey` on this machine's own binaries: what it finds, and its time and memory beyond objdump's.
import { spawnSync } from "node:child_process";
import { readdirSync, realpathSync } from "node:fs";
import { basename, join } from "node:path";
import { OBJDUMP_FLAGS } from "../src/asm/survey/disassembly.ts";
import type { Survey } from "../src/asm/survey/survey.ts";
import { alignColumns } from "../src/text/columns.ts";
import { ARMOR, execute, median, medianMilliseconds, milliseconds, onPath } from "./measure.ts";

const LIBRARIES = "/usr/lib/x86_64-linux-gnu";
const RUNS = Number(process.env.RUNS ?? 3);
/** Has the command print its own peak memory and processor time, which leave out objdump's. */
const METER = 'data:text/javascript,process.on("exit",()=>console.error(JSON.stringify(process.resourceUsage())))';

function library(pattern: RegExp): string[] {
  const found = readdirSync(LIBRARIES).find((file) => pattern.test(file));
  return found ? [realpathSync(join(LIBRARIES, found))] : [];
}

function findings(binary: string, target: string): string[] {
  const { accesses, fences, schemes }: Survey = JSON.parse(
    execute(process.execPath, [ARMOR, "survey", binary, "--on", target, "--json"]),
  );
  const each = schemes.map(({ name, fences, cost = 0 }) =>
    fences === undefined ? `${name} -` : `${name} ${(fences / accesses).toFixed(3)}/${(cost / accesses).toFixed(2)}`,
  );
  return [
    basename(binary),
    target,
    `${accesses}`,
    `${fences}`,
    `${(100 - (100 * fences) / accesses).toFixed(1)}%`,
    ...each,
  ];
}

function speed(binary: string): string[] {
  const objdump = medianMilliseconds(RUNS, () => spawnSync("objdump", [...OBJDUMP_FLAGS, binary], { stdio: "ignore" }));
  const runs = Array.from({ length: RUNS }, () => {
    let [stdout, stderr] = ["", ""];
    const wall = milliseconds(() => {
      const args = ["--import", METER, ARMOR, "survey", binary, "--on", "aarch64", "--top", "0"];
      ({ stdout, stderr } = spawnSync(process.execPath, args, { encoding: "utf8" }));
    });
    const { maxRSS, userCPUTime, systemCPUTime } = JSON.parse(stderr.trim().split("\n").at(-1) as string);
    const accesses = /([\d,]+) accesses/.exec(stdout)?.[1] as string;
    return { wall, accesses, memory: maxRSS / 1024, cpu: (userCPUTime + systemCPUTime) / 1000 };
  });
  const [wall, cpu, memory] = (["wall", "cpu", "memory"] as const).map((key) => median(runs.map((run) => run[key])));
  const seconds = [objdump, wall - objdump, cpu].map((time) => `${(time / 1000).toFixed(2)} s`);
  return [basename(binary), runs[0].accesses, ...seconds, `${memory.toFixed(0)} MiB`];
}

if (process.arch === "x64" && process.platform === "linux" && onPath("objdump")) {
  const libc = library(/^libc\.so\.6$/);
  const binaries = [...libc, ...library(/^libsqlite3\.so\.0$/), "/bin/bash"];
  const rows = binaries.flatMap((binary) => ["aarch64", "riscv", "power"].map((target) => findings(binary, target)));
  console.log("Fences only, default costs; target: 15% fewer. Then fences and cost per access, for each scheme.");
  console.log(alignColumns([["binary", "on", "accesses", "fences", "fewer"], ...rows]).join("\n"));

  console.log(`\nMedian of ${RUNS} runs on aarch64; target: libc in under 3 s beyond objdump`);
  const heading = ["binary", "accesses", "objdump", "beyond objdump", "own CPU time", "peak memory"];
  console.log(alignColumns([heading, ...[...libc, ...library(/^libz3\.so\./)].map(speed)]).join("\n"));
} else console.log("skipped: needs an x86-64 Linux machine with objdump");
