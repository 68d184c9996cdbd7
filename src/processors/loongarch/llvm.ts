import type { LlvmBackEnd } from "../../isa/llvm.ts";

export const llvm: LlvmBackEnd = {
  architectures: ["loongarch64"],
  forms: {
    rmw: { ordering: "Monotonic" },
    "rmw.acqrel": { ordering: "AcquireRelease" },
    cas: { ordering: "Monotonic" },
  },
  narrowestAtomicBits: 32,
};
