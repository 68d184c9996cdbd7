import type { Calibration } from "../../isa/calibration.ts";

export const calibration: Calibration = { condition: "defined(__arm__) && __ARM_ARCH >= 7" };
