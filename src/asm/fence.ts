import type { Model } from "../model/model.ts";
import { formsOf } from "../model/operations.ts";
import { createPlacer, type PlacedBlock } from "../place/index.ts";
import type { ShimOptions } from "../synth/options.ts";
import { cutBlocks, type SitedBlock } from "./blocks.ts";
import { sealExclusives } from "./exclusives.ts";
import { type ExemptionOptions, exemptionsOf } from "./exemptions.ts";
import { buildGraph, type Node } from "./graph.ts";
import { readFor } from "./identify.ts";
import type { Warning } from "./listing.ts";
import { processorOf } from "./processors/index.ts";
import { checkReach } from "./reach.ts";
import { insertInto, readSource } from "./source.ts";

interface FenceOptions extends ExemptionOptions {
  readonly costs?: ShimOptions["costs"];
  /** For messages. */
  readonly file?: string | undefined;
}

interface Fenced {
  readonly bytes: Uint8Array;
  /** Exempt ones included. */
  readonly accesses: number;
  readonly exempt: number;
  /** How many of each were inserted. */
  readonly inserted: Readonly<Record<string, number>>;
  readonly assumptions: readonly string[];
  readonly warnings: readonly Warning[];
}

/** The code holds the processor's own fences and annotations, which stay. Upstream has its say on plain forms alone. */
function plainForms(upstream: Model, downstream: Model): Model {
  const accesses = (["ld", "st", "rmw", "cas"] as const).map((operation) => {
    const forms = formsOf(upstream, operation);
    return { ...(forms.find(({ name }) => name === operation) ?? forms[0]), name: operation, only: undefined };
  });
  // What a model leaves open about its dependencies, it does not ask of itself.
  return { ...upstream, accesses, fences: [], dependencies: upstream === downstream ? [] : upstream.dependencies };
}

/** A fence that cannot go at the end of a block goes before whatever comes next, on every way on. */
function tailSites(blocks: readonly SitedBlock[], index: number): number[] {
  const { tail, successors } = blocks[index];
  if (tail !== undefined) return [tail];
  const sites: number[] = [];
  const onward = new Set(successors);
  for (const next of onward) {
    const site = blocks[next].sites[0] ?? blocks[next].tail;
    if (site !== undefined) sites.push(site);
    else for (const successor of blocks[next].successors) onward.add(successor);
  }
  return sites;
}

function fencesBySite(blocks: readonly SitedBlock[], placed: readonly PlacedBlock[]): [number, string][] {
  return placed.flatMap(({ emit, tail }, index) => [
    ...emit.flatMap((names, i) => names.map((name): [number, string] => [blocks[index].sites[i], name])),
    ...tail.flatMap((name) => tailSites(blocks, index).map((site): [number, string] => [site, name])),
  ]);
}

/**
 * Sites that can move back to a line of their own: past a fence, as GCC writes RISC-V atomics, or past a numeric label
 * that nothing uses, as it writes profiling calls.
 */
function lineStarts(nodes: readonly Node[]): Map<number, number> {
  const starts = new Map<number, number>();
  for (const { instruction, effect, next } of nodes) {
    const onlyWayIn = next?.predecessors.length === 1 && !next.entry && next.instruction.line === instruction.line;
    if (effect.fence && onlyWayIn) starts.set(next.instruction.site, instruction.site);
    const [label, another] = next?.instruction.labels ?? [];
    if (next && label?.name.includes(" ") && !another && !next.entry && next.targeted.length === 0) {
      if (!starts.has(next.instruction.site)) starts.set(next.instruction.site, label.piece.offset);
    }
  }
  return starts;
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

/** Inserts fences into assembly for downstream's processor, so that it behaves as upstream says. */
export function fence(bytes: Uint8Array, upstream: Model, downstream: Model, options: FenceOptions = {}): Fenced {
  const processor = processorOf(downstream);
  const { text, encode } = readSource(bytes, options.file);
  const listing = readFor(text, processor, options.file);
  const warnings: Warning[] = [];
  const nodes = buildGraph(listing, warnings);
  sealExclusives(nodes, listing, warnings);
  const exemptions = exemptionsOf(options, new Set(nodes.map((node) => node.function).filter(Boolean)));

  const placer = createPlacer(plainForms(upstream, downstream), downstream, { fencesOnly: true, costs: options.costs });
  const spellings = new Map(downstream.fences.map(({ name, asm }) => [name, asm ?? name]));
  for (const node of nodes) {
    if (node.effect.fence && !spellings.has(node.effect.fence)) node.effect = { ...node.effect, fence: undefined };
  }
  const asksMore = !placer.canChain(placer.unknown, placer.start);
  const { blocks, forced, accesses, exempt } = cutBlocks(nodes, listing, exemptions, asksMore);

  const starts = lineStarts(nodes);
  const insertions = new Map<number, string[]>();
  const inserted: Record<string, number> = {};
  const always = forced.map((site): [number, string] => [site, processor.fullFence]);
  for (const [own, name] of [...always, ...fencesBySite(blocks, placer.place(blocks))]) {
    const [site, spelling] = [starts.get(own) ?? own, spellings.get(name)];
    const there = insertions.get(site) ?? [];
    if (spelling === undefined || there.includes(spelling)) continue;
    insertions.set(site, [...there, spelling]);
    inserted[name] = (inserted[name] ?? 0) + 1;
  }
  checkReach(listing, insertions, warnings);

  const { assumptions } = exemptions;
  const heading = assumptions.map((assumption) => `${processor.comment} armor fence assumes: ${assumption}`);
  return {
    bytes: encode(insertInto(text, insertions, heading)),
    accesses,
    exempt,
    inserted,
    assumptions,
    warnings: gathered(warnings),
  };
}
