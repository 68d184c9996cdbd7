import type { LlvmBackEnd } from "../../isa/llvm.ts";

export const llvm: LlvmBackEnd = {
  architectures: ["x86_64", "i386"],
  forms: { rmw: { ordering: "Monotonic" }, cas: { ordering: "Monotonic" } },
  narrowestAtomicBits: 8,
  cheapFullFence: "lock notb -136(%rsp)",
};
