/** Register arithmetic from the few operations that each target has. A result always depends on both operands. */
import { calculate } from "../check/arithmetic.ts";
import type { Arithmetic, Operand, Register, Size } from "../isa/instruction.ts";
import { fit } from "../isa/target.ts";
import type { Writer } from "./writer.ts";

const COMMUTATIVE: readonly Arithmetic[] = ["add", "and", "or", "xor", "mul"];

function instruction(out: Writer, op: Arithmetic, to: Register, left: Register, right: Operand, size: Size): void {
  if (!out.target.twoOperands) {
    out.emit({ kind: "compute", op, target: to, left, right, size });
    return;
  }
  // Every operation that such a target lists is commutative.
  const [first, second] = to === right ? [right, left] : [left, right];
  out.move(to, first);
  out.emit({ kind: "compute", op, target: to, left: to, right: second, size, setsFlags: true });
}

function multiply(out: Writer, to: Register, left: Register, factor: bigint, size: Size): void {
  const sum = result(out, "xor", left, left, size);
  for (const digit of BigInt.asUintN(size * 8, factor).toString(2)) {
    operate(out, "add", sum, sum, sum, size);
    if (digit === "1") operate(out, "add", sum, sum, left, size);
  }
  out.move(to, sum);
}

/** Builds an operation from others, and says whether that was possible. */
function expand(out: Writer, op: Arithmetic, to: Register, left: Register, right: Operand, size: Size): boolean {
  const of = (inner: Arithmetic, a: Operand, b: Operand): Operand =>
    typeof a === "bigint" && typeof b === "bigint"
      ? (calculate(inner, a, b, size) as bigint)
      : result(out, inner, a, b, size);
  if (op === "sub") operate(out, "add", to, left, of("add", of("xor", right, -1n), 1n), size);
  else if (op === "and-not") operate(out, "and", to, left, of("xor", right, -1n), size);
  else if (op === "and" && out.target.withRegister.includes("or"))
    operate(out, "xor", to, of("or", left, right), of("xor", left, right), size);
  else if (op === "mul" && typeof right === "bigint") multiply(out, to, left, right, size);
  else if (op === "shl" && typeof right === "bigint") operate(out, "mul", to, left, of("shl", 1n, right), size);
  else return false;
  return true;
}

/** Works at one of the target's own sizes. */
function operate(out: Writer, op: Arithmetic, to: Register, left: Operand, right: Operand, size: Size): void {
  const { withNumber, withRegister } = out.target;
  const swap = typeof left === "bigint" && COMMUTATIVE.includes(op);
  const b = swap ? left : right;
  if (typeof left === "bigint" && typeof right === "bigint") {
    withKnownResult(out, op, to, left, right, size);
    return;
  }
  const a = out.register(swap ? right : left, size);
  const held = withNumber.includes(op) ? out.operand(b) : undefined;
  if (typeof held === "bigint") instruction(out, op, to, a, held, size);
  else if (withRegister.includes(op)) instruction(out, op, to, a, out.register(b, size), size);
  else if (!withKnownOperand(out, op, to, a, b, size) && !expand(out, op, to, a, b, size))
    withKnownResult(out, op, to, a, b, size);
}

function knownNumber(out: Writer, operand: Operand): bigint | undefined {
  const { value } = out.known(operand);
  return typeof value === "bigint" ? value : undefined;
}

/** Where only a number will do, a register whose value is known gives it. Says whether there was one. */
function withKnownOperand(
  out: Writer,
  op: Arithmetic,
  to: Register,
  left: Register,
  right: Operand,
  size: Size,
): boolean {
  if (typeof right === "bigint" || op === "sub") return false;
  const [open, fixed] =
    knownNumber(out, right) === undefined && COMMUTATIVE.includes(op) ? [right, left] : [left, right];
  const number = knownNumber(out, fixed);
  if (number === undefined) return false;
  const value = result(out, op, open, number, size);
  dependOn(out, value, fixed);
  out.move(to, value);
  return true;
}

function withKnownResult(out: Writer, op: Arithmetic, to: Register, left: Operand, right: Operand, size: Size): void {
  const [a, b] = [knownNumber(out, left), knownNumber(out, right)];
  const number = a === undefined || b === undefined ? undefined : calculate(op, a, b, size);
  if (typeof number !== "bigint") out.refuse(`the operation ${op} on values that are not known beforehand`);
  const value = out.copy(number);
  for (const operand of [left, right]) dependOn(out, value, operand);
  out.move(to, value);
}

/** `to = left op right`, on the low `size` bytes and with zeros above them. */
export function compute(out: Writer, op: Arithmetic, to: Register, left: Operand, right: Operand, size: Size): void {
  const own = fit(out.target.arithmeticSizes, size);
  if (own === size || out.widths.small) {
    operate(out, op, to, left, right, own);
    return;
  }
  const signed = op === "sar" || op === "div" || op === "less";
  const whole = (operand: Operand): Operand =>
    signed || op === "shr" ? extended(out, operand, size, signed) : operand;
  const amount = ["shl", "shr", "sar"].includes(op) ? masked(out, right, BigInt(size * 8 - 1)) : whole(right);
  operate(out, op, to, whole(left), amount, own);
  out.move(to, extended(out, to, size, false));
}

export function result(
  out: Writer,
  op: Arithmetic,
  left: Operand,
  right: Operand,
  size: Size = out.target.word,
): Register {
  const to = out.fresh();
  compute(out, op, to, left, right, size);
  return to;
}

function masked(out: Writer, operand: Operand, mask: bigint): Operand {
  if (typeof operand === "bigint") return operand & mask;
  if (mask !== 0xffffffffn || out.target.dialect.conventions.ignoresSize) return result(out, "and", operand, mask);
  const low = out.fresh();
  out.emit({ kind: "move", target: low, source: operand, size: 4 });
  return low;
}

/** The low `size` bytes of an operand as a whole word. */
export function extended(out: Writer, operand: Operand, size: Size, signed: boolean): Operand {
  if (out.widths.small || size >= out.target.word) return operand;
  if (typeof operand === "bigint") return signed ? BigInt.asIntN(size * 8, operand) : BigInt.asUintN(size * 8, operand);
  const sign = 1n << BigInt(size * 8 - 1);
  const low = masked(out, operand, 2n * sign - 1n);
  return signed ? result(out, "add", result(out, "xor", low, sign), -sign) : low;
}

/** Gives a register the dependencies of an operand, and leaves its value. */
export function dependOn(out: Writer, register: Register, operand: Operand): void {
  if (out.known(operand).dependent)
    compute(out, "add", register, register, result(out, "xor", operand, operand), out.target.word);
}
