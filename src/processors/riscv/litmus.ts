import { USUAL_CONVENTIONS } from "../../isa/conventions.ts";
import { byName, type Dialect, entries, lazyRows, numbered, type Row, range, row } from "../../isa/dialect.ts";
import type { Arithmetic, Condition, Ordering, Size, Update } from "../../isa/instruction.ts";
import { address, immediate, keyword, label, oneOf, register } from "../../isa/operands.ts";
import { table } from "./instructions.ts";

const NAMES = numbered("x", 32);
const ABI_NAMES = [
  ..."zero ra sp gp tp t0 t1 t2 s0 s1".split(" "),
  ...numbered("a", 8),
  ...numbered("s", 12).slice(2),
  ...numbered("t", 7).slice(3),
];
const NUMBERS = byName(NAMES, ABI_NAMES).set("fp", 8);
const REGISTER = register(NAMES, new Map([...NUMBERS].filter(([, number]) => number !== 0)));
const source = oneOf(REGISTER, keyword("x0", 0n), keyword("zero", 0n));
const target = oneOf(REGISTER, keyword("x0", null), keyword("zero", null));
const NUMBER = immediate();

const BARE = address("(base)", { base: REGISTER });
const OFFSET = oneOf(address("offset(base)", { offset: NUMBER, base: REGISTER }), BARE);
const BASE = oneOf(address("offset(base)", { offset: keyword("0", 0n), base: REGISTER }), BARE);

const ORDER_MARKS = ["", ".aq", ".rl", ".aq.rl", ".aqrl"];
const UPDATES: Record<string, Update> = {
  swap: "swap",
  add: "add",
  and: "and",
  or: "or",
  xor: "xor",
  min: "min",
  max: "max",
  minu: "umin",
  maxu: "umax",
};
const ARITHMETIC: Record<string, Arithmetic> = {
  add: "add",
  sub: "sub",
  and: "and",
  or: "or",
  xor: "xor",
  sll: "shl",
  srl: "shr",
  sra: "sar",
  slt: "less",
};
const BRANCHES: Record<string, Condition> = { beq: "eq", bne: "ne", blt: "lt", bge: "ge", bltu: "lo", bgeu: "hs" };

/** Annotations that no instruction has. The last two are ours, for the RCpc orderings that Ztso gives every access. */
const ODD_LOADS: Record<string, Ordering> = { ".rl": "release", ".aqpc": "acquire-pc" };
const ODD_STORES: Record<string, Ordering> = { ".aq": "acquire", ".rlpc": "release-pc" };

function accesses(letter: string, size: Size): Row[] {
  const annotated = (start: string, operands: Row["operands"], fixed: Row["fixed"], odd: typeof ODD_LOADS): Row[] => [
    ...ORDER_MARKS.filter((mark) => !odd[mark]).map((mark) => row(start + mark, operands, fixed)),
    ...entries(odd).map(([mark, order]) => row(start + mark, operands, { ...fixed, order }, true)),
  ];
  const load = (start: string, more: Row["fixed"] = {}): Row[] =>
    annotated(start, { target, address: OFFSET }, { kind: "load", size, ...more }, ODD_LOADS);
  return [
    ...(size < 8 ? [...load(`l${letter}`, { signed: true }), ...load(`l${letter}u`)] : load(`l${letter}`)),
    ...annotated(`s${letter}`, { source, address: OFFSET }, { kind: "store", size }, ODD_STORES),
  ];
}

function atomics(letter: string, size: Size): Row[] {
  return ORDER_MARKS.flatMap((mark) => [
    row(`lr.${letter}${mark}`, { target, address: BASE }, { kind: "load-exclusive", size }),
    row(`sc.${letter}${mark}`, { status: target, source, address: BASE }, { kind: "store-exclusive", size }),
    row(`amocas.${letter}${mark}`, { "target+expected": target, source, address: BASE }, { kind: "cas", size }, true),
    ...entries(UPDATES).map(([name, op]) =>
      row(`amo${name}.${letter}${mark}`, { target, source, address: BASE }, { kind: "rmw", op, size }, op[0] === "u"),
    ),
  ]);
}

function arithmetic(name: string, op: Arithmetic, end: string, size: Size): Row[] {
  const fixed = { kind: "compute", op, size } as const;
  const withNumber = row(
    `${name}i${end}`,
    { target, left: source, right: NUMBER },
    fixed,
    op === "sar" || (op === "shr" && size < 8),
  );
  return [
    row(name + end, { target, left: source, right: source }, fixed, name.startsWith("sr")),
    ...(op === "sub" ? [] : [withNumber]),
  ];
}

const SETS = ["r", "w", "rw"];

export const dialect: Dialect = {
  name: "RISCV",
  model: "riscv",
  table,
  conventions: {
    ...USUAL_CONVENTIONS,
    ignoresSize: true,
    extendsLoads: false,
    annotatesBothHalves: true,
    amoIsOneEvent: true,
    operandIsAddress: true,
    status: "write",
  },
  wordSize: 8,
  registers: NAMES,
  general: [...range(5, 31), ...range(1, 4)],
  registerNames: NUMBERS,
  rows: lazyRows(() => [
    ...accesses("w", 4),
    ...accesses("d", 8),
    ...accesses("h", 2),
    ...accesses("b", 1),
    ...atomics("w", 4),
    ...atomics("d", 8),
    row("li", { target, source: NUMBER }, { kind: "move", size: 8 }),
    row("mv", { target, source }, { kind: "move", size: 8 }),
    row("sext.w", { target, right: source }, { kind: "compute", op: "add", left: 0n, size: 8, narrow: true }),
    ...entries(ARITHMETIC).flatMap(([name, op]) => arithmetic(name, op, "", 8)),
    ...["add", "sub", "sll", "srl", "sra"].flatMap((name) => arithmetic(name, ARITHMETIC[name], "w", 4)),
    row("j", { label }, { kind: "jump" }),
    ...entries(BRANCHES).map(([name, condition]) =>
      row(
        name,
        { left: source, right: source, label },
        { kind: "compare-branch", condition, size: 8 },
        name.endsWith("u"),
      ),
    ),
    ...SETS.flatMap((before) =>
      SETS.map((after) => row(`fence ${before},${after}`, {}, { kind: "fence", name: `fence.${before}.${after}` })),
    ),
    ...["fence.tso", "fence.i"].map((name) => row(name, {}, { kind: "fence", name })),
    row("nop", {}, { kind: "nop" }),
  ]),
  idioms: [
    [/^fence$/i, "fence rw,rw"],
    [/^fence i?o?(rw|r|w),i?o?(rw|r|w)$/i, "fence $1,$2"],
    [/^(beq|bne|blt|bge)z (\w+),(.+)$/i, "$1 $2,x0,$3"],
    [/^lui (\w+),(\d+|0x[\da-f]+)$/i, (to, number) => `li ${to},${BigInt(number) << 12n}`],
  ],
  unmodelled: [
    [/^v/i, "vectors"],
    [/^sfence/i, "page tables"],
    [/^(jalr?|jr|ret|call|auipc|la)\b/i, "calls and code addresses"],
    [/^fence /i, "fences on device input and output alone"],
  ],
};
