// Real programs for the benchmarks: this machine's own binaries, as the graphs that `armor survey` places.
import { existsSync } from "node:fs";
import { type ExemptionOptions, exemptionsOf } from "../src/asm/exemptions.ts";
import { lower, type OpenBlock } from "../src/asm/survey/convention.ts";
import { findFunctions } from "../src/asm/survey/functions.ts";
import { readBinary } from "../src/cli/objdump.ts";
import type { Block } from "../src/place/index.ts";
import { onPath } from "./measure.ts";

export const LIBC = "/usr/lib/x86_64-linux-gnu/libc.so.6";
export const SQLITE = "/usr/lib/x86_64-linux-gnu/libsqlite3.so.0";
export const BASH = "/bin/bash";

export interface FunctionGraph {
  readonly name: string;
  /** Of x86's operations, for a placer with `allTranslated`. Successors index this list. */
  readonly blocks: readonly Block[];
}

export function canRead(binary: string): boolean {
  return process.arch === "x64" && existsSync(binary) && onPath("objdump");
}

/** A graph for each function of an x86-64 binary. */
export async function graphsOf(binary: string, options: ExemptionOptions = {}): Promise<FunctionGraph[]> {
  const { code, unwound } = await readBinary(binary, "objdump");
  const program = findFunctions(code, unwound);
  const exemptions = exemptionsOf(options, new Set());
  return program.functions
    .filter(({ from, to }) => from < to)
    .map((own) => {
      const blocks: OpenBlock[] = [];
      lower(program, own, exemptions, [{ transfer: "call" }], blocks);
      return { name: own.name, blocks };
    });
}
