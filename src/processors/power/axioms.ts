import { ALL_PAIRS, type AxiomScope } from "../../isa/axioms.ts";

export const axioms: AxiomScope = {
  fences: { sync: ALL_PAIRS, lwsync: "RR RW WW", eieio: "WW", isync: "" },
  definesAccess: ({ kind, order }) => kind !== "rmw" && kind !== "cas" && order === "plain",
};
