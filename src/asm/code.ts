/** The graph of instructions that assembly and disassembly are both read into. */
import type { Effect } from "./effect.ts";

export interface CodeNode {
  effect: Effect;
  /** The whole function that it is in. */
  readonly function: string;
  readonly address?: number | undefined;
  /** Where control goes on, by falling through and by a direct jump that stays in the graph. */
  next: this | undefined;
  jump: this | undefined;
  readonly predecessors: this[];
  /** How else it is reached: by an indirect jump of its own function, or from outside. */
  entry: "table" | "outside" | undefined;
  /** How often it ran, by a profile. */
  count: number | undefined;
}

export function successorsOf<Node extends CodeNode>({ next, jump }: Node): Node[] {
  return [next, jump].filter((node) => node !== undefined) as Node[];
}

/** Adds all that control can reach from `found` to it, as far as the nodes that `passes` rejects. */
export function spread<Node extends CodeNode>(
  found: Set<Node>,
  nodes: readonly Node[],
  passes: (node: Node) => boolean = () => true,
): Set<Node> {
  const entries = new Map<string, Node[]>();
  for (const node of nodes) {
    if (node.entry && !entries.get(node.function)?.push(node)) entries.set(node.function, [node]);
  }
  for (const node of found) {
    if (!passes(node)) continue;
    if (node.next) found.add(node.next);
    if (node.jump) found.add(node.jump);
    if (node.effect.control !== "indirect") continue;
    for (const entry of entries.get(node.function) ?? []) found.add(entry);
    entries.delete(node.function);
  }
  return found;
}

/** The instructions before which, on some path, the usual frame pointer may hold something else. */
export function withoutFrame<Node extends CodeNode>(nodes: readonly Node[]): Set<Node> {
  const found = new Set<Node>();
  for (const node of nodes) {
    const { effect, entry, predecessors } = node;
    if (entry === "outside" || (!entry && predecessors.length === 0)) found.add(node);
    if (effect.frame === "clobbers" || effect.control === "unknown")
      for (const next of successorsOf(node)) found.add(next);
  }
  return spread(found, nodes, ({ effect }) => effect.frame !== "sets");
}
