/** From a profile's samples to how often each instruction and each edge ran. */
import { InputError } from "../../text/errors.ts";
import type { CodeNode } from "../code.ts";
import type { Profile, Sample } from "./callgrind.ts";

export function staleProfile({ file }: Profile, symptom: string): InputError {
  return new InputError(`this profile is of other code than the one given: ${symptom}; record it again`, { file });
}

/** Sets each node's `count`. `placeOf` names an instruction in a message. */
export function countNodes<Node extends CodeNode>(
  nodes: readonly Node[],
  profile: Profile,
  sampleOf: (node: Node) => Sample | undefined,
  placeOf: (node: Node) => string,
): void {
  for (const node of nodes) {
    const sample = sampleOf(node);
    const { control, conditional } = node.effect;
    const alwaysCalls = control === "call" || (control === "jump" && !conditional);
    node.count = (alwaysCalls && sample?.calls) || (sample?.instructions ?? 0);
  }
  for (const node of nodes.toReversed()) {
    const { effect, next, count } = node;
    if (!next || !count || effect.control) continue;
    if (next.count === 0) throw staleProfile(profile, `by it, ${placeOf(node)} ran and what follows never did`);
    // Callgrind counts each round of a repeated instruction.
    if (effect.repeated) node.count = Math.min(count, next.count as number);
  }
}

/**
 * How often control went from an instruction on to the next. Where both ways out of a branch join others, the counts of
 * instructions give only this upper bound.
 */
export function fallThroughCount({ effect, next, jump, count = 0 }: CodeNode): number {
  if (!effect.conditional) return count;
  if (jump && !jump.entry && jump.predecessors.length === 1) return Math.max(0, count - (jump.count ?? 0));
  if (!next) return count;
  const sure = next.predecessors.reduce((sum, own) => sum + (own.effect.conditional ? 0 : (own.count ?? 0)), 0);
  return Math.max(0, Math.min(count, (next.count ?? 0) - sure));
}
