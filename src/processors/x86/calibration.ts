import type { Calibration } from "../../isa/calibration.ts";

export const calibration: Calibration = { condition: "defined(__x86_64__)", standIns: ["lock notb -136(%rsp)"] };
