/** Read-modify-writes and compare-and-swaps, as one instruction or as a loop. */
import type { LoopHalves } from "../isa/forms.ts";
import type { Address, Condition, Extremum, Operand, Ordering, Register, Size, Update } from "../isa/instruction.ts";
import { fullFenceOf } from "../processors/index.ts";
import { extended, result } from "./arithmetic.ts";
import { branch, select } from "./branches.ts";
import { ACCUMULATOR, type Writer } from "./writer.ts";

/** An access as the target makes it. */
export interface Site {
  readonly address: Address;
  readonly size: Size;
  readonly order: Ordering;
}

export interface Atomic {
  readonly site: Site;
  /** The size of the value in the source. */
  readonly size: Size;
  /** It is a retry loop of an exclusive pair, and not one instruction. */
  readonly exclusive: boolean;
  /** The orderings of that pair, where the site's does not give them. */
  readonly halves?: LoopHalves | undefined;
  /**
   * Another thread may write the variable. herd7 lets a locked x86 instruction read a write that follows its own,
   * which a plain load cannot, so there the value must first come from one.
   */
  readonly contended: boolean;
  /** Gets the old value, and is no operand. It is never the zero register, which would lose the ordering of a load. */
  readonly old: Register;
}

const KEEPS_OLD: Readonly<Record<Extremum, Condition>> = { min: "lt", max: "gt", umin: "lo", umax: "hi" };
export const isExtremum = (op: Update): op is Extremum => op in KEEPS_OLD;

function half(out: Writer, { site, halves }: Atomic, own: "acquire" | "release"): Site {
  if (halves) return { ...site, order: own === "acquire" ? halves.load : halves.store };
  if (site.order === "both" && out.target.dialect.conventions.annotatesBothHalves) return site;
  return { ...site, order: site.order === "both" || site.order.startsWith(own) ? own : "plain" };
}

/** Tries to store, and branches by the result. */
export function storeExclusive(out: Writer, site: Site, source: Operand, on: "eq" | "ne", label: string): void {
  const status = out.target.statusInFlags ? "flags" : out.fresh();
  out.emit({ kind: "store-exclusive", ...site, source: out.registerOrZero(source, site.size), status });
  if (status === "flags") out.emit({ kind: "branch", condition: on, label });
  else branch(out, on, { left: status, right: 0n, size: out.target.arithmeticSizes[0] }, label);
}

function exclusiveLoop(out: Writer, atomic: Atomic, newValue: () => Operand): void {
  out.untilSuccess((on, label) => {
    out.emit({ kind: "load-exclusive", ...half(out, atomic, "acquire"), target: atomic.old });
    storeExclusive(out, half(out, atomic, "release"), newValue(), on, label);
  });
}

/** Compares with the accumulator, which gets the old value. The flags say `eq` on success. */
export function lockedCompareExchange(out: Writer, site: Site, source: Register): void {
  out.emit({
    kind: "cas",
    ...site,
    order: "both",
    target: ACCUMULATOR,
    expected: ACCUMULATOR,
    source,
    setsFlags: true,
  });
}

function updated(out: Writer, op: Update, old: Register, operand: Operand, size: Size): Operand {
  if (op === "swap") return operand;
  if (!isExtremum(op)) return result(out, op, old, operand, size);
  return select(out, KEEPS_OLD[op], { left: old, right: operand, size }, old, operand);
}

/** The same update by an operation that is one of `has`. */
function restated(out: Writer, has: readonly Update[], op: Update, operand: Operand): [Update, Operand] | undefined {
  if (has.includes(op)) return [op, operand];
  const inverted = (): Operand => (typeof operand === "bigint" ? ~operand : result(out, "xor", operand, -1n));
  if (op === "sub" && has.includes("add"))
    return ["add", typeof operand === "bigint" ? -operand : result(out, "sub", 0n, operand)];
  if (op === "and" && has.includes("and-not")) return ["and-not", inverted()];
  if (op === "and-not" && has.includes("and")) return ["and", inverted()];
  const signed = op.slice(1) as Update;
  return out.widths.small && has.includes(signed) ? [signed, operand] : undefined;
}

function lockedUpdate(out: Writer, atomic: Atomic, op: Update, operand: Operand, needsOld: boolean): void {
  const { site, old, size, contended } = atomic;
  if (op === "swap" && !contended) {
    out.move(old, operand);
    out.emit({ kind: "rmw", ...site, order: "both", op, target: old, source: old });
    return;
  }
  const blind = needsOld || contended ? undefined : restated(out, ["add", "xor"], op, operand);
  if (blind) {
    const source = out.operand(blind[1]);
    out.emit({ kind: "rmw", ...site, order: "both", op: blind[0], target: null, source, setsFlags: true });
    return;
  }
  // herd7 has no `xadd`.
  out.emit({ kind: "load", ...site, order: "plain", target: ACCUMULATOR });
  out.untilSuccess((condition, label) => {
    lockedCompareExchange(out, site, out.register(updated(out, op, ACCUMULATOR, operand, size)));
    out.emit({ kind: "branch", condition, label });
  });
  out.move(old, ACCUMULATOR);
}

export function readModifyWrite(out: Writer, atomic: Atomic, op: Update, operand: Operand, needsOld: boolean): void {
  const { site, old, size, exclusive } = atomic;
  const { dialect, locked, updates, word } = out.target;
  if (locked) lockedUpdate(out, atomic, op, operand, needsOld);
  else if (exclusive) {
    const held = op === "swap" ? out.registerOrZero(operand, site.size) : operand;
    exclusiveLoop(out, atomic, () => updated(out, op, old, held, size));
  } else {
    const seesUpperBits = isExtremum(op) && dialect.conventions.ignoresSize && size < word && !out.widths.small;
    const own = seesUpperBits ? undefined : restated(out, updates, op, operand);
    if (!own) out.refuse(`an atomic ${op} of negative or large numbers`);
    out.emit({ kind: "rmw", ...site, op: own[0], target: old, source: out.registerOrZero(own[1], site.size) });
  }
}

export function compareAndSwap(out: Writer, atomic: Atomic, expected: Operand, source: Operand): void {
  const { site, old, size, exclusive } = atomic;
  if (out.target.locked) {
    if (site.size > size && !out.widths.small) out.refuse("a compare-and-swap of less than 32 bits");
    const [held, failed] = [out.register(source), out.shared.label()];
    if (atomic.contended) {
      // The shim counts on a fence here, also where the comparison fails.
      out.emit({ kind: "fence", name: fullFenceOf(out.target.dialect.model) as string });
      out.emit({ kind: "load", ...site, order: "plain", target: ACCUMULATOR });
      branch(out, "ne", { left: ACCUMULATOR, right: expected, size }, failed);
    } else out.move(ACCUMULATOR, extended(out, expected, size, false));
    lockedCompareExchange(out, site, held);
    if (atomic.contended) out.place(failed);
    out.move(old, ACCUMULATOR);
  } else if (!exclusive) {
    out.move(old, expected, site.size);
    out.emit({ kind: "cas", ...site, target: old, expected: old, source: out.registerOrZero(source, site.size) });
  } else {
    const failed = out.shared.label();
    exclusiveLoop(out, atomic, () => {
      branch(out, "ne", { left: old, right: expected, size }, failed);
      return source;
    });
    out.place(failed);
  }
}
