/** The source's flags, held as the two operands of the comparison that would set them. */
import { CLEAR_FLAGS, LESS_FLAGS } from "../isa/conventions.ts";
import type { Instruction, Operand, Register, Size } from "../isa/instruction.ts";
import { AS_SIGNED, type Comparison } from "./branches.ts";
import { writtenBy } from "./facts.ts";
import { flowForward } from "./flow.ts";
import type { Writer } from "./writer.ts";

function setsFlags(instruction: Instruction): boolean {
  if (instruction.kind === "store-exclusive") return instruction.status === "flags";
  return instruction.kind === "compare" || ("setsFlags" in instruction && instruction.setsFlags === true);
}

type FlagTest = Extract<Instruction, { kind: "branch" | "select" }>;
const testsFlags = (instruction: Instruction): instruction is FlagTest =>
  instruction.kind === "branch" || instruction.kind === "select";

/** Whether some test of the flags may see those of more than one instruction, or of none. */
function flagsCrossLabels(code: readonly Instruction[]): boolean {
  let certain = false;
  return code.some((instruction) => {
    if (setsFlags(instruction) || instruction.kind === "label") certain = instruction.kind !== "label";
    return !certain && testsFlags(instruction);
  });
}

/** For each instruction, whether Power's flags may all be clear before it: at the start, or after a failed `stwcx.`. */
function mayBeClear(code: readonly Instruction[], atStart: boolean): (boolean | undefined)[] {
  const after = (clear: boolean, at: number): boolean =>
    setsFlags(code[at]) ? code[at].kind === "store-exclusive" : clear;
  return flowForward(code, atStart, after, (a, b) => a || b);
}

export class Flags {
  private readonly out: Writer;
  private readonly code: readonly Instruction[];
  /** Where flags cross labels, every instruction that sets them fills these. */
  private readonly shared: readonly [Register, Register] | undefined;
  private readonly clear: readonly (boolean | undefined)[];
  private latest: Comparison | undefined = undefined;

  constructor(out: Writer, code: readonly Instruction[], initial: bigint) {
    this.out = out;
    this.code = code;
    this.clear = mayBeClear(code, initial === CLEAR_FLAGS);
    if (!flagsCrossLabels(code)) return;
    // With no flag set, the signed conditions are as after comparing 1 with 0.
    const [left, right] = initial === LESS_FLAGS ? [0n, 1n] : [1n, 0n];
    this.shared = [out.copy(left), out.copy(right)];
  }

  /** The instructions from `at` to the last that may test its flags. */
  private reach(at: number): readonly Instruction[] {
    if (!setsFlags(this.code[at])) return [];
    const end = this.code.findIndex((instruction, index) => index > at && setsFlags(instruction));
    const span = this.shared ? this.code : this.code.slice(at, end < 0 ? undefined : end);
    return span.slice(0, span.findLastIndex(testsFlags) + 1);
  }

  areTested(at: number): boolean {
    return this.reach(at).length > 0;
  }

  /** Call before the instruction's own result is written. */
  setByComparison(at: number, left: Operand, right: Operand, size: Size): void {
    const reach = this.reach(at);
    if (reach.length === 0) return;
    const { out, shared } = this;
    if (!shared) {
      const kept = (operand: Operand): Operand =>
        reach.some((instruction) => writtenBy(instruction) === operand) ? out.copy(operand) : operand;
      this.latest = { left: kept(left), right: kept(right), size };
      return;
    }
    out.move(shared[0], left);
    out.move(shared[1], right);
  }

  /** A result tells the sign and zero, but not what carried or overflowed. */
  setByResult(at: number, value: Operand, size: Size, mayOverflow: boolean): void {
    for (const { condition } of this.reach(at).filter(testsFlags)) {
      if (AS_SIGNED[condition] || condition[0] === "v" || (mayOverflow && ["lt", "ge", "gt", "le"].includes(condition)))
        this.out.refuse(`the condition ${condition} on the flags of this arithmetic`);
    }
    this.setByComparison(at, value, 0n, size);
  }

  /** What the branch or select at this place tests. */
  comparison(at: number): Comparison {
    const { shared, out } = this;
    const { condition } = this.code[at] as FlagTest;
    if (this.clear[at] && (condition === "gt" || condition === "le"))
      out.refuse(`the condition ${condition} on flags that no comparison has set`);
    if (!shared) return this.latest as Comparison;
    const sizes = new Set(this.code.filter(setsFlags).map((setter) => out.widths.meant((setter as Comparison).size)));
    if (sizes.size > 1 && !out.widths.small) out.refuse("flags that come from comparisons of different sizes");
    return { left: shared[0], right: shared[1], size: sizes.size === 1 ? [...sizes][0] : out.target.word };
  }
}
