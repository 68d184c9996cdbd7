import type { Calibration } from "../../isa/calibration.ts";
import { LOCKED_NO_OP } from "./assembly-fence.ts";

export const calibration: Calibration = { condition: "defined(__x86_64__)", substitutes: { "lock.nop": LOCKED_NO_OP } };
