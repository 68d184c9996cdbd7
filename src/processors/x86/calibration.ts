import type { Calibration } from "../../isa/calibration.ts";

export const LOCKED_NO_OP = "lock notb -136(%rsp)";

export const calibration: Calibration = { condition: "defined(__x86_64__)", substitutes: { "lock.nop": LOCKED_NO_OP } };
