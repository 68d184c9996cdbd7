import { appendOperands, type Calibration } from "../../isa/calibration.ts";

const OPERANDS: readonly [RegExp, string][] = [
  [/^swp/, "%[value], %[old], [%[address]]"],
  [/^cas/, "%[old], %[value], [%[address]]"],
  [/^ld/, "%[old], [%[address]]"],
  [/^stl?xr$/, "%w[scratch], %[old], [%[address]]"],
  [/^st/, "%[value], [%[address]]"],
  [/^add$/, "%[old], %[old], %[value]"],
  [/^cmp$/, "%[old], %[value]"],
  [/^b\.ne$/, "2f"],
  [/^cbnz$/, "%w[scratch], 1b"],
];

export const calibration: Calibration = {
  condition: "defined(__aarch64__)",
  directives: [".arch armv8.3-a"],
  withOperands: (mnemonic) => appendOperands(mnemonic, OPERANDS),
};
