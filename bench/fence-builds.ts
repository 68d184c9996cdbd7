// The ways to make x86 assembly sequentially consistent that the fence benchmarks compare, and how they are timed.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { type FenceOptions, fence } from "../src/asm/fence.ts";
import { buildGraph } from "../src/asm/graph.ts";
import { readListing } from "../src/asm/reader.ts";
import { insertInto } from "../src/asm/source.ts";
import { targetOf } from "../src/asm/target.ts";
import { getModel } from "../src/model/catalogue.ts";
import { execute, median, onPath } from "./measure.ts";

export const RUNS = Number(process.env.RUNS ?? 5);

const [sc, x86] = [getModel("sc"), getModel("x86")];

function ours(options: FenceOptions): (assembly: string) => Uint8Array {
  return (assembly) => fence(Buffer.from(assembly), sc, x86, options).bytes;
}

/** The usual mapping of SC to x86, with the same locked instruction as ours. It orders nothing at a function's entry. */
function afterEveryStore(assembly: string): string {
  const target = targetOf(x86);
  const stores = buildGraph(readListing(assembly, target)).filter(
    ({ effect }) => !effect.control && effect.accesses.at(-1)?.operation === "st",
  );
  return insertInto(
    assembly,
    new Map(stores.map(({ end }) => [end, [target.assembly.substitute?.text as string]])),
    [],
  );
}

export const BUILDS: Readonly<Record<string, (assembly: string) => string | Uint8Array>> = {
  native: (assembly) => assembly,
  "after every store": afterEveryStore,
  ours: ours({}),
  "--private-stack all": ours({ privateStack: ["all"] }),
  ...(process.env.MFENCE && { "--mfence": ours({ substitute: false }) }),
};

/**
 * The median seconds of each program, which prints a checksum and its time. They run in turn, so that all meet the
 * same noise.
 */
export function medianSeconds(programs: readonly string[], args: readonly string[] = []): number[] {
  const rounds = Array.from({ length: RUNS }, () => programs.map((program) => execute(program, args).split(" ")));
  if (new Set(rounds.flat().map(([checksum]) => checksum)).size > 1)
    throw new Error(`${programs[0]}: the results differ`);
  return programs.map((_, index) => median(rounds.map((round) => Number(round[index][1]))));
}

export function slowdownRow(name: string, [native, ...fenced]: readonly number[]): string[] {
  return [name, `${(1000 * native).toFixed(0)} ms`, ...fenced.map((seconds) => `${(seconds / native).toFixed(2)}x`)];
}

/** Runs an experiment in a folder of its own, if this machine can. */
export function onRealCores(experiment: (folder: string) => void): void {
  if (process.arch !== "x64" || !onPath("gcc")) {
    console.log("skipped: needs an x86-64 machine with gcc");
    return;
  }
  const folder = mkdtempSync(join(tmpdir(), "armor-"));
  try {
    experiment(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
