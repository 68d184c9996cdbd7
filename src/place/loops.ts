import { contains, type Node, type Region } from "./graph.ts";

/** Loops nested deeper count as part of the one around them, which keeps the time linear. */
const MAX_DEPTH = 16;
const DONE = 2 ** 30 - 1;

/**
 * Tarjan's strongly connected components in topological order, each led by the node at which it was entered. Nodes
 * that an earlier search has left `DONE` are out of bounds.
 */
function components(nodes: readonly Node[]): (Node | Node[])[] {
  for (const node of nodes) node.visit = 0;
  const found: (Node | Node[])[] = [];
  const open: Node[] = [];
  const path: Node[] = [];
  const edges: number[] = [];
  let visits = 0;
  const enter = (node: Node): void => {
    node.visit = node.low = ++visits;
    open.push(node);
    path.push(node);
    edges.push(0);
  };
  for (const root of nodes) {
    if (root.visit === 0) enter(root);
    while (path.length > 0) {
      const top = path.length - 1;
      const node = path[top];
      if (edges[top] < node.successors.length) {
        const successor = node.successors[edges[top]++];
        if (successor.visit === 0) enter(successor);
        else node.low = Math.min(node.low, successor.visit);
        continue;
      }
      path.pop();
      edges.pop();
      if (node.low < node.visit) {
        path[top - 1].low = Math.min(path[top - 1].low, node.low);
      } else if (open.at(-1) === node && !node.successors.includes(node)) {
        open.pop();
        node.visit = DONE;
        found.push(node);
      } else {
        const members = open.splice(open.lastIndexOf(node));
        for (const member of members) member.visit = DONE;
        found.push(members);
      }
    }
  }
  return found.reverse();
}

/** The loop that an edge is an entrance of, if any. */
export function loopEntered(source: Node, target: Node): Region | undefined {
  if (source.region === target.region || !source.takesTail) return undefined;
  let loop = target.region;
  while (loop && loop.parent !== source.region) loop = loop.parent;
  return loop;
}

/** Finds the loops, also those with several entries, and lists the nodes so that each loop's stand together. */
export function nestLoops(nodes: readonly Node[]): { whole: Region; order: Node[] } {
  const order: Node[] = [];
  const regionOf = (members: readonly Node[], parent: Region | undefined, depth: number): Region => {
    const region: Region = { from: order.length, to: 0, parent, parts: [], entrances: [], isTightened: false };
    // Without its first node, a loop falls apart into the loops within it.
    const parts = !parent ? components(members) : [members[0], ...components(members.slice(1))];
    for (const part of depth < MAX_DEPTH ? parts : parts.flat()) {
      if (Array.isArray(part)) {
        region.parts.push(regionOf(part, region, depth + 1));
      } else {
        part.position = order.push(part) - 1;
        part.region = region;
        region.parts.push(part);
      }
    }
    region.to = order.length;
    return region;
  };
  const entriesFirst = nodes.filter((node) => node.outside).concat(nodes.filter((node) => !node.outside));
  const whole = regionOf(entriesFirst, undefined, 0);
  for (const source of order) {
    for (const target of source.successors) loopEntered(source, target)?.entrances.push({ source, target });
  }
  return { whole, order };
}

/** Whether an edge closes a loop that is nested too deeply to have a region. */
export function closesHiddenLoop(source: Node, target: Node): boolean {
  const region = target.region as Region;
  return target.position <= source.position && target.position !== region.from && contains(region, source);
}
