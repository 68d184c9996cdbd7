import type { LlvmBackEnd } from "../../isa/llvm.ts";
import { LOCKED_NO_OP } from "./assembly-fence.ts";

export const llvm: LlvmBackEnd = {
  architectures: ["x86_64", "i386"],
  forms: { rmw: { ordering: "Monotonic" }, cas: { ordering: "Monotonic" } },
  narrowestAtomicBits: 8,
  cheapFullFence: LOCKED_NO_OP,
};
