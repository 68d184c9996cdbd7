import type { AxiomScope } from "../../isa/axioms.ts";

const SETS = ["r", "w", "rw"];

function fence(before: string, after: string): [string, string] {
  const pairs = [...before].flatMap((first) => [...after].map((second) => first + second));
  return [`fence.${before}.${after}`, pairs.join(" ").toUpperCase()];
}

export const axioms: AxiomScope = {
  fences: {
    ...Object.fromEntries(SETS.flatMap((before) => SETS.map((after) => fence(before, after)))),
    "fence.tso": "RR RW WW",
    "fence.i": "",
  },
  definesAccess: () => true,
};
