import { USUAL_CONVENTIONS } from "../../isa/conventions.ts";
import {
  byName,
  type Codec,
  type Dialect,
  entries,
  lazyRows,
  numbered,
  type Row,
  range,
  row,
} from "../../isa/dialect.ts";
import { type Arithmetic, CONDITIONS, type Size, type Update } from "../../isa/instruction.ts";
import { address, immediate, keyword, label, oneOf, register } from "../../isa/operands.ts";
import { table } from "./instructions.ts";

const X_NAMES = numbered("X", 31);
const W_NAMES = numbered("W", 31);
const NUMBER = immediate("#");

interface View {
  readonly size: Size;
  readonly plain: Codec;
  readonly source: Codec;
  readonly target: Codec;
}

function view(size: Size, plain: Codec, zero: string): View {
  return { size, plain, source: oneOf(plain, keyword(zero, 0n)), target: oneOf(plain, keyword(zero, null)) };
}

const W = view(4, register(W_NAMES, byName(W_NAMES), /^W(%\w+)$/i), "WZR");
const X = view(8, register(X_NAMES, byName(X_NAMES), /^X?(%\w+)$/i), "XZR");

const SXTW = keyword("SXTW", true);
const BASE = oneOf(
  address("[base]", { base: X.plain }),
  address("[base,offset]", { base: X.plain, offset: keyword("#0", 0n) }),
);
const OFFSET = oneOf(BASE, address("[base,offset]", { base: X.plain, offset: NUMBER }));
const ANY = oneOf(
  OFFSET,
  address("[base,index]", { base: X.plain, index: X.plain }),
  address("[base,index,narrow]", { base: X.plain, index: W.plain, narrow: SXTW }),
);

const ORDER_MARKS = ["", "A", "L", "AL"];
const UPDATES: Record<string, Update> = {
  ADD: "add",
  SET: "or",
  EOR: "xor",
  CLR: "and-not",
  SMIN: "min",
  SMAX: "max",
  UMIN: "umin",
  UMAX: "umax",
};
const ARITHMETIC: Record<string, Arithmetic> = {
  ADD: "add",
  SUB: "sub",
  AND: "and",
  ORR: "or",
  EOR: "xor",
  BIC: "and-not",
  LSL: "shl",
  LSR: "shr",
  ASR: "sar",
};

function accesses({ source, target }: View, size: Size, end: string): Row[] {
  const store = { status: W.target, source, address: BASE };
  return [
    row(`LDR${end}`, { target, address: ANY }, { kind: "load", size }),
    row(`LDUR${end}`, { target, address: OFFSET }, { kind: "load", size }),
    row(`LDAR${end}`, { target, address: BASE }, { kind: "load", size }),
    row(`LDAPR${end}`, { target, address: BASE }, { kind: "load", size }),
    row(`LDAPUR${end}`, { target, address: OFFSET }, { kind: "load", size }, true),
    row(`STR${end}`, { source, address: ANY }, { kind: "store", size }),
    row(`STUR${end}`, { source, address: OFFSET }, { kind: "store", size }, true),
    row(`STLR${end}`, { source, address: BASE }, { kind: "store", size }),
    row(`STLUR${end}`, { source, address: OFFSET }, { kind: "store", size }, true),
    row(`LDXR${end}`, { target, address: BASE }, { kind: "load-exclusive", size }),
    row(`LDAXR${end}`, { target, address: BASE }, { kind: "load-exclusive", size }),
    row(`STXR${end}`, store, { kind: "store-exclusive", size }),
    row(`STLXR${end}`, store, { kind: "store-exclusive", size }),
    ...ORDER_MARKS.flatMap((mark) => [
      row(`CAS${mark}${end}`, { "target+expected": target, source, address: BASE }, { kind: "cas", size }),
      row(`SWP${mark}${end}`, { source, target, address: BASE }, { kind: "rmw", op: "swap", size }),
      ...entries(UPDATES).flatMap(([name, op]) => [
        row(`LD${name}${mark}${end}`, { source, target, address: BASE }, { kind: "rmw", op, size }),
        ...(mark.includes("A")
          ? []
          : [row(`ST${name}${mark}${end}`, { source, address: BASE }, { kind: "rmw", op, size, target: null })]),
      ]),
    ]),
  ];
}

const CONDITION = oneOf(
  keyword("CS", "hs"),
  keyword("CC", "lo"),
  ...CONDITIONS.map((name) => keyword(name.toUpperCase(), name)),
);

