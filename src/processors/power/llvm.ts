import type { LlvmBackEnd } from "../../isa/llvm.ts";

export const llvm: LlvmBackEnd = {
  architectures: ["powerpc64le", "powerpc64", "powerpc"],
  forms: { rmw: { ordering: "Monotonic" }, cas: { ordering: "Monotonic" } },
  narrowestAtomicBits: 32,
};
