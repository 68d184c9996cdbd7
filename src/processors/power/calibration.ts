import type { Calibration } from "../../isa/calibration.ts";

export const calibration: Calibration = { condition: "defined(__powerpc__)" };
