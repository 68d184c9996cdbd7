import type { Instruction } from "../isa/instruction.ts";

export function labelPositions(code: readonly Instruction[]): Map<string, number> {
  const positions = new Map<string, number>();
  code.forEach((instruction, at) => {
    if (instruction.kind === "label") positions.set(instruction.label, at);
  });
  return positions;
}

export function destinationOf(instruction: Instruction): string | undefined {
  return instruction.kind !== "label" && "label" in instruction ? instruction.label : undefined;
}

export function countLoops(code: readonly Instruction[]): number {
  const labels = labelPositions(code);
  return code.filter((instruction, at) => (labels.get(destinationOf(instruction) ?? "") ?? at) < at).length;
}

/**
 * What holds before each instruction over every way into it, or `undefined` where none leads.
 * `join` must give its first argument itself when the second adds nothing.
 */
export function flowForward<Fact>(
  code: readonly Instruction[],
  entry: Fact,
  step: (before: Fact, at: number) => Fact,
  join: (known: Fact, more: Fact) => Fact,
): (Fact | undefined)[] {
  const labels = labelPositions(code);
  const facts: (Fact | undefined)[] = [entry];
  const reach = (at: number, fact: Fact): boolean => {
    const known = facts[at];
    facts[at] = known === undefined ? fact : join(known, fact);
    return facts[at] !== known;
  };
  for (let again = true; again; ) {
    again = false;
    for (let at = 0; at < code.length; at++) {
      const before = facts[at];
      if (before === undefined) continue;
      const after = step(before, at);
      if (code[at].kind !== "jump") reach(at + 1, after);
      const to = labels.get(destinationOf(code[at]) ?? "");
      if (to !== undefined && reach(to, after) && to <= at) again = true;
    }
  }
  return facts;
}
