import {
  type AssemblySyntax,
  type BaseRegister,
  type ControlFlow,
  KIBIBYTE,
  OFFSET_TABLE,
  symbolIn,
  through,
} from "../../isa/assembly.ts";
import type { Spelling } from "../../isa/spelling.ts";
import { BRANCHES } from "./instructions.ts";

/** The primary opcode, the top six bits of a word, that makes it the prefix of the next. */
const PREFIX_OPCODE = 1;
/** Where a thread keeps the limit of its split stack. */
const STACK_LIMIT = /^-(?:0x7040|28736)\(%?r?13\)$/;

function numberOf(register = ""): string {
  return register.replace(/^%?r(?=\d)/i, "").replace(/^sp$/i, "1");
}

function base({ operands: [, address = "", index] }: Spelling): BaseRegister {
  const register = numberOf(/\(([%\w]+)\)$/.exec(address)?.[1] ?? (index === undefined ? "" : address));
  if (register === "1") return "stack";
  return register === "31" ? "frame" : "other";
}

function flow({ mnemonic, operands }: Spelling): ControlFlow | undefined {
  if (mnemonic === "sc" || mnemonic === "scv") return { control: "trap" };
  if (mnemonic === "trap") return { control: "stop" };
  const [, condition, register, links] = BRANCHES.exec(mnemonic) ?? [];
  if (condition === undefined || operands.some((operand) => /^(?:[xw]|\$?[ast])\d+$/.test(operand))) return undefined;
  const conditional = condition !== "";
  if (register && !conditional && operands.length > 0 && !/^\d$/.test(operands[0])) return undefined;
  if (register) return { control: links ? "call" : register === "lr" ? "return" : "indirect", conditional };
  const target = operands.at(-1);
  if (target === undefined) return undefined;
  return { control: links ? "call" : "jump", conditional, target, range: conditional ? 32 * KIBIBYTE : undefined };
}

export const assembly: AssemblySyntax = {
  machine: 21,
  comment: "#",
  width: 4,
  word: 2,
  encodedSize: (bytes) => (bytes[3] >> 2 === PREFIX_OPCODE ? 8 : 4),
  flow,
  base,
  frame({ mnemonic, operands }) {
    if (/^l(?:mw|q|qarx|sw[ix])$/.test(mnemonic)) return "clobbers";
    if (numberOf(operands[0]) !== "31" || /^p?st/.test(mnemonic)) return undefined;
    return mnemonic === "mr" && numberOf(operands[1]) === "1" ? "sets" : "clobbers";
  },
  loadedSymbol({ operands: [, address = ""] }) {
    if (/@got\b/i.test(address)) return OFFSET_TABLE;
    return symbolIn(/^(.*?)@(?:toc(?:@l)?|pcrel)(?:\(|$)/i.exec(address)?.[1]);
  },
  // A prefixed instruction may get a `nop` before it, so as not to cross 64 bytes.
  size: ({ mnemonic }) =>
    /^p(?:l|st|add|sub|mxv|nop)|^xx(?:splti(?:w|dp|32)|blend|permx|eval)/.test(mnemonic) ? [8, 12] : [4, 4],
  // After a call, the linker looks for a `nop` and the unwinder for the reload of the TOC pointer.
  glued(code, index) {
    // gold recognises a split stack's prologue, and its runtime goes on at a fixed distance after its call.
    const [first = "", second = ""] = code[index].operands;
    if (STACK_LIMIT.test(second)) return through(code, index, ({ mnemonic }) => mnemonic.startsWith("cmpl"));
    if (/^__morestack\b/.test(first)) return through(code, index, ({ mnemonic }) => mnemonic === "blr");
    const next = code[index + 1];
    const reloads = next?.mnemonic === "ld" && numberOf(next.operands[0]) === "2" && base(next) === "stack";
    return (reloads || next?.mnemonic === "nop") && flow(code[index])?.control === "call" ? 2 : 0;
  },
};
