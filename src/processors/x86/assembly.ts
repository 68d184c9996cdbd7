import {
  type AssemblySyntax,
  type BaseRegister,
  type ControlFlow,
  OFFSET_TABLE,
  symbolIn,
  through,
} from "../../isa/assembly.ts";
import type { Spelling } from "../../isa/spelling.ts";
import { lockedNot } from "./assembly-fence.ts";
import { isMemory } from "./instructions.ts";

const SHORT_RANGE = 127;
const PREFIX_BYTES = [0x26, 0x2e, 0x36, 0x3e, 0x64, 0x65, 0x66, 0x67, 0xf0, 0xf2, 0xf3];
const FRAME_REGISTER = /^%(?:[re]?bp|bpl)$/i;
/** Where a thread keeps the limit of its split stack. */
const STACK_LIMIT = /^%fs:(?:112|0x70)$/i;
/** The large code model takes up to this many instructions to load the address of `__morestack`. */
const ADDRESS_LOADING = 6;

const isCall = ({ mnemonic }: Spelling): boolean => mnemonic.startsWith("call");

/** Only for what the table knows, so any other mnemonic that starts with `j` is a conditional jump. */
function flow({ mnemonic, operands }: Spelling): ControlFlow | undefined {
  if (/^ret[lq]?$/.test(mnemonic)) return { control: "return" };
  if (/^(?:sys(?:call|enter)|int3?)$/.test(mnemonic)) return { control: "trap" };
  if (/^(?:ud\d|hlt)/.test(mnemonic)) return { control: "stop" };
  if (operands.length !== 1 || !/^(?:j|call|loop|xbegin)/.test(mnemonic)) return undefined;
  const [target] = operands;
  // GNU as takes `jmp %rax` and `call 8(%rax)` without their star.
  const isDirect = !/^\*|%/.test(target);
  if (mnemonic.startsWith("call")) return isDirect ? { control: "call", target } : { control: "call" };
  if (mnemonic.startsWith("jmp")) return isDirect ? { control: "jump", target } : { control: "indirect" };
  const range = /^loop|cxz/.test(mnemonic) ? SHORT_RANGE : undefined;
  return { control: "jump", conditional: true, target, range };
}

function base({ operands }: Spelling): BaseRegister {
  const operand = operands.find(isMemory) ?? "";
  if (/%[fg]s:/i.test(operand)) return "other";
  if (/\(\s*%[re]sp/i.test(operand)) return "stack";
  return /\(\s*%[re]bp/i.test(operand) ? "frame" : "other";
}

function frame({ mnemonic, operands }: Spelling): "sets" | "clobbers" | undefined {
  if (mnemonic.startsWith("leave")) return "clobbers";
  const index = operands.findLastIndex((operand) => FRAME_REGISTER.test(operand));
  if (index < 0 || mnemonic.startsWith("push")) return undefined;
  if (index < operands.length - 1) return /^(?:xchg|xadd|mulx)/.test(mnemonic) ? "clobbers" : undefined;
  return /^mov[lq]?$/.test(mnemonic) && /^%[re]sp$/i.test(operands[0]) ? "sets" : "clobbers";
}

/** gold recognises a split stack's prologue by its first bytes, and its runtime goes on one byte after its call. */
function splitStack(code: readonly Spelling[], index: number): number {
  const testsLimit = (own?: Spelling): boolean =>
    own?.mnemonic.startsWith("cmp") === true &&
    STACK_LIMIT.test(own.operands[0]) &&
    /^%r(?:sp|1[01])$/.test(own.operands[1]);
  if (testsLimit(code[index])) return 1;
  if (code[index].mnemonic.startsWith("lea") && testsLimit(code[index + 1])) return 2;
  if (!isCall(code[index]) || !code[index + 1]?.mnemonic.startsWith("ret")) return 0;
  const lead = code.slice(Math.max(0, index - ADDRESS_LOADING), index + 1);
  return lead.some(({ operands }) => /\b__morestack(?:_large_model|_addr)?\b/.test(operands[0] ?? "")) ? 2 : 0;
}

export const assembly: AssemblySyntax = {
  machine: 62,
  comment: "#",
  word: 2,
  alignsInBytes: true,
  anchor: /^endbr/,
  substitute: lockedNot,
  binary: {
    branch: /(?:[\w.]+ )*(?:j|call|loop|xbegin)\S* +(?:0x)?(?=[\da-f]+\s)/y,
    relocation: "R_X86_64_",
    readOnlyRelocation: /R_X86_64_(?:\w*GOTPCRELX?|GOTTPOFF|PC32\s+\.rodata)\b/,
  },
  addsToOwnAddress: ({ operands }) => operands.some((own) => /^-?(?:0x[\da-f]+|[1-9]\d*)\(%rip\)$/i.test(own)),
  isPrefixByte: (byte) => PREFIX_BYTES.includes(byte) || byte >> 4 === 4,
  flow,
  base,
  frame,
  loadedSymbol({ operands }) {
    const address = /^\*?\s*([^%]*)\(%rip\)(?:\{\w+\})?$/i.exec(operands.find(isMemory) ?? "")?.[1] ?? "";
    return /@got(?:pcrel|tpoff)$/i.test(address) ? OFFSET_TABLE : symbolIn(address);
  },
  size({ mnemonic, operands, prefixes }) {
    const least = operands.length === 0 || /^(?:push|pop|xchg|stos|lods|scas|movs|cmps)/.test(mnemonic) ? 1 : 2;
    if (mnemonic.endsWith("fence")) return [3, 3];
    // A prefix, an opcode, two bytes of address and four of offset.
    if (mnemonic === "notb" && prefixes.join() === "lock" && operands[0] === "-136(%rsp)") return [8, 8];
    return [least, operands.every((operand) => /^%\w+$/.test(operand)) ? 7 + prefixes.length : 15];
  },
  glued(code, index) {
    return /@tls[gl]d\b/i.test(code[index].operands[0] ?? "") ? through(code, index, isCall) : splitStack(code, index);
  },
};
