import {
  type AssemblySyntax,
  type ControlFlow,
  KIBIBYTE,
  OFFSET_TABLE,
  symbolIn,
  through,
} from "../../isa/assembly.ts";
import type { Spelling } from "../../isa/spelling.ts";
import { CONDITION } from "./instructions.ts";

const MEBIBYTE = KIBIBYTE ** 2;
const FRAME_REGISTER = /^(?:[xw]29|fp)$/i;
const CONDITIONAL = new RegExp(`^b(?:c?\\.)?${CONDITION}$`);

function isLiteralLoad({ mnemonic, operands }: Spelling): boolean {
  return /^ldr(?:sw)?$/.test(mnemonic) && operands.length === 2 && operands[1][0] !== "[";
}

function flow(spelling: Spelling): ControlFlow | undefined {
  const { mnemonic, operands } = spelling;
  const target = operands.at(-1);
  if (/^ret(?:a[ab])?$/.test(mnemonic)) return { control: "return" };
  if (target === undefined) return undefined;
  if (mnemonic === "b") return { control: "jump", target };
  if (mnemonic === "bl") return { control: "call", target };
  if (mnemonic === "svc") return { control: "trap" };
  if (/^(?:brk|udf|hlt)$/.test(mnemonic)) return { control: "stop" };
  if (/^cbn?z$/.test(mnemonic) || (CONDITIONAL.test(mnemonic) && operands.length === 1)) {
    return { control: "jump", conditional: true, target, range: MEBIBYTE };
  }
  if (/^tbn?z$/.test(mnemonic)) return { control: "jump", conditional: true, target, range: 32 * KIBIBYTE };
  if (/^br(?:a[ab]z?)?$/.test(mnemonic)) return { control: "indirect" };
  if (/^blr(?:a[ab]z?)?$/.test(mnemonic)) return { control: "call" };
  const isRelative = isLiteralLoad(spelling) ? target[0] !== "=" : mnemonic === "adr" && target[0] !== "[";
  return isRelative ? { target, range: MEBIBYTE } : undefined;
}

export const assembly: AssemblySyntax = {
  machine: 183,
  comment: "//",
  width: 4,
  word: 4,
  anchor: /^(?:bti|hint|paci[ab]sp)$/,
  encodedSize: () => 4,
  flow,
  base({ operands }) {
    const register = operands.find((operand) => operand[0] === "[")?.match(/\w+/)?.[0] ?? "";
    if (register.toLowerCase() === "sp") return "stack";
    return FRAME_REGISTER.test(register) ? "frame" : "other";
  },
  frame({ mnemonic, operands }) {
    if (/^st(?!l?x)/.test(mnemonic)) return undefined;
    const results = operands.slice(0, /^(?:ld|swp|cas)/.test(mnemonic) ? 2 : 1);
    if (!results.some((operand) => FRAME_REGISTER.test(operand))) return undefined;
    return /^(?:mov|add)$/.test(mnemonic) && operands[1]?.toLowerCase() === "sp" ? "sets" : "clobbers";
  },
  loadedSymbol(spelling) {
    const address = spelling.operands.at(-1) ?? "";
    // The assembler keeps the value of `=x` in a pool among the code, which is as constant as the table.
    if (/^=|:got(?:tprel|page)?(?:_lo1[25])?:/i.test(address)) return OFFSET_TABLE;
    return symbolIn(isLiteralLoad(spelling) ? address : /:lo12:([^\]]*)\]$/i.exec(address)?.[1]);
  },
  size: () => [4, 4],
  glued(code, index) {
    const isThreadLocal = ({ operands }: Spelling): boolean => /:tls(?:desc|gd|ldm)/i.test(operands.join());
    if (!isThreadLocal(code[index])) return 0;
    const length = through(code, index, (spelling) => !isThreadLocal(spelling));
    return length > 0 && /^blr?$/.test(code[index + length - 1].mnemonic) ? length : 0;
  },
};
