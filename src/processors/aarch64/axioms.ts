import { ALL_PAIRS, type AxiomScope } from "../../isa/axioms.ts";

const TYPES = Object.entries({ "": ALL_PAIRS, ld: "RR RW", st: "WW" });

/** The domain `nsh` takes in no other core. */
function barriers(name: string): string[][] {
  const options = TYPES.flatMap(([type, pairs]) => [
    [type || "sy", pairs],
    [`ish${type}`, pairs],
    [`osh${type}`, pairs],
    [`nsh${type}`, ""],
  ]);
  return [[name, ALL_PAIRS], ...options.map(([option, pairs]) => [`${name}.${option}`, pairs])];
}

export const axioms: AxiomScope = {
  fences: Object.fromEntries([["isb", ""], ...barriers("dmb"), ...barriers("dsb")]),
  definesAccess: ({ kind, order }) =>
    kind === "rmw" ||
    kind === "cas" ||
    order === "plain" ||
    order.startsWith(kind.startsWith("load") ? "acquire" : "release"),
};
