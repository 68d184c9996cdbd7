import { spawnSync } from "node:child_process";

/** Benchmarks run from the project's root. */
export const ARMOR = "dist/cli/main.js";

export function median(values: readonly number[]): number {
  return values.toSorted((a, b) => a - b)[values.length >> 1];
}

export function milliseconds(work: () => unknown): number {
  const start = performance.now();
  work();
  return performance.now() - start;
}

export function medianMilliseconds(runs: number, work: () => unknown): number {
  return median(Array.from({ length: runs }, () => milliseconds(work)));
}

/** Standard output of a command that must succeed. */
export function execute(command: string, args: readonly string[]): string {
  const result = spawnSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 30 });
  if (result.status !== 0) throw new Error(`${command} failed: ${result.error ?? result.stderr}`);
  return result.stdout;
}

export function onPath(command: string): boolean {
  return spawnSync(command, ["--version"]).error === undefined;
}
