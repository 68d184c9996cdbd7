// Real programs for the benchmarks: this machine's own binaries, as the graphs that `armor survey` places.
import { existsSync } from "node:fs";
import type { CodeNode } from "../src/asm/code.ts";
import type { ExemptionOptions } from "../src/asm/exemptions.ts";
import type { LoweredBlock } from "../src/asm/lower.ts";
import { BinaryLowering } from "../src/asm/survey/lowering.ts";
import type { Survey } from "../src/asm/survey/survey.ts";
import { readBinary } from "../src/cli/objdump.ts";
import type { GraphBlock } from "../src/place/index.ts";
import { ARMOR, execute, onPath } from "./measure.ts";

export const LIBC = "/usr/lib/x86_64-linux-gnu/libc.so.6";
export const SQLITE = "/usr/lib/x86_64-linux-gnu/libsqlite3.so.0";
export const BASH = "/bin/bash";

export interface FunctionGraph {
  readonly name: string;
  /** Of x86's operations, for a placer with a convention. Successors index this list, and there are no weights. */
  readonly blocks: readonly GraphBlock[];
}

export function canRead(binary: string): boolean {
  return process.arch === "x64" && existsSync(binary) && onPath("objdump");
}

/** A graph for each function of an x86-64 binary. */
export async function graphsOf(binary: string, options: ExemptionOptions = {}): Promise<FunctionGraph[]> {
  const lowering = new BinaryLowering(await readBinary(binary, "objdump"), { ...options, estimateWeights: true });
  return lowering.functions.map((own) => {
    const blocks: LoweredBlock<CodeNode>[] = [];
    lowering.lower(own, blocks);
    return {
      name: own.name,
      blocks: blocks.map(({ operations, successors, entry }) => ({ operations, successors, entry })),
    };
  });
}

/** What the command itself reports. */
export function surveyOf(binary: string, target: string, flags: readonly string[]): Survey {
  return JSON.parse(execute(process.execPath, [ARMOR, "survey", binary, "--on", target, "--json", ...flags]));
}
