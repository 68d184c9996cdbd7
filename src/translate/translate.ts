import { DIALECTS } from "../litmus/dialects/index.ts";
import { printLitmus } from "../litmus/print.ts";
import { readLitmus } from "../litmus/read.ts";
import { herdAccepts } from "../litmus/spelling.ts";
import type { DialectName, LitmusTest } from "../litmus/test.ts";
import type { Shim } from "../synth/shim.ts";
import { InputError } from "../text/errors.ts";
import { type ApplyOptions, applyShim } from "./apply-shim.ts";
import { lower } from "./lower.ts";
import { TARGETS, type TargetDialect } from "./targets.ts";

const PROCESSORS: ReadonlyMap<string, TargetDialect> = new Map([
  ["x86", "X86_64"],
  ["aarch64", "AArch64"],
  ["riscv", "RISCV"],
  ["riscv-ztso", "RISCV"],
  ["power", "PPC"],
  ["armv7", "ARM"],
]);

/** The dialect of a shim's processor. For any other model, one that has its fences: the source's if that will do. */
export function dialectFor(shim: Shim, source: DialectName): TargetDialect {
  const own = PROCESSORS.get(shim.downstream);
  if (own) return own;
  const fences = shim.outputs.filter(({ type }) => type === "fence").map(({ name }) => name);
  const annotates = shim.outputs.some(({ type, name }) => type === "access" && name.includes("."));
  const candidates = annotates ? ["AArch64", "RISCV"] : [source === "X86" ? "X86_64" : source, ...Object.keys(TARGETS)];
  const found = (candidates as TargetDialect[]).find((dialect) =>
    fences.every((name) => herdAccepts(DIALECTS[dialect], { kind: "fence", name })),
  );
  if (found) return found;
  throw new InputError(
    `no litmus dialect can spell the operations of ${shim.downstream}: ${shim.outputs.map(({ name }) => name).join(", ")}`,
  );
}

/** Both steps: through the shim, then into its downstream model's dialect. */
export function translateTest(test: LitmusTest, shim: Shim, options: ApplyOptions = {}): LitmusTest {
  const lowered = lower(applyShim(test, shim, options), dialectFor(shim, test.dialect));
  return { ...lowered, description: `Translated from ${shim.upstream} to ${shim.downstream}` };
}

/** A litmus test that was written for a shim's upstream model, as one for its downstream model. `file` names it in messages. */
export function translateLitmus(text: string, shim: Shim, file?: string): string {
  return printLitmus(translateTest(readLitmus(text, file), shim));
}
