/** Where in the source a placement's fences go. A site is an offset of the text. */
import type { EmittedBlock } from "../place/index.ts";
import { NO_EFFECT } from "./effect.ts";
import type { Exemptions } from "./exemptions.ts";
import { isEntry, type SourceNode } from "./graph.ts";
import type { Listing } from "./listing.ts";
import type { LoweredBlock } from "./lower.ts";
import { fallThroughCount } from "./profile/counts.ts";

export interface SitedFence {
  readonly site: number;
  readonly name: string;
  /** The instruction that it stands beside. */
  readonly node: SourceNode;
  /** It orders a weak access, so nothing may stand for it. */
  readonly isExact: boolean;
}

/** A place between the labels of a loop at the start of a function: callers pass it, and the loop's jumps do not. */
function preheaderSite({ instruction, targeted, entry, site }: SourceNode, listing: Listing): number | undefined {
  const { labels, spelling } = instruction;
  const first = labels.findIndex((label) => targeted.includes(label));
  if (entry !== "outside" || first < 0 || listing.target.assembly.anchor?.test(spelling.mnemonic)) return undefined;
  const isClear = !labels.slice(first).some((label) => isEntry(label, listing));
  return isClear && labels[first].piece.offset < site ? labels[first].piece.offset : undefined;
}

function enteredCount(node: SourceNode): number | undefined {
  if (node.count === undefined) return undefined;
  const jumps = node.predecessors.filter(({ jump }) => jump === node);
  const taken = jumps.reduce((sum, own) => sum + (own.count ?? 0) - (own.next ? fallThroughCount(own) : 0), 0);
  return Math.max(0, node.count - taken);
}

/** Gives such a loop an empty instruction to be entered by, so that the entry's fence can stay out of it. */
export function withPreheaders(nodes: readonly SourceNode[], listing: Listing, { raceFree }: Exemptions): SourceNode[] {
  return nodes.flatMap((node) => {
    const site = node.targeted.length > 0 && node.entry ? preheaderSite(node, listing) : undefined;
    if (site === undefined || [node, ...node.predecessors].some((own) => raceFree.has(own.function))) return node;
    const before = node.predecessors.find(({ next }) => next === node);
    const links = { next: node, jump: undefined, predecessors: before ? [before] : [], targeted: [] };
    const preheader = { ...node, ...links, effect: NO_EFFECT, site, end: site, count: enteredCount(node) };
    node.entry = undefined;
    if (before) {
      before.next = preheader;
      node.predecessors.splice(node.predecessors.indexOf(before), 1);
    }
    node.predecessors.push(preheader);
    return [preheader, node];
  });
}

/** Undefined inside an exclusive pair. */
export function tailSite({ last, isEdge }: LoweredBlock<SourceNode>): number | undefined {
  if (last.jump && !isEdge) return last.sealed ? undefined : last.site;
  return last.next?.sealed ? undefined : last.end;
}

/**
 * Sites that can move back to a line of their own: past a fence, as GCC writes RISC-V atomics, or past a numeric label
 * that nothing uses, as it writes profiling calls.
 */
function lineStarts(nodes: readonly SourceNode[]): Map<number, number> {
  const starts = new Map<number, number>();
  for (const { instruction, effect, next, site } of nodes) {
    if (!next || next.entry) continue;
    const isOnlyWayIn = next.predecessors.length === 1 && next.instruction.line === instruction.line;
    const [label, another] = next.instruction.labels;
    if (effect.fence && isOnlyWayIn) starts.set(next.site, site);
    else if (label?.name.includes(" ") && !another && next.targeted.length === 0 && label.piece.offset < next.site) {
      starts.set(next.site, label.piece.offset);
    }
  }
  return starts;
}

/** `isFence` tells the fences of a placement from its accesses. */
export function sitedFences(
  nodes: readonly SourceNode[],
  blocks: readonly LoweredBlock<SourceNode>[],
  placed: readonly EmittedBlock[],
  isFence: (name: string) => boolean,
): SitedFence[] {
  const starts = lineStarts(nodes);
  const fences: SitedFence[] = [];
  const add = (site: number, name: string, node: SourceNode, isExact = false): void => {
    fences.push({ site: starts.get(site) ?? site, name, node, isExact });
  };
  for (const [index, block] of blocks.entries()) {
    const { emit, tail } = placed[index];
    for (const [i, operation] of block.operations.entries()) {
      const node = block.origins[i];
      const isWeak = typeof operation === "object" && "weak" in operation;
      let site = node.site;
      for (const name of emit[i]) {
        if (isFence(name)) add(site, name, node, isWeak);
        else site = node.end;
      }
    }
    for (const name of tail) add(tailSite(block) as number, name, block.last);
  }
  return fences;
}
