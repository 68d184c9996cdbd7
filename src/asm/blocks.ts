import type { Block, Operation } from "../place/index.ts";
import { type Exemptions, isOnStack, withoutFrame } from "./exemptions.ts";
import { comesBack, fallsThrough, isEntry, type Node, successorsOf } from "./graph.ts";
import type { Listing } from "./listing.ts";

/** A block to place, and where in the source its fences go. */
export interface SitedBlock extends Block {
  readonly operations: Operation[];
  readonly successors: number[];
  /** For each operation. */
  readonly sites: number[];
  /** Undefined inside an exclusive pair. */
  tail: number | undefined;
}

export interface Blocks {
  readonly blocks: readonly SitedBlock[];
  /** The sites that get the full fence whatever the placement says. */
  readonly forced: readonly number[];
  readonly accesses: number;
  readonly exempt: number;
}

function framelessNodes(nodes: readonly Node[]): Set<Node> {
  const cases = new Map<string, Node[]>();
  for (const node of nodes.filter(({ entry }) => entry === "table")) {
    if (!cases.get(node.function)?.push(node)) cases.set(node.function, [node]);
  }
  return withoutFrame(
    nodes.filter(({ entry, predecessors }) => entry === "foreign" || (!entry && predecessors.length === 0)),
    nodes,
    ({ effect }) => effect,
    (node) => successorsOf(node).concat(node.effect.control === "indirect" ? (cases.get(node.function) ?? []) : []),
  );
}

/** A place that the ways in from outside pass and that direct jumps do not, for a loop at the start of a function. */
function doorway({ instruction, targeted, entry }: Node, listing: Listing): number | undefined {
  const { labels, spelling, site } = instruction;
  const first = labels.findIndex((label) => targeted.includes(label));
  if (entry !== "foreign" || first < 0 || listing.processor.anchor?.test(spelling.mnemonic)) return undefined;
  const isClear = !labels.slice(first).some((label) => isEntry(label, listing));
  return isClear && labels[first].piece.offset < site ? labels[first].piece.offset : undefined;
}

/** Any control that leaves the file's graph pays every debt, and whatever comes in or back may bring any. */
function transferOf({ effect, jump }: Node, isRaceFree: boolean): Operation | undefined {
  if (effect.control === undefined || jump) return undefined;
  return { transfer: comesBack(effect) && (!isRaceFree || effect.control === "unknown") ? "foreign-call" : "jump" };
}

/**
 * Cuts the graph into blocks. `ordersWeakAccesses` is false where upstream asks no more than the processor gives.
 *
 * In race-free code a plain access owes nothing to the next one, but stays between the synchronising accesses around
 * it: it pays what they left, and they assume every debt. Its callers and callees see to their own accesses.
 */
export function cutBlocks(
  nodes: readonly Node[],
  listing: Listing,
  { privateStack, raceFree }: Exemptions,
  ordersWeakAccesses: boolean,
): Blocks {
  const { fullFence } = listing.processor;
  const frameless = privateStack.isEmpty ? new Set() : framelessNodes(nodes);
  const entryOf = (node: Node): Block["entry"] => {
    const isRaceFree = raceFree.has(node.function);
    const { accesses = [], control } = node.effect;
    if (isRaceFree && (control === "unknown" || accesses.some(({ synchronises }) => synchronises))) return "foreign";
    if (!isRaceFree && node.predecessors.some((before) => raceFree.has(before.function))) return "foreign";
    if (node.entry === undefined && node.predecessors.length > 0) return undefined;
    return isRaceFree || node.entry === "table" ? "start" : "foreign";
  };
  const leads = (node: Node): boolean => {
    const [before, another] = node.predecessors;
    return entryOf(node) !== undefined || another !== undefined || before.next !== node || before.jump !== undefined;
  };

  const blocks: SitedBlock[] = [];
  const add = (entry: Block["entry"], tail?: number, ...successors: number[]): number =>
    blocks.push({ operations: [], sites: [], successors, entry, tail }) - 1;
  // The placer takes the first block for an entry.
  add("start");
  const indexes = new Map<Node, number>();
  for (const node of nodes.filter(leads)) {
    const meetsRaceFree = [node, ...node.predecessors].some((own) => raceFree.has(own.function));
    const door = meetsRaceFree ? undefined : doorway(node, listing);
    indexes.set(node, add(door === undefined ? entryOf(node) : undefined));
    if (door !== undefined) add("foreign", door, blocks.length - 1);
  }

  const forced: number[] = [];
  let [accesses, exempt] = [0, 0];
  for (const [leader, index] of indexes) {
    const block = blocks[index];
    const push = (operation: Operation | undefined, site: number): void => {
      if (operation) block.sites[block.operations.push(operation) - 1] = site;
    };
    const force = (site: number, neighbour: Node | undefined): void => {
      if (neighbour?.effect.fence !== fullFence) forced.push(site);
      push({ fence: fullFence }, site);
    };
    let last = leader;
    for (
      let node: Node | undefined = leader;
      node;
      node = node.next && !indexes.has(node.next) ? node.next : undefined
    ) {
      last = node;
      const { effect, instruction } = node;
      const isRaceFree = raceFree.has(node.function);
      for (const access of effect.accesses ?? []) {
        const isPrivate = privateStack.has(node.function) && isOnStack(access, !frameless.has(node));
        const isExempt = isPrivate || (isRaceFree && !access.synchronises);
        const weak = ordersWeakAccesses && !isExempt ? effect.weak : undefined;
        accesses++;
        if (isExempt) exempt++;
        if (weak === "both") force(instruction.site, node === leader ? undefined : node.predecessors[0]);
        // No fence fits after a call's push, and one before the call would not order it.
        const isReturnAddress = effect.control === "call" && access.operation === "st";
        if (!isPrivate && !isReturnAddress) push(isExempt ? "flush" : access.operation, instruction.site);
        if (weak) force(instruction.end as number, node.next);
      }
      push(effect.fence ? { fence: effect.fence } : transferOf(node, isRaceFree), instruction.site);
    }

    const { instruction, next, jump } = last;
    const after = next?.sealed ? undefined : instruction.end;
    block.tail = jump ? (last.sealed ? undefined : instruction.site) : after;
    if (jump) block.successors.push(indexes.get(jump) as number);
    const onward = next ? [indexes.get(next) as number] : [];
    // The way past a branch gets a block of its own where it joins others or runs out of the code.
    const needsEdge = jump && fallsThrough(last.effect) && (!next || next.predecessors.length > 1);
    block.successors.push(...(needsEdge ? [add(undefined, after, ...onward)] : onward));
  }
  return { blocks, forced, accesses, exempt };
}
