/** Arithmetic on values. Numbers are held unsigned; an address is a variable's name, perhaps with `+4` after it. */
import type { Arithmetic, Condition, Extremum, Size } from "../isa/instruction.ts";
import type { Value } from "../litmus/test.ts";

/** The result of arithmetic that has no meaning, such as a product of addresses or a division by zero. */
export const MEANINGLESS = "?";

export function truncate(value: Value, size: Size): Value {
  return typeof value === "string" ? value : BigInt.asUintN(size * 8, value);
}

export function signExtend(value: Value, size: Size): Value {
  return typeof value === "string" ? value : BigInt.asUintN(64, BigInt.asIntN(size * 8, value));
}

export function splitAddress(address: string): [variable: string, offset: bigint] {
  const sign = address.search(/[-+]/);
  return sign < 0 ? [address, 0n] : [address.slice(0, sign), BigInt(address.slice(sign))];
}

function displace(address: string, distance: bigint): string {
  const [variable, offset] = splitAddress(address);
  const sum = BigInt.asIntN(32, offset + distance);
  return sum === 0n ? variable : `${variable}${sum > 0n ? "+" : ""}${sum}`;
}

function onAddresses(op: Arithmetic | Extremum, a: Value, b: Value): Value {
  if (a === MEANINGLESS || b === MEANINGLESS) return MEANINGLESS;
  if (a === b) return op === "xor" || op === "sub" ? 0n : op === "and" || op === "or" ? a : MEANINGLESS;
  if (typeof a === "bigint") return ["add", "or", "xor", "and"].includes(op) ? onAddresses(op, b, a) : MEANINGLESS;
  if (typeof b === "string") return MEANINGLESS;
  if (op === "add" || op === "sub") return displace(a, op === "add" ? b : -b);
  if (b !== 0n) return MEANINGLESS;
  return op === "and" || op === "mul" ? 0n : op === "or" || op === "xor" ? a : MEANINGLESS;
}

type Operator = (a: bigint, b: bigint, bits: number) => bigint;
const unsignedLess = (a: bigint, b: bigint): boolean => a < b;
const signedLess = (a: bigint, b: bigint, bits: number): boolean => BigInt.asIntN(bits, a) < BigInt.asIntN(bits, b);

const OPERATIONS: Readonly<Record<Arithmetic | Extremum, Operator>> = {
  add: (a, b) => a + b,
  sub: (a, b) => a - b,
  mul: (a, b) => a * b,
  div: (a, b, bits) => BigInt.asIntN(bits, a) / BigInt.asIntN(bits, b),
  and: (a, b) => a & b,
  or: (a, b) => a | b,
  xor: (a, b) => a ^ b,
  "and-not": (a, b) => a & ~b,
  shl: (a, b, bits) => a << (b % BigInt(bits)),
  shr: (a, b, bits) => a >> (b % BigInt(bits)),
  sar: (a, b, bits) => BigInt.asIntN(bits, a) >> (b % BigInt(bits)),
  less: (a, b, bits) => (signedLess(a, b, bits) ? 1n : 0n),
  min: (a, b, bits) => (signedLess(a, b, bits) ? a : b),
  max: (a, b, bits) => (signedLess(a, b, bits) ? b : a),
  umin: (a, b) => (unsignedLess(a, b) ? a : b),
  umax: (a, b) => (unsignedLess(a, b) ? b : a),
};

export function calculate(op: Arithmetic | Extremum, left: Value, right: Value, size: Size): Value {
  const a = truncate(left, size);
  const b = truncate(right, size);
  if (typeof a === "string" || typeof b === "string") return onAddresses(op, a, b);
  return op === "div" && b === 0n ? MEANINGLESS : truncate(OPERATIONS[op](a, b, size * 8), size);
}

const [NEGATIVE, ZERO, CARRY, OVERFLOW] = [8, 4, 2, 1];
/** Set where addresses were compared, which are equal or not but have no order. */
const UNORDERED = 16;
/** Power has a bit each for less, greater and equal. This says that none is set, which no comparison gives. */
const NEITHER = 32;
export const EQUAL_FLAGS = BigInt(ZERO | CARRY);

/** The flags after `left op right`, with the carry as Arm has it. */
export function flagsOf(op: Arithmetic | Extremum, left: Value, right: Value, size: Size): Value {
  const a = truncate(left, size);
  const b = truncate(right, size);
  if (a === MEANINGLESS || b === MEANINGLESS) return MEANINGLESS;
  if (op === "sub" && a === b) return EQUAL_FLAGS;
  const result = calculate(op, a, b, size);
  if (typeof a === "string" || typeof b === "string" || typeof result === "string") {
    return BigInt(UNORDERED | (result === 0n ? ZERO : 0));
  }
  const signed = (value: bigint): bigint => BigInt.asIntN(size * 8, value);
  const carry = op === "sub" ? a >= b : op === "add" && result < a;
  const overflow = (op === "add" || op === "sub") && OPERATIONS[op](signed(a), signed(b), 0) !== signed(result);
  return BigInt(
    (signed(result) < 0n ? NEGATIVE : 0) | (result === 0n ? ZERO : 0) | (carry ? CARRY : 0) | (overflow ? OVERFLOW : 0),
  );
}

/** 1 if the condition holds under these flags, else 0. */
export function testFlags(condition: Condition, value: Value): Value {
  const flags = Number(value);
  if (value === MEANINGLESS || (flags & UNORDERED && condition !== "eq" && condition !== "ne")) return MEANINGLESS;
  const [n, z, c, v] = [NEGATIVE, ZERO, CARRY, OVERFLOW].map((flag) => (flags & flag) !== 0);
  const greater = !z && n === v && !(flags & NEITHER);
  const holds: Record<Condition, boolean> = {
    eq: z,
    ne: !z,
    lt: n !== v,
    ge: n === v,
    gt: greater,
    le: !greater,
    lo: !c,
    hs: c,
    hi: c && !z,
    ls: !c || z,
    mi: n,
    pl: !n,
    vs: v,
    vc: !v,
  };
  return holds[condition] ? 1n : 0n;
}
