import type { Convention } from "../checker/graph.ts";

type Accesses = Convention["call"];

const LISTS: readonly Accesses[] = ([[], ["st"], ["ld"], ["ld", "st"]] as const).map((list) => Object.freeze(list));

/**
 * The conventions to choose between, the one that flushes everywhere first. A return leaves no more than a call, so
 * that it is also a sound way into a function, as `setcontext` and retpolines use it.
 */
export const CONVENTIONS: readonly Convention[] = LISTS.flatMap((call) =>
  LISTS.filter((back) => back.every((access) => call.includes(access))).map((back) =>
    Object.freeze({ call, return: back }),
  ),
);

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
