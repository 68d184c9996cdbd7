import { byName, type Dialect, entries, numbered, type Row, range, row } from "../dialect.ts";
import type { Arithmetic, Condition, Ordering, Size, Update } from "../instruction.ts";
import { address, immediate, keyword, label, oneOf, register } from "../operands.ts";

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

const ORDERS: Record<string, Ordering> = {
  "": "plain",
  ".aq": "acquire",
  ".rl": "release",
  ".aq.rl": "both",
  ".aqrl": "both",
};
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

function accesses(letter: string, size: Size): Row[] {
  return entries(ORDERS).flatMap(([mark, order]) => {
    // On a plain load, `.aq` does not wait for an earlier release.
    const load = { kind: "load", size, order: order === "acquire" ? "acquire-pc" : order } as const;
    const [oddLoad, oddStore] = [order === "release", order === "acquire"];
    return [
      row(`l${letter}${mark}`, { target, address: OFFSET }, size < 8 ? { ...load, signed: true } : load, oddLoad),
      ...(size < 8 ? [row(`l${letter}u${mark}`, { target, address: OFFSET }, load, oddLoad)] : []),
      row(`s${letter}${mark}`, { source, address: OFFSET }, { kind: "store", size, order }, oddStore),
    ];
  });
}

function atomics(letter: string, size: Size): Row[] {
  return entries(ORDERS).flatMap(([mark, order]) => [
    // Without the other bit, `lr.rl` and `sc.aq` order nothing.
    row(
      `lr.${letter}${mark}`,
      { target, address: BASE },
      { kind: "load-exclusive", size, order: order === "release" ? "plain" : order },
    ),
    row(
      `sc.${letter}${mark}`,
      { status: target, source, address: BASE },
      { kind: "store-exclusive", size, order: order === "acquire" ? "plain" : order },
    ),
    ...entries(UPDATES).map(([name, op]) =>
      row(
        `amo${name}.${letter}${mark}`,
        { target, source, address: BASE },
        { kind: "rmw", op, size, order },
        op[0] === "u",
      ),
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

export const riscv: Dialect = {
  name: "RISCV",
  wordSize: 8,
  registers: NAMES,
  general: [...range(5, 31), ...range(1, 4)],
  registerNames: NUMBERS,
  rows: [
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
  ],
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
