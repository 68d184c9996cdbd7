import { InputError } from "../text/errors.ts";
import { comesBack, NO_EFFECT } from "./effect.ts";
import { isEntry, type SourceNode } from "./graph.ts";
import type { Listing, Warning } from "./listing.ts";

function isIdle({ effect }: SourceNode): boolean {
  return !effect.accesses.length && !effect.control && !effect.fence && !effect.exclusive;
}

/** Seals all that lies between a store-exclusive and its loads, which it returns. */
function sealPair(store: SourceNode, { file }: Listing, warnings: Warning[]): SourceNode[] {
  const loads: SourceNode[] = [];
  const between = new Set([store]);
  for (const node of between) {
    const { effect, predecessors, instruction } = node;
    if (comesBack(effect) || node.entry === "outside" || predecessors.length === 0) {
      const reason = "this store-exclusive can be reached without its load, or past a call or an unknown instruction";
      throw new InputError(`${reason}, so a fence could part the two`, { file, line: store.instruction.line });
    }
    if (effect.accesses.length) {
      const message = "no fence fits inside an exclusive pair, so this access is not ordered against the pair";
      warnings.push({ line: instruction.line, message });
    }
    if (effect.control && !node.jump) {
      const message =
        "no fence fits before this way out of an exclusive pair, so the code it leads to must be fenced too";
      warnings.push({ line: instruction.line, message });
    }
    // The load stands for the whole pair, so a fence in between would be credited with too much.
    node.effect = { ...effect, accesses: [], fence: undefined, control: node.jump && effect.control };
    node.sealed = true;
    for (const predecessor of predecessors) {
      if (predecessor.effect.exclusive === "load") loads.push(predecessor);
      else if (!predecessor.effect.exclusive) between.add(predecessor);
    }
  }
  return loads;
}

/**
 * Takes the retries of a pair out of the graph, and its fences out of their loop: an attempt that fails has no effect,
 * and RISC-V promises progress only to a loop without fences. That needs a label that nothing else jumps to.
 */
function sealLoop(load: SourceNode, stores: readonly SourceNode[], listing: Listing): void {
  const loop = [load];
  while (loop[0].targeted.length === 0 && !loop[0].entry && loop[0].predecessors.length === 1) {
    const [before] = loop[0].predecessors;
    if (before.next !== loop[0] || !isIdle(before)) return;
    loop.unshift(before);
  }
  const [head] = loop;
  const checks = stores.map(({ next }) => next);
  const retries = head.predecessors.filter((node) => node.jump === head && (node.sealed || checks.includes(node)));
  const first = head.instruction.labels.findIndex((label) => head.targeted.includes(label));
  const isPrivate = retries.length === head.targeted.length && first >= 0;
  if (!isPrivate || retries.some(({ effect }) => !effect.conditional)) return;
  const labels = head.instruction.labels.slice(first);
  if (labels.some((label) => isEntry(label, listing))) return;
  for (const retry of retries) {
    Object.assign(retry, { effect: NO_EFFECT, jump: undefined, sealed: true });
    head.predecessors.splice(head.predecessors.indexOf(retry), 1);
  }
  head.targeted.length = 0;
  for (const node of loop) node.site = labels[0].piece.offset;
}

/** Makes each exclusive pair one unit, with no fence inside. */
export function sealExclusives(nodes: readonly SourceNode[], listing: Listing, warnings: Warning[]): void {
  const pairs = new Map<SourceNode, SourceNode[]>();
  for (const store of nodes.filter(({ effect }) => effect.exclusive === "store")) {
    for (const load of sealPair(store, listing, warnings)) pairs.set(load, [...(pairs.get(load) ?? []), store]);
  }
  for (const [load, stores] of pairs) {
    sealLoop(load, stores, listing);
    // A pair goes by the names of both its halves, as in `ld.excl.acq,st.excl`.
    const halves = new Set(
      stores.map(({ instruction }) => listing.target.table.describe(instruction.spelling)?.accesses[0].name),
    );
    const accesses = load.effect.accesses.map((own) => ({ ...own, name: [own.name, ...halves].join() }));
    load.effect = { ...load.effect, accesses };
  }
}
