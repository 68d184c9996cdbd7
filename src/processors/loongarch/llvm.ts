import type { LlvmBackEnd } from "../../isa/llvm.ts";

export const llvm: LlvmBackEnd = { architectures: ["loongarch64"], forms: {}, narrowestAtomicBits: 32 };
