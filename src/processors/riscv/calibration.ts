import { appendOperands, type Calibration } from "../../isa/calibration.ts";

const OPERANDS: readonly [RegExp, string][] = [
  [/^amo/, "%[old], %[value], (%[address])"],
  [/^(ld|lr\.d.*)$/, "%[old], (%[address])"],
  [/^sd$/, "%[value], (%[address])"],
  [/^sc\./, "%[scratch], %[value], (%[address])"],
  [/^bne$/, "%[old], %[value], 2f"],
  [/^bnez$/, "%[scratch], 1b"],
];

/** Few assemblers know Zalasr and Zacas yet, so these go by their `funct5` field and their registers. */
const ENCODED: Readonly<Record<string, readonly [number, string]>> = {
  ld: [0b00110, "%[old], %[address], x0"],
  sd: [0b00111, "x0, %[address], %[value]"],
  "amocas.d": [0b00101, "%[old], %[address], %[value]"],
};

function withOperands(mnemonic: string): string {
  const stem = mnemonic.replace(/\.(aq|rl|aqrl)$/, "");
  if (!Object.hasOwn(ENCODED, stem) || mnemonic === "ld" || mnemonic === "sd")
    return appendOperands(mnemonic, OPERANDS);
  const [funct5, registers] = ENCODED[stem];
  const funct7 = (funct5 << 2) | (mnemonic.includes(".aq") ? 2 : 0) | (mnemonic.endsWith("rl") ? 1 : 0);
  return `.insn r 0x2f, 3, ${funct7}, ${registers}`;
}

export const calibration: Calibration = { condition: "defined(__riscv) && __riscv_xlen == 64", withOperands };
