import { appendOperands, type Calibration } from "../../isa/calibration.ts";

const OPERANDS: readonly [RegExp, string][] = [
  [/^am/, "%[old], %[value], %[address]"],
  [/^ll\.d$/, "%[old], %[address], 0"],
  [/^bne$/, "%[old], %[value], 2f"],
  [/^sc\.d$/, "%[scratch], %[address], 0"],
  [/^beqz$/, "%[scratch], 1b"],
];

export const calibration: Calibration = {
  condition: "defined(__loongarch64)",
  // sc.d puts its result in the register that it stores.
  withOperands: (mnemonic) =>
    (mnemonic === "sc.d" ? "move %[scratch], %[value]\n" : "") + appendOperands(mnemonic, OPERANDS),
};
