import { type DebtSets, type Effect, includes } from "./debt-sets.ts";
import { checkLimit } from "./limits.ts";

/** Downstream fences in a row. */
export interface Payment {
  readonly emit: readonly string[];
  readonly cost: number;
  readonly effect: Effect;
}

function isAsGood(a: Payment, b: Payment): boolean {
  return a.cost <= b.cost && a.effect.every((left, debt) => includes(b.effect[debt], left));
}

/** No fence, each fence, and each longer sequence that no shorter one matches in both price and effect. */
export function fenceSequences(fences: readonly Payment[], sets: DebtSets): Payment[] {
  const found: Payment[] = [{ emit: [], cost: 0, effect: sets.debts.map((debt) => sets.setOf([debt])) }];
  for (const prefix of found) {
    for (const fence of fences) {
      const longer: Payment = {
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
