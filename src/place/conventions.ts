import type { Convention, GraphBlock } from "../checker/graph.ts";
import { cached } from "../text/cached.ts";
import { transferOf } from "./graph.ts";

export interface WeightedBlocks {
  readonly blocks: readonly GraphBlock[];
  readonly weights: readonly number[];
}

type Accesses = Convention["call"];

const LISTS: readonly Accesses[] = ([[], ["st"], ["ld"], ["ld", "st"]] as const).map((list) => Object.freeze(list));

export const FLUSH_EVERYWHERE: Convention = Object.freeze({ call: LISTS[0], return: LISTS[0] });

/**
 * Finds the best state at returns and then the best at calls, as the two hardly affect each other. Ties go to less being
 * pending. A return leaves no more than a call, so that it is also a sound way into a function, as `setcontext` and
 * retpolines use it.
 */
export function cheapestConvention(costOf: (convention: Convention) => number): Convention {
  const costs = new Map<string, number>();
  const cost = (own: Convention): number => cached(costs, JSON.stringify(own), () => costOf(own));
  const best = (candidates: Convention[]): Convention => candidates.reduce((a, b) => (cost(b) < cost(a) ? b : a));
  const { return: back } = best(LISTS.map((own) => ({ call: LISTS[LISTS.length - 1], return: own })));
  const calls = LISTS.filter((call) => back.every((access) => call.includes(access)));
  return best(calls.map((call) => ({ call, return: back })));
}

/**
 * A factor for the estimated weights of each function, so that as many returns run as calls. Without it every function
 * counts as entered once, and a fence at each return would seem cheaper than one after each of the more numerous calls.
 * The functions that make fewer calls than returns, the leaves, are the ones scaled up.
 */
export function balancingFactors(functions: readonly WeightedBlocks[]): number[] {
  const surpluses = functions.map(({ blocks, weights }) => {
    let surplus = 0;
    for (const [index, { operations, successors }] of blocks.entries()) {
      for (const [at, operation] of operations.entries()) {
        const transfer = transferOf(operation);
        const goesOn = successors.length > 0 || at + 1 < operations.length;
        if (transfer === "call" && goesOn) surplus += weights[index];
        else if (transfer === "return") surplus -= weights[index];
      }
    }
    return surplus;
  });
  const [calls, returns] = [1, -1].map((sign) => surpluses.reduce((sum, own) => sum + Math.max(0, sign * own), 0));
  return surpluses.map((surplus) => (surplus < 0 ? Math.max(1, calls / returns) : 1));
}

function inWords(accesses: Accesses): string {
  const kinds = [accesses.includes("ld") && "loads", accesses.includes("st") && "stores"].filter(Boolean);
  return kinds.length > 0 ? `only plain ${kinds.join(" and ")}` : "nothing";
}

export function describeConvention({ call, return: back }: Convention): string {
  if (call.length + back.length === 0) return "All code that calls, returns or jumps into this code flushes first.";
  return (
    `All code keeps to one convention: it leaves ${inWords(call)} unordered at a call, ${inWords(back)} at a return, ` +
    "and at an indirect jump what both allow."
  );
}
