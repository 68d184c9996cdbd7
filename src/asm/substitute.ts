import type { FenceSubstitute } from "../isa/assembly.ts";
import { spread, withoutFrame } from "./code.ts";
import type { SourceNode } from "./graph.ts";
import type { Listing } from "./listing.ts";

export const STACK_ASSUMPTION =
  "Where code is entered, the stack pointer points to a stack with room below its red zone, and no data there.";

/**
 * Tells the instructions beside which the substitute for the full fence is safe. It writes to the stack, so it is not
 * once the stack pointer may have been given a value from elsewhere, or an unknown instruction has run.
 */
export function substitutable(
  nodes: readonly SourceNode[],
  { instructions, directives, labels }: Listing,
  substitute: FenceSubstitute,
): (node: SourceNode) => boolean {
  const modes = [...directives].map((mnemonic) => ({ mnemonic, operands: [], prefixes: [] }));
  const spellings = [...modes, ...instructions.filter(({ data }) => !data).map(({ spelling }) => spelling)];
  if (spellings.some((spelling) => substitute.isRuledOutBy(spelling))) return () => false;

  const frameless = withoutFrame(nodes);
  const unsafe = new Set(
    nodes.filter((node) => {
      if (node.effect.control === "unknown") return true;
      const source = substitute.stackPointerSource(node.instruction.spelling);
      return source === "other" || (source === "frame" && frameless.has(node));
    }),
  );
  // The graph has no edge for a jump to another function of the file.
  const byInstruction = new Map(unsafe.size > 0 ? nodes.toReversed().map((node) => [node.instruction, node]) : []);
  spread(unsafe, nodes, ({ effect, instruction }) => {
    const callee = effect.control === "jump" ? labels.get(instruction.target ?? "")?.instruction : undefined;
    const node = callee && byInstruction.get(callee);
    if (node) unsafe.add(node);
    return true;
  });
  return (node) => !unsafe.has(node);
}
