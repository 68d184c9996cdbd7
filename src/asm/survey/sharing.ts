import { FLUSH } from "../../model/model.ts";
import type { Block, Operation } from "../../place/index.ts";

function isLoad(operation: Operation | undefined): boolean {
  return operation === "ld";
}

/**
 * Pays before a branch what two or more ways on would each pay at once. Placement sees no gain in that, as every path
 * meets one fence either way, but the code then holds one fence in place of several.
 */
export function shareFences(blocks: readonly Block[]): Block[] {
  const predecessors = new Uint32Array(blocks.length);
  for (const { successors } of blocks) for (const successor of successors) predecessors[successor]++;
  // How many first operations only this block's end leads to, and how many of them are not loads.
  const [ahead, besidesLoads] = [new Uint32Array(blocks.length), new Uint32Array(blocks.length)];
  for (let index = blocks.length - 1; index >= 0; index--) {
    for (const successor of blocks[index].successors) {
      const { operations, entry } = blocks[successor];
      if (predecessors[successor] > 1 || entry !== undefined) continue;
      ahead[index] += operations.length > 0 ? 1 : ahead[successor];
      besidesLoads[index] += operations.length > 0 ? Number(!isLoad(operations[0])) : besidesLoads[successor];
    }
  }
  return blocks.map((block, index) => {
    const last = block.operations.at(-1);
    const isOwing =
      typeof last === "string" || (last === undefined && (predecessors[index] > 1 || block.entry === "foreign"));
    // A load may pass the store just before it.
    const payers = last === "st" || last === "st.same" ? besidesLoads[index] : ahead[index];
    return isOwing && payers > 1 ? { ...block, operations: [...block.operations, FLUSH] } : block;
  });
}
