import { type AssemblySyntax, type ControlFlow, KIBIBYTE, OFFSET_TABLE, symbolIn } from "../../isa/assembly.ts";
import type { Spelling } from "../../isa/spelling.ts";
import { addressRegister, REGISTER, table } from "./instructions.ts";

const ZERO_REGISTER = /^(?:zero|x0)$/;
const STACK_REGISTER = /^(?:sp|x2)$/;
const FRAME_REGISTER = /^(?:s0|fp|x8)$/;

function flow({ mnemonic: written, operands }: Spelling): ControlFlow | undefined {
  const mnemonic = written.replace(/^c\./, "");
  const isCompressed = mnemonic !== written;
  const [first, target] = [operands[0] ?? "", operands.at(-1)];
  const links = operands.length < 2 || !ZERO_REGISTER.test(first);
  if (mnemonic === "ret") return { control: "return" };
  if (mnemonic === "ecall" || mnemonic === "ebreak") return { control: "trap" };
  if (mnemonic === "unimp") return { control: "stop" };
  if (target === undefined) return undefined;
  if (mnemonic === "call" || (mnemonic === "jal" && links)) return { control: "call", target };
  if (mnemonic === "tail" || mnemonic === "jump") return { control: "jump", target: first };
  if (mnemonic === "j" || mnemonic === "jal") {
    return { control: "jump", target, range: isCompressed ? 2 * KIBIBYTE : KIBIBYTE ** 2, relaxes: isCompressed };
  }
  if (mnemonic === "jalr" && links) return { control: "call" };
  if (mnemonic === "jr" || mnemonic === "jalr") return { control: "indirect" };
  if (!/^b(?:eq|ne|[lg][te])[uz]?$/.test(mnemonic) || !REGISTER.test(first)) return undefined;
  return { control: "jump", conditional: true, target, range: isCompressed ? 256 : 4 * KIBIBYTE, relaxes: true };
}

export const assembly: AssemblySyntax = {
  machine: 243,
  comment: "#",
  word: 4,
  anchor: /^(?:auipc|lpad)$/,
  addsToOwnAddress: ({ mnemonic, operands }) => mnemonic === "auipc" && /^-?\d/.test(operands[1] ?? ""),
  encodedSize: ([low]) => (Number.isNaN(low) || (low & 3) === 3 ? 4 : 2),
  flow,
  base({ operands }) {
    const register = addressRegister(operands) ?? "";
    if (STACK_REGISTER.test(register)) return "stack";
    return FRAME_REGISTER.test(register) ? "frame" : "other";
  },
  frame({ mnemonic, operands }) {
    if (!FRAME_REGISTER.test(operands[0]) || /^(?:c\.)?s[bhwd](?:sp)?$/.test(mnemonic)) return undefined;
    return /^(?:c\.)?(?:addi?|addi4spn|mv)$/.test(mnemonic) && STACK_REGISTER.test(operands[1]) ? "sets" : "clobbers";
  },
  loadedSymbol({ mnemonic, operands }, at) {
    if (/^lg?a(?:\.|$)/.test(mnemonic)) return OFFSET_TABLE;
    if (!addressRegister(operands)) return symbolIn(operands[1]);
    const [, isRelative, low] = /^%(pcrel_)?lo\(([^)]*)\)/.exec(operands[1] ?? "") ?? [];
    if (!isRelative) return symbolIn(low);
    // `%pcrel_lo` names the `auipc` that names the symbol.
    const [, isInTable, high] = /^%(got_|tls_ie_)?pcrel_hi\((.*)\)$/.exec(at(low)?.operands[1] ?? "") ?? [];
    return isInTable ? OFFSET_TABLE : symbolIn(high);
  },
  size(spelling) {
    const { mnemonic, operands } = spelling;
    if (mnemonic.startsWith("c.")) return [2, 2];
    if (mnemonic.startsWith("fence")) return [4, 4];
    if (mnemonic === "li") return [2, Math.abs(Number(operands[1])) < 2 * KIBIBYTE ? 4 : 32];
    const isAccess = Boolean(table.describe(spelling)?.accesses.length);
    const isPair = isAccess ? !addressRegister(operands) : /^(?:call|tail|jump|lla|la\.|[sz]ext)/.test(mnemonic);
    return [2, isPair ? 8 : 4];
  },
};
