import { CLEAR_FLAGS, USUAL_CONVENTIONS } from "../../isa/conventions.ts";
import { byName, type Dialect, entries, lazyRows, numbered, type Row, range, row } from "../../isa/dialect.ts";
import type { Arithmetic, Size } from "../../isa/instruction.ts";
import { address, immediate, keyword, label, oneOf, register } from "../../isa/operands.ts";
import { table } from "./instructions.ts";

const NAMES = numbered("r", 32);
const REGISTER = register(NAMES);
const NUMBER = immediate();
/** Where r0 would stand for zero, it is no register. */
const NOT_R0 = register(NAMES.with(0, "0"), new Map([...byName(NAMES)].slice(1)));
const R0_IS_ZERO = oneOf(keyword("r0", 0n), keyword("0", 0n));

const OFFSET = oneOf(
  address("offset(base)", { offset: NUMBER, base: REGISTER }),
  address("offset,base", { offset: NUMBER, base: REGISTER }),
);
const INDEXED = oneOf(
  address("index,base", { index: NOT_R0, base: REGISTER }),
  address("offset,base", { offset: R0_IS_ZERO, base: REGISTER }),
);

const ARITHMETIC: Record<string, Arithmetic> = {
  add: "add",
  sub: "sub",
  and: "and",
  or: "or",
  xor: "xor",
  mullw: "mul",
  divw: "div",
};
const WITH_NUMBER: Record<string, Arithmetic> = { ori: "or", xori: "xor", mulli: "mul" };
const size = 8;

function accesses(load: string, store: string, size: Size): Row[] {
  return [
    row(load, { target: REGISTER, address: OFFSET }, { kind: "load", size }),
    row(`${load}x`, { target: REGISTER, address: INDEXED }, { kind: "load", size }),
    row(store, { source: REGISTER, address: OFFSET }, { kind: "store", size }),
    row(`${store}x`, { source: REGISTER, address: INDEXED }, { kind: "store", size }),
  ];
}

function sized(letter: string, size: Size, beyondHerd: boolean): Row[] {
  return [
    row(`l${letter}arx`, { target: REGISTER, address: INDEXED }, { kind: "load-exclusive", size }, beyondHerd),
    row(
      `st${letter}cx.`,
      { source: REGISTER, address: INDEXED },
      { kind: "store-exclusive", status: "flags", size },
      beyondHerd,
    ),
    row(`cmp${letter}`, { left: REGISTER, right: REGISTER }, { kind: "compare", size }, beyondHerd),
    row(`cmp${letter}i`, { left: REGISTER, right: NUMBER }, { kind: "compare", size }, beyondHerd),
  ];
}

const registers = { target: REGISTER, left: REGISTER, right: REGISTER };
const withNumber = { ...registers, right: NUMBER };

export const dialect: Dialect = {
  name: "PPC",
  model: "power",
  table,
  conventions: {
    ...USUAL_CONVENTIONS,
    ignoresSize: true,
    status: "operands",
    initialFlags: CLEAR_FLAGS,
    flagsIgnoreOverflow: true,
  },
  wordSize: size,
  registers: NAMES,
  general: range(1, 31),
  registerNames: byName(NAMES),
  rows: lazyRows(() => [
    ...accesses("lwz", "stw", 4),
    ...accesses("ld", "std", 8),
    ...accesses("lhz", "sth", 2),
    ...accesses("lbz", "stb", 1),
    row("lwa", { target: REGISTER, address: OFFSET }, { kind: "load", size: 4, signed: true }),
    row("lwax", { target: REGISTER, address: INDEXED }, { kind: "load", size: 4, signed: true }),
    ...sized("w", 4, false),
    ...sized("d", 8, true),
    row("li", { target: REGISTER, source: NUMBER }, { kind: "move", size }),
    row("mr", { target: REGISTER, source: REGISTER }, { kind: "move", size }),
    row("extsw", { target: REGISTER, right: REGISTER }, { kind: "compute", op: "add", left: 0n, size, narrow: true }),
    row("addi", { ...withNumber, left: oneOf(R0_IS_ZERO, NOT_R0) }, { kind: "compute", op: "add", size }),
    row("andi.", withNumber, { kind: "compute", op: "and", size, setsFlags: true }),
    ...entries(WITH_NUMBER).map(([name, op]) => row(name, withNumber, { kind: "compute", op, size })),
    ...entries(ARITHMETIC).flatMap(([name, op]) => [
      row(name, registers, { kind: "compute", op, size }),
      row(`${name}.`, registers, { kind: "compute", op, size, setsFlags: true }),
    ]),
    row("b", { label }, { kind: "jump" }),
    ...(["eq", "ne", "lt", "ge", "gt", "le"] as const).map((condition) =>
      row(`b${condition}`, { label }, { kind: "branch", condition }),
    ),
    ...["sync", "lwsync", "eieio", "isync"].map((name) => row(name, {}, { kind: "fence", name })),
    row("hwsync", {}, { kind: "fence", name: "sync" }),
    row("nop", {}, { kind: "nop" }),
  ]),
  idioms: [
    [/^subf(\.? [%\w]+),([%\w]+),([%\w]+)$/i, "sub$1,$3,$2"],
    [/^subi ([%\w]+,[%\w]+),(\d+)$/i, "addi $1,-$2"],
    [/^lis ([%\w]+),(-?\d+)$/i, (to, number) => `li ${to},${BigInt(number) << 16n}`],
    [/^addis ([%\w]+,[%\w]+),(-?\d+)$/i, (registers, number) => `addi ${registers},${BigInt(number) << 16n}`],
    [/^(cmp[wd]i?) (?:cr)?0,(.+,.+)$/i, "$1 $2"],
    [/^cmplwi (?:(?:cr)?0,)?([%\w]+),(\d+)$/i, "li %_,0xffffffff;and %_,$1,%_;cmpwi %_,$2"],
    [/^bnl (.+)$/i, "bge $1"],
    [/^bng (.+)$/i, "ble $1"],
    [/^(b\w\w)[-+] (.+)$/i, "$1 $2"],
  ],
  unmodelled: [
    [/^(v|lv|stv|lxv|stxv)/i, "vectors"],
    [/^(bl|blr|m[tf]lr)\b/i, "calls and code addresses"],
    [/^(dcb|icb)/i, "cache maintenance"],
    [/^(lmw|stmw) /i, "mixed sizes"],
  ],
};
