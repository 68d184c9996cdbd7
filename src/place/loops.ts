/** Loops nested deeper count as part of the one around them, which keeps the time linear. */
const MAX_DEPTH = 16;
const DONE = 2 ** 30 - 1;

/** A block's index, or a loop: its header, then the rest in an order in which edges go forwards or back to a header. */
export type Part = number | Part[];

/**
 * Finds the loops of a graph, also those with several entries. A loop is a strongly connected component. Without the
 * block at which the search entered it, it falls apart into the loops within it. `roots` lists every block, entries first.
 */
export function nestLoops(successors: readonly (readonly number[])[], roots: readonly number[]): Part[] {
  const visit = new Int32Array(successors.length);
  const low = new Int32Array(successors.length);
  const nextEdge = new Int32Array(successors.length);

  /** Tarjan's algorithm, in topological order. Blocks that an earlier search has left `DONE` are out of bounds. */
  function components(blocks: readonly number[]): (number | number[])[] {
    for (const block of blocks) visit[block] = nextEdge[block] = 0;
    const found: (number | number[])[] = [];
    const open: number[] = [];
    const path: number[] = [];
    let visits = 0;
    const enter = (block: number): void => {
      visit[block] = low[block] = ++visits;
      open.push(block);
      path.push(block);
    };
    for (const root of blocks) {
      if (visit[root] === 0) enter(root);
      while (path.length > 0) {
        const block = path[path.length - 1];
        if (nextEdge[block] < successors[block].length) {
          const successor = successors[block][nextEdge[block]++];
          if (visit[successor] === 0) enter(successor);
          else low[block] = Math.min(low[block], visit[successor]);
          continue;
        }
        path.pop();
        if (low[block] < visit[block]) {
          const parent = path[path.length - 1];
          low[parent] = Math.min(low[parent], low[block]);
        } else if (open.at(-1) === block && !successors[block].includes(block)) {
          open.pop();
          visit[block] = DONE;
          found.push(block);
        } else {
          const members = open.splice(open.lastIndexOf(block));
          for (const member of members) visit[member] = DONE;
          found.push(members);
        }
      }
    }
    return found.reverse();
  }

  function partsOf(blocks: readonly number[], depth: number): Part[] {
    const found = components(blocks);
    if (depth === MAX_DEPTH) return found.flat();
    return found.map((part) => (Array.isArray(part) ? [part[0], ...partsOf(part.slice(1), depth + 1)] : part));
  }
  return partsOf(roots, 0);
}
