import { ALL_PAIRS, type AxiomScope } from "../../isa/axioms.ts";

/** The domain `nsh` takes in no other core. */
const OPTIONS = Object.entries({
  "": ALL_PAIRS,
  ".sy": ALL_PAIRS,
  ".ish": ALL_PAIRS,
  ".osh": ALL_PAIRS,
  ".st": "WW",
  ".ishst": "WW",
  ".oshst": "WW",
  ".nsh": "",
  ".nshst": "",
});

export const axioms: AxiomScope = {
  fences: Object.fromEntries([
    ["isb", ""],
    ...["dmb", "dsb"].flatMap((name) => OPTIONS.map(([option, pairs]) => [name + option, pairs])),
  ]),
  definesAccess: ({ kind, order }) => kind !== "rmw" && kind !== "cas" && order === "plain",
};
