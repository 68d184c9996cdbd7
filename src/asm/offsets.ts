/** Code that counts on the distance between instructions, which fences change. `graph.ts` sees to direct jumps. */
import { InputError } from "../text/errors.ts";
import type { SourceNode } from "./graph.ts";
import type { Listing, Warning } from "./listing.ts";

const FROM_HERE = /(?<![\w.$])\.\s*[+-]\s*[1-9(]/;
const FROM_LABEL = /(?<![\w.$])([\w.$]+)\s*\+\s*[1-9]/;

/** A jump to a label's address plus a multiple of some stride leaves the later entries without a label or a way in. */
function refuseStrides(nodes: readonly SourceNode[], { symbols, file }: Listing): void {
  const functionsWith = (test: (node: SourceNode) => boolean) => new Set(nodes.filter(test).map((own) => own.function));
  const jumping = functionsWith(({ effect }) => effect.control === "indirect");
  const addressed = functionsWith(({ instruction }) =>
    instruction.labels.some(({ name }) => !symbols.functions.has(name) && symbols.usesOf(name)?.has("code")),
  );
  for (const { instruction, effect, predecessors, function: name } of nodes) {
    const isStray = predecessors.length === 0 && instruction.labels.length === 0 && !instruction.previous?.data;
    if (!isStray || effect.accesses.length === 0 || !jumping.has(name) || !addressed.has(name)) continue;
    const reason = "only a jump to a computed offset can reach this, and a fence would move it; give it a label";
    throw new InputError(reason, { file, line: instruction.line });
  }
}

/** Refuses what fences would surely break, and warns of what they may. */
export function checkOffsets(nodes: readonly SourceNode[], listing: Listing, warnings: Warning[]): void {
  const { instructions, labels, target, file } = listing;
  refuseStrides(nodes, listing);
  const message = "this address counts bytes of code, so it is wrong if a fence comes between";
  for (const { spelling, effect, data, line, target: callee = "", next } of instructions) {
    // A call to the next instruction fetches its address. With no label there, only a number can be added to that.
    if (effect?.control === "call" && FROM_HERE.test(callee) && next?.labels.length === 0)
      warnings.push({ line, message });
    if (data || effect?.control) continue;
    const relative = spelling.operands.find((operand) => FROM_HERE.test(operand));
    if (relative) throw new InputError(`a fence would move ${relative}; use a label instead`, { file, line });
    const isPastCode = (operand: string): boolean => {
      const labelled = labels.get(FROM_LABEL.exec(operand)?.[1] ?? "")?.instruction;
      return labelled !== undefined && !labelled.data;
    };
    if (target.assembly.addsToOwnAddress?.(spelling) || spelling.operands.some(isPastCode)) {
      warnings.push({ line, message });
    }
  }
}
