import type { LlvmBackEnd } from "../../isa/llvm.ts";

export const llvm: LlvmBackEnd = {
  architectures: ["arm", "armeb", "thumb", "thumbeb"],
  forms: { rmw: { ordering: "Monotonic" }, cas: { ordering: "Monotonic" } },
  narrowestAtomicBits: 8,
};
