import {
  type Access,
  type Base,
  type Effect,
  oneOf,
  PLAIN,
  type Processor,
  type Spelling,
  through,
} from "../processor.ts";
import { type Family, familiesOf } from "./x86-mnemonics.ts";

const PUSH: Access = { operation: "st", base: "stack" };
const POP: Access = { operation: "ld", base: "stack" };
const LOAD: Access = { operation: "ld", base: "other" };
const STORE: Access = { operation: "st", base: "other" };
const SHORT_RANGE = 127;

const VECTOR_REGISTER = /^%(?:[xyz]?mm|k)\d/i;
const FRAME_REGISTER = /^%(?:[re]?bp|bpl)$/i;
const NON_TEMPORAL = /^v?(?:movnt(?!dqa)|maskmov(?:q|dqu)|movdiri)/;

function isMemory(operand: string): boolean {
  return operand[0] === "%" ? operand.includes(":") : operand[0] !== "$" && operand[0] !== "{";
}

function baseOf(operand: string): Base {
  if (/%[fg]s:/i.test(operand)) return "other";
  if (/\(\s*%[re]sp/i.test(operand)) return "stack";
  return /\(\s*%[re]bp/i.test(operand) ? "frame" : "other";
}

function loadsOf(operands: readonly string[]): Access[] {
  return operands.filter(isMemory).map((operand) => ({ operation: "ld", base: baseOf(operand) }));
}

function written({ mnemonic, operands }: Spelling): Effect {
  const last = operands.at(-1) as string;
  const weak = NON_TEMPORAL.test(mnemonic) ? "both" : undefined;
  if (isMemory(last)) return { accesses: [{ operation: "st", base: baseOf(last) }], weak };
  return weak ? { accesses: [STORE], weak } : { accesses: loadsOf(operands) };
}

function updated({ mnemonic, operands, prefixes }: Spelling): Effect {
  const memory = operands.findLast(isMemory);
  if (memory === undefined) return PLAIN;
  const base = baseOf(memory);
  if (prefixes.includes("lock") || mnemonic.startsWith("xchg")) {
    return { accesses: [{ operation: mnemonic.startsWith("cmpxchg") ? "cas" : "rmw", base, synchronises: true }] };
  }
  const load: Access = { operation: "ld", base };
  return { accesses: memory === operands.at(-1) ? [load, { operation: "st", base, sameAddress: true }] : [load] };
}

function transfer(family: "jump" | "call", [operand]: readonly string[]): Effect {
  const pushes = family === "call" ? [PUSH] : [];
  // GNU as takes `jmp %rax` and `call 8(%rax)` without their star.
  if (!/^\*|%/.test(operand)) return { control: family, target: operand, accesses: pushes };
  const accesses = [...loadsOf([operand.replace(/^\*\s*/, "")]), ...pushes];
  return { control: family === "call" ? "call" : "indirect", accesses };
}

function stringAccesses(mnemonic: string): Access[] {
  if (mnemonic.startsWith("movs")) return [LOAD, STORE];
  if (mnemonic.startsWith("cmps")) return [LOAD, LOAD];
  return [mnemonic.startsWith("stos") ? STORE : LOAD];
}

/** Undefined where the operands do not fit the family. AT&T syntax has at most one memory operand outside strings. */
function effectAs(family: Family, spelling: Spelling): Effect | undefined {
  const { mnemonic, operands } = spelling;
  const fits = operands.length > 0 && operands.filter(isMemory).length < 2;
  switch (family) {
    case "address":
      return fits || operands.length === 0 ? PLAIN : undefined;
    case "bare":
      return PLAIN;
    case "read":
      return fits ? { accesses: loadsOf(operands) } : undefined;
    case "write":
      return fits ? written(spelling) : undefined;
    case "update":
      return fits ? updated(spelling) : undefined;
    case "x87Write":
      return fits ? written(spelling) : PLAIN;
    case "x87Read":
      return fits || operands.length === 0 ? { accesses: loadsOf(operands) } : undefined;
    case "vector":
      if (operands.some((operand) => VECTOR_REGISTER.test(operand))) return written(spelling);
      return fits && /^v?cvt/.test(mnemonic) ? written(spelling) : undefined;
    case "string":
      return operands.every(isMemory) || !/^(?:movs|cmps)/.test(mnemonic)
        ? { accesses: stringAccesses(mnemonic) }
        : undefined;
    case "push":
      return { accesses: [...loadsOf(operands), PUSH] };
    case "pop":
      return { accesses: [POP, ...(fits ? (written(spelling).accesses ?? []) : [])] };
    case "branch":
    case "shortBranch": {
      const range = family === "shortBranch" ? SHORT_RANGE : undefined;
      return fits ? { control: "jump", conditional: true, target: operands[0], range } : undefined;
    }
    case "jump":
    case "call":
      return fits ? transfer(family, operands) : undefined;
    case "return":
      return { control: "return", accesses: [POP] };
    case "trap":
    case "stop":
      // A sanitiser keeps the kind of its trap in the address of a `ud1`.
      return operands.some(isMemory) && !mnemonic.startsWith("ud") ? undefined : { control: family };
    case "fence":
      return { fence: mnemonic };
  }
}

function frameAfter({ mnemonic, operands }: Spelling): Effect["frame"] {
  if (mnemonic.startsWith("leave")) return "clobbers";
  const index = operands.findLastIndex((operand) => FRAME_REGISTER.test(operand));
  if (index < 0 || mnemonic.startsWith("push")) return undefined;
  if (index < operands.length - 1) return /^(?:xchg|xadd|mulx)/.test(mnemonic) ? "clobbers" : undefined;
  return /^mov[lq]?$/.test(mnemonic) && /^%[re]sp$/i.test(operands[0]) ? "sets" : "clobbers";
}

function isCall({ mnemonic }: Spelling): boolean {
  return mnemonic.startsWith("call");
}

export const x86: Processor = {
  name: "x86-64",
  models: ["x86"],
  comment: "#",
  word: 2,
  fullFence: "mfence",
  prefix: oneOf(
    "lock rep(?:n?[ez])? data(?:16|32) addr(?:16|32) rex(?:64)?[xyz]* rex\\.[wrxb]+ [c-gs]s notrack bnd xacquire xrelease \\{\\w+\\}",
  ),
  anchor: /^endbr/,
  decode(spelling) {
    for (const family of familiesOf(spelling.mnemonic)) {
      const effect = effectAs(family, spelling);
      if (!effect) continue;
      const frame = frameAfter(spelling);
      return frame ? { ...effect, frame } : effect;
    }
    return undefined;
  },
  size({ mnemonic, operands, prefixes }) {
    const least = operands.length === 0 || /^(?:push|pop|xchg|stos|lods|scas|movs|cmps)/.test(mnemonic) ? 1 : 2;
    if (mnemonic.endsWith("fence")) return [3, 3];
    return [least, operands.every((operand) => /^%\w+$/.test(operand)) ? 7 + prefixes.length : 15];
  },
  sequence(code, index) {
    const operand = code[index].operands[0] ?? "";
    if (/@tls[gl]d\b/i.test(operand)) return through(code, index, isCall);
    // A split stack's runtime goes on one byte after this call.
    return isCall(code[index]) && /^__morestack\b/.test(operand) ? 2 : 1;
  },
};
