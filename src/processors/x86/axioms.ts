import { ALL_PAIRS, type AxiomScope } from "../../isa/axioms.ts";

export const axioms: AxiomScope = {
  fences: { mfence: ALL_PAIRS, lfence: "RR RW", sfence: "WW" },
  definesAccess: ({ kind, order }) =>
    kind === "rmw" || kind === "cas" || (!kind.endsWith("exclusive") && order === "plain"),
};
