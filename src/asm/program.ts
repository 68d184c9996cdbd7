/** From the text of assembly to the placer's blocks. `fence` and its check both start here. */
import { fencesOf, fullestLevel } from "../model/levels.ts";
import type { Fence, Model } from "../model/model.ts";
import { formsOf } from "../model/operations.ts";
import { compareTables } from "../most/algebra.ts";
import { sealExclusives } from "./exclusives.ts";
import { type ExemptionOptions, type Exemptions, exemptionsOf } from "./exemptions.ts";
import { buildGraph, type SourceNode } from "./graph.ts";
import { readFor } from "./identify.ts";
import { OPEN } from "./linkage.ts";
import type { Label, Listing, Warning } from "./listing.ts";
import { type AccessCounts, type LoweredBlock, lower } from "./lower.ts";
import { checkOffsets } from "./offsets.ts";
import type { Profile } from "./profile/callgrind.ts";
import { countLines } from "./profile/lines.ts";
import { withPreheaders } from "./sites.ts";
import { targetOf } from "./target.ts";

export interface AssemblyOptions extends ExemptionOptions {
  /** For messages. */
  readonly file?: string | undefined;
  readonly profile?: Profile | undefined;
  /** What the file may be called in the profile, if not `file`. */
  readonly paths?: readonly string[] | undefined;
}

export interface AssemblyProgram {
  readonly listing: Listing;
  readonly nodes: readonly SourceNode[];
  readonly blocks: readonly LoweredBlock<SourceNode>[];
  readonly counts: AccessCounts;
  readonly exemptions: Exemptions;
  readonly warnings: Warning[];
}

/** Upstream as it applies to assembly: to plain accesses alone, since the fences in the code are the processor's own. */
export function plainForms(upstream: Model, downstream: Model): Model {
  const accesses = (["ld", "st", "rmw", "cas"] as const).map((operation) => {
    const forms = formsOf(upstream, operation);
    return { ...(forms.find(({ name }) => name === operation) ?? forms[0]), name: operation, only: undefined };
  });
  // An open cell of a dependency's table counts as required upstream and as not given downstream, so a model would
  // need fences to run on itself.
  return { ...upstream, accesses, fences: [], dependencies: upstream === downstream ? [] : upstream.dependencies };
}

/** A fence that no shim emits, such as `dsb st`, counts as one that a shim does emit and that orders no more. */
function fenceCredits(downstream: Model): (name: string) => { readonly fence: string } | undefined {
  const emitted = fencesOf(downstream, fullestLevel(downstream));
  const credits = new Map(
    downstream.fences.map((own) => {
      const isWeaker = ({ table }: Fence): boolean => compareTables(own.table, table).relation === "stronger";
      const credit = emitted.includes(own) ? own : emitted.find(isWeaker);
      return [own.name, credit && { fence: credit.name }];
    }),
  );
  return (name) => credits.get(name);
}

function unknownWarning({ instruction }: SourceNode, isFenced: boolean): Warning {
  const { spelling, data, line } = instruction;
  const what = data
    ? `an instruction written as ${spelling.mnemonic}`
    : `the unknown instruction ${JSON.stringify(spelling.mnemonic)}`;
  return {
    line,
    message: `${what} is taken to make any access${isFenced ? ", and fenced on both sides but not inside" : ""}`,
  };
}

/** Another file may call numbers that stand among code under an exported name, and only `.type` would tell. */
function undeclaredData(nodes: readonly SourceNode[], { instructions, symbols }: Listing): Warning[] {
  const isUndeclared = ({ name }: Label): boolean => symbols.exported.has(name) && !symbols.objects.has(name);
  const code = new Set(nodes.map(({ instruction }) => instruction));
  const message = "this is taken for data, and not fenced; if it is code, give its label `.type NAME, @function`";
  return instructions
    .filter((own) => own.data?.bytes && own.labels.some(isUndeclared) && !code.has(own))
    .map(({ line }) => ({ line, message }));
}

export function readProgram(
  text: string,
  upstream: Model,
  downstream: Model,
  options: AssemblyOptions,
): AssemblyProgram {
  const listing = readFor(text, targetOf(downstream), options.file);
  const written = buildGraph(listing);
  // Code for the processor already means what the processor's own model says, weak stores included.
  const fencesWeak = upstream !== downstream;
  const unknown = written.filter(({ effect }) => effect.control === "unknown");
  const warnings = [...unknown.map((node) => unknownWarning(node, fencesWeak)), ...undeclaredData(written, listing)];
  if (fencesWeak) checkOffsets(written, listing, warnings);
  if (options.profile) countLines(written, listing, options.profile, options.paths ?? [options.file ?? ""]);
  sealExclusives(written, listing, warnings);
  const exemptions = exemptionsOf(options, new Set(written.map((node) => node.function).filter(Boolean)));
  const nodes = withPreheaders(written, listing, exemptions);

  const blocks: LoweredBlock<SourceNode>[] = [];
  const fenceOf = fenceCredits(downstream);
  const counts = lower(nodes, { linkage: OPEN, exemptions, isNative: true, fencesWeak, fenceOf }, blocks);
  return { listing, nodes, blocks, counts, exemptions, warnings };
}
