import type { Rival } from "../asm/survey/rival.ts";
import { fencesOf } from "../model/levels.ts";
import { type Model, OPERATIONS } from "../model/model.ts";
import { formsOf } from "../model/operations.ts";
import { type Mapping, usualSequences } from "../verify/mapping/choices.ts";
import { getMapping } from "../verify/mapping/mapping.ts";

interface Translator {
  /** Its shipped mappings. It gets the first that the target can run. */
  readonly mappings: readonly string[];
  /** It has a row even on a target for which it has no scheme. */
  readonly isAlwaysListed?: boolean;
  /** It orders no stack, vector, x87 or string access. */
  readonly skipsSome?: boolean;
}

const TRANSLATORS: Readonly<Record<string, Translator>> = {
  qemu: { mappings: ["qemu-aarch64", "qemu-riscv", "qemu-power"], isAlwaysListed: true },
  risotto: { mappings: ["risotto-aarch64-cas", "risotto-aarch64-llsc"], isAlwaysListed: true },
  fex: { mappings: ["fex-aarch64-vectors", "fex-armv8.0-vectors"], isAlwaysListed: true },
  arancini: { mappings: ["arancini-riscv"] },
  "riscv-manual": { mappings: ["riscv-manual-x86"] },
  "fex-default": { mappings: ["fex-aarch64", "fex-armv8.0"], skipsSome: true },
};

const SKIPPING = "stack, vector, x87 and string accesses are not ordered at all";

function runsOn(mapping: Mapping, target: Model, level: string | undefined): boolean {
  if (mapping.downstream !== target) return false;
  const forms = OPERATIONS.flatMap((operation) => formsOf(target, operation, level));
  const has = new Set([...forms, ...fencesOf(target, level)].map(({ name }) => name));
  return Object.values(usualSequences(mapping)).every((sequence) => sequence.every((name) => has.has(name)));
}

function rivalOf(name: string, mapping: Mapping, { skipsSome }: Translator): Rival {
  const own = usualSequences(mapping);
  const unsound = skipsSome ? SKIPPING : mapping.unsound;
  const notes = [mapping.name];
  if (!own.rmw || !own.cas) notes.push("atomics are not charged");
  if (unsound) notes.push(`unsound: ${unsound}`);
  const sequences = { rmw: [], cas: [], ...own, ...(skipsSome && { "ld.plain": ["ld"], "st.plain": ["st"] }) };
  return { name, sequences, skipsStack: skipsSome, note: notes.join("; ") };
}

/** The schemes of other translators, for a survey. */
export function rivalsOn(target: Model, level: string | undefined): Rival[] {
  return Object.entries(TRANSLATORS).flatMap(([name, translator]): Rival[] => {
    const mapping = translator.mappings.map((own) => getMapping(own)).find((own) => runsOn(own, target, level));
    if (mapping) return [rivalOf(name, mapping, translator)];
    const note = `no scheme is known for ${[target.name, level ?? []].flat().join(" at ")}`;
    return translator.isAlwaysListed ? [{ name, note }] : [];
  });
}
