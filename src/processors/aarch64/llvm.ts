import { type LlvmBackEnd, orderedForms } from "../../isa/llvm.ts";

export const llvm: LlvmBackEnd = {
  architectures: ["aarch64", "aarch64_be"],
  forms: {
    // ldapr with the feature rcpc, and the stronger ldar without.
    "ld.acqpc": { ordering: "Acquire" },
    "ld.acq": { ordering: "SequentiallyConsistent" },
    "st.rel": { ordering: "Release" },
    ...orderedForms("rmw"),
    ...orderedForms("cas"),
    ...orderedForms("rmw.llsc"),
    ...orderedForms("cas.llsc"),
    // Without LSE these become an exclusive pair, which is no full fence.
    "rmw.acqrel": { ordering: "AcquireRelease", feature: "+lse" },
    "cas.acqrel": { ordering: "AcquireRelease", feature: "+lse" },
  },
  fences: { "dmb.ishld": "Acquire", "dmb.ish": "SequentiallyConsistent" },
  narrowestAtomicBits: 8,
  needsResultsUsed: true,
};