function arithmetic({ size, source, target }: View): Row[] {
  const right = oneOf(NUMBER, source);
  const compute = (name: string, op: Arithmetic, more: Row["fixed"] = {}): Row[] =>
    [source, NUMBER].map((operand) =>
      row(
        name,
        { target, left: source, right: operand },
        { kind: "compute", op, size, ...more },
        op === "and-not" && operand === NUMBER,
      ),
    );
  return [
    row("MOV", { target, source: right }, { kind: "move", size }),
    ...entries(ARITHMETIC).flatMap(([name, op]) => compute(name, op)),
    ...["ADD", "SUB", "AND", "BIC"].flatMap((name) => compute(`${name}S`, ARITHMETIC[name], { setsFlags: true })),
    row("MUL", { target, left: source, right: source }, { kind: "compute", op: "mul", size }, true),
    row("CMP", { left: source, right }, { kind: "compare", size }),
    row("CSEL", { target, left: source, right: source, condition: CONDITION }, { kind: "select", size }),
    row("CBZ", { left: source, label }, { kind: "compare-branch", condition: "eq", right: 0n, size }),
    row("CBNZ", { left: source, label }, { kind: "compare-branch", condition: "ne", right: 0n, size }),
  ];
}

const BARRIER_OPTIONS = [
  "SY",
  "LD",
  "ST",
  ...["ISH", "OSH", "NSH"].flatMap((domain) => [domain, `${domain}LD`, `${domain}ST`]),
];
const SIGNED = { kind: "load", signed: true } as const;
const shifted = (number: string, places = "0"): bigint => BigInt(number) << BigInt(places);

/** Puts the low part of a register into the spare one, at a width, as an extension such as `SXTB` says. */
function extension(width: string, kind: string, number: string): string {
  const spare = `${width}%_`;
  const bits = 8n << BigInt("BHWX".indexOf(kind[3].toUpperCase()));
  if (bits >= (/w/i.test(width) ? 32n : 64n)) return `MOV ${spare},${width}${number}`;
  const low = `AND ${spare},${width}${number},#${(1n << bits) - 1n}`;
  const sign = 1n << (bits - 1n);
  if (/^U/i.test(kind)) return low;
  return bits === 32n
    ? `SXTW ${spare},W${number}`
    : `${low};EOR ${spare},${spare},#${sign};SUB ${spare},${spare},#${sign}`;
}

