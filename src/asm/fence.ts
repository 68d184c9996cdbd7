import type { Model } from "../model/model.ts";
import { createPlacer, type PlaceOptions } from "../place/index.ts";
import { checkAssembly } from "./check.ts";
import { READ_ONLY_ASSUMPTION } from "./exemptions.ts";
import type { Warning } from "./listing.ts";
import type { AccessCounts } from "./lower.ts";
import { type AssemblyOptions, type AssemblyProgram, plainForms, readProgram } from "./program.ts";
import { checkReach } from "./reach.ts";
import { type SitedFence, sitedFences, tailSite } from "./sites.ts";
import { insertInto, readSource } from "./source.ts";
import { STACK_ASSUMPTION, substitutable } from "./substitute.ts";

export interface FenceOptions extends AssemblyOptions, Pick<PlaceOptions, "costs" | "level" | "objective"> {
  /** Set to false to write the full fence itself, and never the atomic that may stand for it. */
  readonly substitute?: boolean | undefined;
}

export interface Fenced extends AccessCounts {
  readonly bytes: Uint8Array;
  /** How many of each were inserted, by the model's names. */
  readonly inserted: Readonly<Record<string, number>>;
  /** How many of those are written as a substitute. */
  readonly substituted: number;
  readonly assumptions: readonly string[];
  readonly warnings: readonly Warning[];
}

/** Each message once, at its first line. */
function gathered(warnings: readonly Warning[]): Warning[] {
  const lines = new Map<string, number[]>();
  for (const { line, message } of warnings.toSorted((a, b) => a.line - b.line)) {
    if (!lines.get(message)?.push(line)) lines.set(message, [line]);
  }
  return [...lines].map(([message, [line, ...more]]) => ({
    line,
    message: more.length > 0 ? `${message} (and ${more.length} more like it)` : message,
  }));
}

/** The statements for each site. A fence that is placed twice at one site is written once. */
function spelled(fences: readonly SitedFence[], program: AssemblyProgram, downstream: Model, options: FenceOptions) {
  const { listing, nodes } = program;
  const { fullFence, assembly } = listing.target;
  // The substitute is longer than the fence.
  const substitute = options.substitute === false || options.objective === "size" ? undefined : assembly.substitute;
  const isSafe = substitute && substitutable(nodes, listing, substitute);
  const exact = new Set(fences.filter(({ isExact, node }) => isExact || !isSafe?.(node)).map(({ site }) => site));
  const insertions = new Map<number, string[]>();
  const inserted: Record<string, number> = {};
  let substituted = 0;
  for (const { site, name } of fences) {
    const standIn = name === fullFence && !exact.has(site) ? substitute?.text : undefined;
    const text = standIn ?? downstream.fences.find((own) => own.name === name)?.asm ?? name;
    const there = insertions.get(site) ?? [];
    if (there.includes(text)) continue;
    insertions.set(site, [...there, text]);
    inserted[name] = (inserted[name] ?? 0) + 1;
    if (standIn) substituted++;
  }
  return { insertions, inserted, substituted };
}

/** Inserts fences into assembly for downstream's processor, so that it behaves as upstream says. */
export function fence(bytes: Uint8Array, upstream: Model, downstream: Model, options: FenceOptions = {}): Fenced {
  const { costs, level, objective, file } = options;
  const { text, encode } = readSource(bytes, file);
  const program = readProgram(text, upstream, downstream, options);
  const { listing, nodes, blocks, counts, exemptions, warnings } = program;
  for (const block of blocks) block.noTail = tailSite(block) === undefined;

  const placer = createPlacer(plainForms(upstream, downstream), downstream, {
    fencesOnly: true,
    costs,
    level,
    objective,
  });
  const names = new Set(downstream.fences.map(({ name }) => name));
  const fences = sitedFences(nodes, blocks, placer.place(blocks), (name) => names.has(name));
  const { insertions, inserted, substituted } = spelled(fences, program, downstream, options);
  checkReach(listing, insertions, warnings);
  const { comment } = listing.target.assembly;
  const heading = exemptions.assumptions.map((assumption) => `${comment} armor fence assumes: ${assumption}`);
  const output = insertInto(text, insertions, heading);

  // Reading the output afresh checks the choice of sites and spellings too, and not only the placer.
  const [fault] = checkAssembly(output, upstream, downstream, options);
  if (fault) throw new Error(`the checker rejects line ${fault.line} of the fenced code: ${fault.message}`);
  return {
    bytes: encode(output),
    ...counts,
    inserted,
    substituted,
    assumptions: [
      ...exemptions.assumptions,
      ...(counts.readOnly > 0 ? [READ_ONLY_ASSUMPTION] : []),
      ...(substituted > 0 ? [STACK_ASSUMPTION] : []),
    ],
    warnings: gathered(warnings),
  };
}
