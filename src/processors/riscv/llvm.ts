import { type LlvmBackEnd, orderedForms } from "../../isa/llvm.ts";

export const llvm: LlvmBackEnd = {
  architectures: ["riscv64", "riscv32"],
  // No ordering gives the `lr.aqrl; sc.aqrl` of cas.acqrel, or the loads and stores of Zalasr.
  forms: { ...orderedForms("rmw"), cas: { ordering: "Monotonic" } },
  fences: {
    "fence.r.rw": "Acquire",
    "fence.rw.w": "Release",
    "fence.tso": "AcquireRelease",
    "fence.rw.rw": "SequentiallyConsistent",
  },
  prefersOwnFences: true,
  narrowestAtomicBits: 32,
};
