/** X86 is written in Intel's syntax and X86_64 in AT&T's, over one table. */

import { LESS_FLAGS, USUAL_CONVENTIONS } from "../../isa/conventions.ts";
import {
  byName,
  type Codec,
  type Dialect,
  entries,
  type Idiom,
  lazyRows,
  numbered,
  type Row,
  range,
  row,
} from "../../isa/dialect.ts";
import type { Arithmetic, Condition, Size } from "../../isa/instruction.ts";
import { address, immediate, label, oneOf, readInteger, register } from "../../isa/operands.ts";
import { table } from "./instructions.ts";

const STEMS = ["ax", "bx", "cx", "dx", "si", "di", "bp", "sp"];
const EXTRA = numbered("r", 16).slice(8);
const NAMES_64 = [...STEMS.map((stem) => `r${stem}`), ...EXTRA];
const NAMES_32 = [...STEMS.map((stem) => `e${stem}`), ...EXTRA.map((name) => `${name}d`)];
const INTEL_NAMES = NAMES_32.slice(0, STEMS.length).map((name) => name.toUpperCase());
const ACCUMULATOR = 0;

const ARITHMETIC: Record<string, Arithmetic & ("add" | "sub" | "and" | "or" | "xor")> = {
  add: "add",
  sub: "sub",
  and: "and",
  or: "or",
  xor: "xor",
};
const JUMPS: Record<string, Condition> = { je: "eq", jne: "ne", jge: "ge", jle: "le", jgt: "gt" };
/** herd7 lacks these, or gives them another meaning than the processor does. */
const OTHER_JUMPS: Record<string, Condition> = {
  jz: "eq",
  jnz: "ne",
  jg: "gt",
  jl: "lt",
  jlt: "lt",
  js: "mi",
  jns: "pl",
};

/** The rows of one operand size, with the destination first. */
function sized(end: string, size: Size, target: Codec, memory: Codec, number: Codec): Row[] {
  const source = oneOf(target, number);
  const locked = { kind: "rmw", size } as const;
  const update = { ...locked, target: null, setsFlags: true } as const;
  const compute = { kind: "compute", size, setsFlags: true } as const;
  const cas = {
    kind: "cas",
    size,
    target: ACCUMULATOR,
    expected: ACCUMULATOR,
    setsFlags: true,
  } as const;
  return [
    row(`mov${end}`, { target, address: memory }, { kind: "load", size }),
    row(`mov${end}`, { address: memory, source }, { kind: "store", size }),
    row(`mov${end}`, { target, source }, { kind: "move", size }),
    row(`cmp${end}`, { left: target, right: source }, { kind: "compare", size }),
    ...["", "lock "].flatMap((lock) => [
      row(`${lock}xchg${end}`, { address: memory, "target+source": target }, { ...locked, op: "swap" }),
      row(`${lock}xchg${end}`, { "target+source": target, address: memory }, { ...locked, op: "swap" }),
    ]),
    // Once reversed for AT&T, the first has the memory operand first, which is all that herd7 reads.
    row(`lock cmpxchg${end}`, { source: target, address: memory }, cas),
    row(`lock cmpxchg${end}`, { address: memory, source: target }, cas),
    row(
      `lock xadd${end}`,
      { address: memory, "target+source": target },
      { ...locked, op: "add", setsFlags: true },
      true,
    ),
    ...entries(ARITHMETIC).flatMap(([name, op]) => [
      row(
        name + end,
        { "target+left": target, right: source },
        { ...compute, op },
        op === "sub" || (op === "and" && end !== ""),
      ),
      row(`lock ${name}${end}`, { address: memory, source }, { ...update, op }, op !== "add" && op !== "xor"),
    ]),
    ...entries({ inc: "add", dec: "sub" } as const).flatMap(([name, op]) => [
      row(name + end, { "target+left": target }, { ...compute, op, right: 1n }),
      row(`lock ${name}${end}`, { address: memory }, { ...update, op, source: 1n }),
    ]),
  ];
}

const UNSIZED = [
  row("jmp", { label }, { kind: "jump" }),
  ...entries(JUMPS).map(([name, condition]) => row(name, { label }, { kind: "branch", condition })),
  ...entries(OTHER_JUMPS).map(([name, condition]) => row(name, { label }, { kind: "branch", condition }, true)),
  ...["mfence", "lfence", "sfence"].map((name) => row(name, {}, { kind: "fence", name })),
  row("nop", {}, { kind: "nop" }),
];

const SHARED = {
  model: "x86",
  table,
  conventions: { ...USUAL_CONVENTIONS, annotatesBothHalves: true, initialFlags: LESS_FLAGS, locksAtomics: true },
};

const UNMODELLED: Dialect["unmodelled"] = [
  [/[xyz]mm\d/i, "vectors"],
  [/^movnt/i, "non-temporal accesses"],
  [/^cl(flush|wb)/i, "cache maintenance"],
  [/^(call|ret)/i, "calls and code addresses"],
  [
    /^(lock )?(mov|add|xor|or|inc|dec|cmp|xchg|cmpxchg)[bw] |[%, ]([a-d][xlh]|[sd]il?|r\d+[bw])\b/i,
    "mixed sizes (8- and 16-bit operands)",
  ],
];

const INTEL_REGISTER = register(INTEL_NAMES);
const INTEL_MEMORY = address("[base]", { base: oneOf(INTEL_REGISTER, label) });

