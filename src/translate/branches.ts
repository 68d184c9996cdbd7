/** Comparisons. No flag outlives the branch or select that tests it, so other lowered code may change the flags. */
import type { Condition, Operand, Register, Size } from "../isa/instruction.ts";
import { fit } from "../isa/target.ts";
import { extended, result } from "./arithmetic.ts";
import type { Writer } from "./writer.ts";

export interface Comparison {
  readonly left: Operand;
  readonly right: Operand;
  readonly size: Size;
}

type Conditions = Readonly<Partial<Record<Condition, Condition>>>;
export const AS_SIGNED: Conditions = { lo: "lt", hs: "ge", hi: "gt", ls: "le" };
const BY_SIGN: Conditions = { mi: "lt", pl: "ge" };
const SWAPPED: Conditions = { lt: "gt", gt: "lt", le: "ge", ge: "le" };

function compare(out: Writer, { left, right, size }: Comparison): void {
  const [a, b] = [out.register(left, size), out.operand(right)];
  out.emit({ kind: "compare", left: a, right: b, size: out.target.compareSize ?? size });
}

function ownBranch(out: Writer, condition: Condition, comparison: Comparison, label: string): void {
  const { left, right, size } = comparison;
  const { compareBranch } = out.target;
  if (
    compareBranch === "all" ||
    (compareBranch === "zero" && right === 0n && (condition === "eq" || condition === "ne"))
  ) {
    const operands = { left: out.registerOrZero(left), right: out.registerOrZero(right) };
    out.emit({ kind: "compare-branch", condition, ...operands, size, label });
    return;
  }
  compare(out, comparison);
  out.emit({ kind: "branch", condition, label });
}

/** A signed comparison from the sign of a difference, for a target that tests only equality. */
function branchBySign(out: Writer, condition: Condition, { left, right, size }: Comparison, label: string): void {
  const [a, b] = condition === "lt" || condition === "ge" ? [left, right] : [right, left];
  const signOf = (operand: Operand): Register => result(out, "and", operand, 1n << BigInt(size * 8 - 1));
  const sign = signOf(result(out, "sub", a, b));
  if (!out.widths.small) {
    // Where the signs differ the difference may overflow, and the first operand's sign decides.
    const [alike, own] = [out.shared.label(), signOf(a)];
    ownBranch(out, "eq", { left: own, right: signOf(b), size }, alike);
    out.move(sign, own);
    out.place(alike);
  }
  ownBranch(out, condition === "lt" || condition === "gt" ? "ne" : "eq", { left: sign, right: 0n, size }, label);
}

export function branch(out: Writer, condition: Condition, comparison: Comparison, label: string): void {
  const { conditions, arithmeticSizes, word } = out.target;
  const { left, right, size } = comparison;
  const [unsigned, bySign, swapped] = [AS_SIGNED[condition], BY_SIGN[condition], SWAPPED[condition]];
  const { small } = out.widths;
  if (conditions.includes(condition) && (small || arithmeticSizes.includes(size))) {
    ownBranch(out, condition, { left, right, size: fit(arithmeticSizes, size) }, label);
  } else if (condition === "vs" || condition === "vc") out.refuse("a test for overflow");
  else if (bySign) {
    branch(out, bySign, small ? comparison : { left: result(out, "sub", left, right, size), right: 0n, size }, label);
  } else if (size < word) {
    const whole = (operand: Operand): Operand => extended(out, operand, size, !unsigned);
    branch(out, unsigned ?? condition, { left: whole(left), right: whole(right), size: word }, label);
  } else if (unsigned) {
    const biased = (operand: Operand): Operand =>
      small ? operand : result(out, "xor", operand, 1n << BigInt(size * 8 - 1));
    branch(out, unsigned, { left: biased(left), right: biased(right), size }, label);
  } else if (swapped && conditions.includes(swapped))
    ownBranch(out, swapped, { left: right, right: left, size }, label);
  else branchBySign(out, condition, comparison, label);
}

/** Without an instruction for it, a branch orders all that the choice did: the writes after it. */
export function select(
  out: Writer,
  condition: Condition,
  comparison: Comparison,
  left: Operand,
  right: Operand,
): Register {
  const chosen = out.fresh();
  const { selects, arithmeticSizes, word } = out.target;
  if (selects && arithmeticSizes.includes(comparison.size)) {
    const operands = { left: out.registerOrZero(left), right: out.registerOrZero(right) };
    compare(out, comparison);
    out.emit({ kind: "select", condition, target: chosen, ...operands, size: word });
    return chosen;
  }
  const done = out.shared.label();
  out.move(chosen, left);
  branch(out, condition, comparison, done);
  out.move(chosen, right);
  out.place(done);
  return chosen;
}
