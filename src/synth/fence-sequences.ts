import { checkLimit } from "./limits.ts";
import { type Effect, includes, type PendingSets } from "./pending-sets.ts";

/** Downstream fences in a row. */
export interface FenceSequence {
  readonly emit: readonly string[];
  readonly cost: number;
  readonly effect: Effect;
}

function isAsGood(a: FenceSequence, b: FenceSequence): boolean {
  return a.cost <= b.cost && a.effect.every((left, ordering) => includes(b.effect[ordering], left));
}

/** No fence, each fence, and each longer sequence that no shorter one matches in both price and effect. */
export function fenceSequences(fences: readonly FenceSequence[], sets: PendingSets): FenceSequence[] {
  const found: FenceSequence[] = [
    { emit: [], cost: 0, effect: sets.orderings.map((ordering) => sets.setOf([ordering])) },
  ];
  for (const prefix of found) {
    for (const fence of fences) {
      const longer: FenceSequence = {
        emit: [...prefix.emit, ...fence.emit],
        cost: prefix.cost + fence.cost,
        effect: prefix.effect.map((left) => sets.apply(fence.effect, left)),
      };
      if (prefix.emit.length > 0 && found.some((other) => isAsGood(other, longer))) continue;
      checkLimit("fence sequences", found.push(longer));
    }
  }
  return found;
}