/** Without `lock`, an instruction that computes on memory is a load, arithmetic and perhaps a store. */
const INTEL_IDIOMS: Idiom[] = [
  [/^MOVL (.*)$/i, "MOV $1"],
  [/^CMP (\[.+\]),(.+)$/i, "MOV %_,$1;CMP %_,$2"],
  [/^(ADD|SUB|AND|OR|XOR|INC|DEC) (\[.+\])(,.+)?$/i, "MOV %_,$2;$1 %_$3;MOV $2,%_"],
  [/^(ADD|SUB|AND|OR|XOR|CMP) (\w+),(\[.+\])$/i, "MOV %_,$3;$1 $2,%_"],
  [/^XCHG (\w+),(\w+)$/i, "MOV %_,$1;MOV $1,$2;MOV $2,%_"],
  [/^CMPXCHG (\[.+\]),(\w+)$/i, "MOV %_,$1;CMP EAX,%_;JNE @;MOV $1,$2;@:;MOV EAX,%_"],
];

export const x86_32: Dialect = {
  ...SHARED,
  name: "X86",
  wordSize: 4,
  registers: INTEL_NAMES,
  general: range(0, 5),
  registerNames: byName(INTEL_NAMES),
  rows: lazyRows(() =>
    [...sized("", 4, INTEL_REGISTER, INTEL_MEMORY, immediate("$")), ...UNSIZED].map((entry) => ({
      ...entry,
      mnemonic: entry.mnemonic.toUpperCase(),
      beyondHerd: entry.beyondHerd || /^(nop|and|j[gl].|lock cmpxchg)$/.test(entry.mnemonic),
    })),
  ),
  idioms: INTEL_IDIOMS,
  unmodelled: UNMODELLED,
};

/** So that a mistyped register is not taken for a symbolic one, those do not start as registers do. */
const SYMBOLIC = /^(?!%(?:[er]|[a-d][xlh]$|[sd]il?$|[sb]pl?$|.mm))(%\w+)$/i;

function attRegister(names: readonly string[]): Codec {
  const written = names.map((name) => `%${name}`);
  return register(written, byName(written), SYMBOLIC);
}

/** Without its `$`, a number would be an address. */
const ATT_NUMBER: Codec = {
  ...immediate("$"),
  read: (text) => (text[0] === "$" ? readInteger(text.slice(1)) : undefined),
};
const QUAD = attRegister(NAMES_64);
const LONG = attRegister(NAMES_32);
const ATT_MEMORY = oneOf(
  address("(base)", { base: oneOf(QUAD, label) }),
  address("[base]", { base: oneOf(QUAD, label) }),
  address("offset(base)", { offset: immediate(), base: QUAD }),
  address("(base,index,1)", { base: QUAD, index: QUAD }),
  address("offset(base,index,1)", { offset: immediate(), base: QUAD, index: QUAD }),
);

function unlockedCas(end: string, memory: string, source: string): string {
  const accumulator = end.toLowerCase() === "q" ? "%rax" : "%eax";
  const move = `mov${end}`;
  return `${move} ${memory},%_;cmp${end} %_,${accumulator};jne @;${move} ${source},${memory};@:;${move} %_,${accumulator}`;
}

const ATT_IDIOMS: Idiom[] = [
  // Without a suffix, the size is that of a register, or else 32 bits.
  [
    /^((?:lock )?(?:mov|add|sub|and|or|xor|inc|dec|cmp|xchg|cmpxchg|xadd)) (.+)$/i,
    (name, operands) =>
      `${name}${/(^|,)%r(\D\w|\d+)(,[^1]|$)/i.test(operands.replace(/\(.*\)/, "()")) ? "q" : "l"} ${operands}`,
  ],
  [/^cmp([lq]) ([^(,]+),(.*\(.+\))$/i, "mov$1 $3,%_;cmp$1 $2,%_"],
  [/^(add|sub|and|or|xor|inc|dec)([lq]) ([^(,]+,)?([^,]*\(.+\))$/i, "mov$2 $4,%_;$1$2 $3%_;mov$2 %_,$4"],
  [/^(add|sub|and|or|xor|cmp)([lq]) (.*\(.+\)),(%\w+)$/i, "mov$2 $3,%_;$1$2 %_,$4"],
  [/^xchg([lq]) (%\w+),(%\w+)$/i, "mov$1 $2,%_;mov$1 $3,$2;mov$1 %_,$3"],
  [/^cmpxchg([lq]) (.*\(.+\)),(%\w+)$/i, unlockedCas],
  [/^cmpxchg([lq]) (%\w+),(.*\(.+\))$/i, (end, source, memory) => unlockedCas(end, memory, source)],
  [/^(endbr64|nop[lw] .*)$/i, "nop"],
];

export const x86_64: Dialect = {
  ...SHARED,
  name: "X86_64",
  marksRegisters: true,
  wordSize: 8,
  registers: NAMES_64,
  general: [...range(0, 5), ...range(8, 15)],
  registerNames: byName(NAMES_64, NAMES_32),
  rows: lazyRows(() =>
    [...sized("q", 8, QUAD, ATT_MEMORY, ATT_NUMBER), ...sized("l", 4, LONG, ATT_MEMORY, ATT_NUMBER), ...UNSIZED].map(
      (entry) => ({
        ...entry,
        operands: Object.fromEntries(Object.entries(entry.operands).reverse()),
      }),
    ),
  ),
  idioms: ATT_IDIOMS,
  unmodelled: UNMODELLED,
};
