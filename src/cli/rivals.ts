import type { Rival } from "../asm/survey/schemes.ts";
import type { Model } from "../model/model.ts";
import { formsOf } from "../model/operations.ts";
import { getMapping, type Mapping } from "../verify/mapping/mapping.ts";

/** Each translator's shipped mappings. It gets the first that the target can run. */
const MAPPINGS: Readonly<Record<string, readonly string[]>> = {
  qemu: ["qemu-aarch64", "qemu-riscv", "qemu-power"],
  risotto: ["risotto-aarch64-cas", "risotto-aarch64-llsc"],
  fex: ["fex-aarch64", "fex-armv8.0"],
};

function runsOn({ downstream, operations }: Mapping, target: Model, level: string | undefined): boolean {
  if (downstream !== target) return false;
  const forms = (["ld", "st", "rmw", "cas"] as const).flatMap((operation) => formsOf(target, operation, level));
  const has = new Set([...forms, ...target.fences].map(({ name }) => name));
  return Object.values(operations).every((sequence) => sequence.every((name) => has.has(name)));
}

/** The schemes of other translators, for a survey. */
export function rivalsOn(target: Model, level: string | undefined): Rival[] {
  return Object.entries(MAPPINGS).map(([name, mappings]) => {
    const mapping = mappings.map((own) => getMapping(own)).find((own) => runsOn(own, target, level));
    if (!mapping) return { name, note: `no scheme is known for ${[target.name, level ?? []].flat().join(" at ")}` };
    const { operations, unsound } = mapping;
    const notes = [mapping.name];
    if (!operations.rmw || !operations.cas) notes.push("atomics are not charged");
    if (unsound) notes.push(`unsound: ${unsound}`);
    return { name, sequences: { rmw: [], cas: [], ...operations }, note: notes.join("; ") };
  });
}