export const dialect: Dialect = {
  name: "AArch64",
  model: "aarch64",
  table,
  conventions: { ...USUAL_CONVENTIONS, armDependencies: true, runsCountedLoops: true, ownWriteEndsAtomicity: true },
  wordSize: 8,
  registers: X_NAMES,
  general: range(0, 28),
  registerNames: byName(X_NAMES, W_NAMES),
  rows: lazyRows(() => [
    ...accesses(W, 4, ""),
    ...accesses(X, 8, ""),
    ...accesses(W, 2, "H"),
    ...accesses(W, 1, "B"),
    row("LDRSW", { target: X.target, address: ANY }, { ...SIGNED, size: 4 }),
    row("LDRSH", { target: X.target, address: ANY }, { ...SIGNED, size: 2 }),
    row("LDRSB", { target: X.target, address: ANY }, { ...SIGNED, size: 1 }),
    ...arithmetic(W),
    ...arithmetic(X),
    row("SXTW", { target: X.target, right: W.source }, { kind: "compute", op: "add", left: 0n, size: 8, narrow: true }),
    ...["ADD", "SUB"].map((name) =>
      row(
        name,
        { target: X.target, left: X.source, right: W.source, narrow: SXTW },
        { kind: "compute", op: ARITHMETIC[name], size: 8 },
      ),
    ),
    row("B", { label }, { kind: "jump" }),
    row("B.CS", { label }, { kind: "branch", condition: "hs" }),
    row("B.CC", { label }, { kind: "branch", condition: "lo" }),
    ...CONDITIONS.map((condition) => row(`B.${condition.toUpperCase()}`, { label }, { kind: "branch", condition })),
    ...["DMB", "DSB"].flatMap((name) =>
      BARRIER_OPTIONS.map((option) =>
        row(`${name} ${option}`, {}, { kind: "fence", name: `${name}.${option}`.toLowerCase() }),
      ),
    ),
    row("ISB", {}, { kind: "fence", name: "isb" }),
    row("NOP", {}, { kind: "nop" }),
  ]),
  idioms: [
    [/^((?:LD|ST)R\w* \w+),\[(\w+)\],(#?-?\w+)$/i, "$1,[$2];ADD $2,$2,$3"],
    [/^((?:LD|ST)R\w* \w+),\[(\w+),(#?-?\w+)\]!$/i, "ADD $2,$2,$3;$1,[$2]"],
    [/^((?:LD|ST)R\w* \w+),\[(\w+),[WX]ZR(?:,[^,]+)?\]$/i, "$1,[$2]"],
    [
      /^((?:LD|ST)R\w* \w+),\[(\w+),[WX](\d+),(UXTW|SXT[WX])(?: #?(\d))?\]$/i,
      (access, base, index, kind, places = "0") =>
        `${extension("X", kind, index)};${access},[${base},X%_,LSL ${places}]`,
    ],
    [/^((?:LD|ST)R\w* \w+),\[(\w+),(X%?\w+),LSL #?(\d)\]$/i, "LSL X%_,$3,#$4;$1,[$2,X%_]"],
    [/^(LDRS[BH]) W(\w+),(\[[^\]]+\])$/i, "$1 X$2,$3;MOV W$2,W$2"],
    [
      /^((?:(?:ADD|SUB)S?|CM[PN]) ([WX])\w+(?:,\w+)?),[WX](\w+),([SU]XT[BHWX])(?: #?(\d))?$/i,
      (start, width, number, kind, places) =>
        `${extension(width, kind, number)};${start},${width}%_${places ? `,LSL #${places}` : ""}`,
    ],
    [
      /^([SU]XT[BH]) (([WX])\w+),W(\w+)$/i,
      (kind, to, width, number) => `${extension(width, kind, number)};MOV ${to},${width}%_`,
    ],
    [/^(LSL|LSR|ASR)V (.+)$/i, "$1 $2"],
    [
      /^MOVN (\w+),#(\d+|0x[\da-f]+)(?:,LSL #(\d\d?))?$/i,
      (to, number, places) => `MOV ${to},#${~shifted(number, places)}`,
    ],
    [
      /^MOVZ (\w+),#(\d+|0x[\da-f]+)(?:,LSL #(\d\d?))?$/i,
      (to, number, places) => `MOV ${to},#${shifted(number, places)}`,
    ],
    [
      /^MOVK (\w+),#(\d+|0x[\da-f]+)(?:,LSL #(\d\d?))?$/i,
      (to, number, places) =>
        `BIC ${to},${to},#${shifted("0xffff", places)};ORR ${to},${to},#${shifted(number, places)}`,
    ],
    [/^(\w+ ([WX])\w+(?:,\w+)?),([#%\w]+),(LSL|LSR|ASR) (#?\d+)$/i, "MOV $2%_,$3;$4 $2%_,$2%_,$5;$1,$2%_"],
    [/^TST (([WX]).*)$/i, "ANDS $2ZR,$1"],
    [/^CMN (([WX]).*)$/i, "ADDS $2ZR,$1"],
    [/^NEG(S?) (([WX])\w+),([%\w]+)$/i, "SUB$1 $2,$3ZR,$4"],
    [/^MVN (\w+),([%\w]+)$/i, "EOR $1,$2,#-1"],
    [/^ORN (([WX])\w+,\w+),([%\w]+)$/i, "EOR $2%_,$3,#-1;ORR $1,$2%_"],
    [/^EON (([WX])\w+,\w+),([%\w]+)$/i, "EOR $2%_,$3,#-1;EOR $1,$2%_"],
    [/^B\.AL (.+)$/i, "B $1"],
    [/^CSETM (([WX])\w+),(\w+)$/i, "MOV $2%_,#-1;CSEL $1,$2%_,$2ZR,$3"],
    [/^CINC (([WX])\w+),(\w+),(\w+)$/i, "ADD $2%_,$3,#1;CSEL $1,$2%_,$3,$4"],
    [/^CSET (([WX])\w+),(\w+)$/i, "MOV $2%_,#1;CSEL $1,$2%_,$2ZR,$3"],
    [/^CSINC (([WX])\w+,\w+),(\w+),(\w+)$/i, "ADD $2%_,$3,#1;CSEL $1,$2%_,$4"],
    [/^CSINV (([WX])\w+,\w+),(\w+),(\w+)$/i, "EOR $2%_,$3,#-1;CSEL $1,$2%_,$4"],
    [/^CSNEG (([WX])\w+,\w+),(\w+),(\w+)$/i, "SUB $2%_,$2ZR,$3;CSEL $1,$2%_,$4"],
    [
      /^TB(N?Z) (([WX])\w+),#(\d\d?),(.+)$/i,
      (test, from, width, bit, to) => `AND ${width}%_,${from},#${shifted("1", bit)};CB${test} ${width}%_,${to}`,
    ],
  ],
  unmodelled: [
    [/^(LD[1-4]|ST[1-4]|MOVI|FMOV|DUP|PTRUE)|[ ,{]([VZ]\d+\.|[QDSHB]\d+,)/i, "vectors"],
    [/^(TLBI|AT) /i, "page tables"],
    [/^(DC|IC) /i, "cache maintenance"],
    [/^(LDG|STZ?2?G|IRG) /i, "memory tags"],
    [/^(LD(N|A?X|IAP)?P(SW)?|ST(N|L?X|IL)?P|CASP\w*) /i, "accesses to register pairs (mixed sizes)"],
    [/^(BL?R|BL|E?RET|ADRP?|SVC|UDF)\b/i, "calls, exceptions and code addresses"],
    [/^(MRS|MSR) /i, "system registers"],
  ],
};
