import { type AssemblySyntax, type ControlFlow, KIBIBYTE, OFFSET_TABLE, symbolIn } from "../../isa/assembly.ts";
import type { Spelling } from "../../isa/spelling.ts";

const ZERO_REGISTER = /^\$(?:zero|r0)$/;
const STACK_REGISTER = /^\$(?:sp|r3)$/;
const FRAME_REGISTER = /^\$(?:fp|s9|r22)$/;

function flow({ mnemonic, operands }: Spelling): ControlFlow | undefined {
  const [first = "", target] = [operands[0], operands.at(-1)];
  if (mnemonic === "ret") return { control: "return" };
  if (target === undefined) return undefined;
  if (mnemonic === "syscall" || mnemonic === "break") return { control: "trap" };
  if (mnemonic === "bl" || mnemonic === "call36") return { control: "call", target };
  if (mnemonic === "b" || mnemonic === "tail36") return { control: "jump", target };
  if (first[0] !== "$") return undefined;
  if (mnemonic === "jr") return { control: /^\$(?:ra|r1)$/.test(first) ? "return" : "indirect" };
  if (mnemonic === "jirl") return { control: ZERO_REGISTER.test(first) ? "indirect" : "call" };
  if (!/^bc?(?:eq|ne|[lg][te])[uz]?$/.test(mnemonic)) return undefined;
  const range = /(?:eq|ne)z$/.test(mnemonic) ? 4 * KIBIBYTE ** 2 : 128 * KIBIBYTE;
  return { control: "jump", conditional: true, target, range, relaxes: true };
}

export const assembly: AssemblySyntax = {
  machine: 258,
  comment: "#",
  width: 4,
  word: 4,
  addsToOwnAddress: ({ mnemonic, operands }) => mnemonic.startsWith("pcadd") && /^-?\d/.test(operands[1] ?? ""),
  encodedSize: () => 4,
  flow,
  base({ operands: [, register] }) {
    if (STACK_REGISTER.test(register)) return "stack";
    return FRAME_REGISTER.test(register) ? "frame" : "other";
  },
  frame({ mnemonic, operands }) {
    if (!FRAME_REGISTER.test(operands[0]) || mnemonic.startsWith("st")) return undefined;
    return /^(?:addi\.d|move)$/.test(mnemonic) && STACK_REGISTER.test(operands[1]) ? "sets" : "clobbers";
  },
  loadedSymbol({ mnemonic, operands: [, , offset = ""] }) {
    if (/^la(?:\.|$)/.test(mnemonic) || /^%(?:got|ie)_(?:pc_)?lo12\(/.test(offset)) return OFFSET_TABLE;
    return symbolIn(/^%pc_lo12\((.*)\)$/.exec(offset)?.[1]);
  },
  size({ mnemonic }) {
    if (/^(?:call|tail)36$/.test(mnemonic)) return [4, 8];
    return /^l[ai](?:\.|$)/.test(mnemonic) ? [4, 24] : [4, 4];
  },
  // One relocation fills in both halves of a far call.
  glued: (code, index) =>
    code[index].mnemonic === "pcaddu18i" && /^j(?:irl|r)$/.test(code[index + 1]?.mnemonic ?? "") ? 2 : 0,
};
