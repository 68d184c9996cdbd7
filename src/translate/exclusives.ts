/** The source's own exclusive pairs. They stay pairs, and may fail as they did, with no loop around them. */
import type { Conventions } from "../isa/conventions.ts";
import type { Address, Instruction, Operand, Register } from "../isa/instruction.ts";
import { dependOn, result } from "./arithmetic.ts";
import { lockedCompareExchange, type Site, storeExclusive } from "./atomics.ts";
import { branch } from "./branches.ts";
import { reads, type Spot, writtenBy } from "./facts.ts";
import { flowForward, labelPositions } from "./flow.ts";
import { ACCUMULATOR, type Writer } from "./writer.ts";

/**
 * Where a store-exclusive ends a loop that does nothing but try again, the branch that closes it.
 * A failure leaves no trace there, so it need not be imitated.
 */
export function retryBranch(code: readonly Instruction[], at: number): { at: number; label: string } | undefined {
  const store = code[at];
  if (store.kind !== "store-exclusive") return undefined;
  const testsStatus = (test: Instruction | undefined): boolean =>
    (test?.kind === "compare" || test?.kind === "compare-branch") && test.left === store.status && test.right === 0n;
  const end = code[at + 1]?.kind === "compare" && testsStatus(code[at + 1]) ? at + 2 : at + 1;
  const jump = code[end];
  if (jump?.kind !== "branch" && jump?.kind !== "compare-branch") return undefined;
  const onStatus = jump.kind === "branch" ? store.status === "flags" || end > at + 1 : testsStatus(jump);
  const start = labelPositions(code).get(jump.label) ?? at;
  const body = code.slice(start + 1, at + 1);
  const repeatable = body.every((instruction, index) => {
    const written = writtenBy(instruction);
    const carried = written !== undefined && body.slice(0, index + 1).some((earlier) => reads(earlier, written));
    return (
      !carried && (instruction === store || ["load-exclusive", "move", "compute", "fence"].includes(instruction.kind))
    );
  });
  const reserves = body.some(({ kind }) => kind === "load-exclusive");
  return onStatus && jump.condition === "ne" && reserves && repeatable ? { at: end, label: jump.label } : undefined;
}

export function addressRegisters({ base, index }: Address): Register[] {
  return [base, index].filter((part) => typeof part === "number");
}

/**
 * On Power and ARMv7 a store-exclusive also depends on the address of the exclusive load before it, or on all that the
 * store-exclusive before it did. Says whether that may be more than its own address gives.
 */
function inheritsDependencies(code: readonly Instruction[]): boolean {
  // The registers that still hold all that is inherited, or `null` if none do.
  type Holders = readonly Register[] | null;
  const after = (holders: Holders, at: number): Holders => {
    const instruction = code[at];
    if (instruction.kind === "store-exclusive") return null;
    const next = instruction.kind === "load-exclusive" ? addressRegisters(instruction.address) : holders;
    return next?.some((register) => register === writtenBy(instruction)) ? null : next;
  };
  const before = flowForward<Holders>(code, [], after, (a, b) => (a && b && a.join() === b.join() ? a : null));
  return code.some((instruction, at) => {
    if (instruction.kind !== "store-exclusive") return false;
    const own = addressRegisters(instruction.address);
    return before[at] === null || before[at]?.some((register) => !own.includes(register));
  });
}

/** Whether the register that gets a store-exclusive's status depends on its operands. */
function statusHasDependencies({ dialect, statusInFlags }: Writer["target"]): boolean {
  return dialect.conventions.status === "operands" && !statusInFlags;
}

export class Exclusives {
  private readonly out: Writer;
  private readonly source: Conventions;
  /** On x86, what the last exclusive load saw. */
  private readonly seen: Register;
  /** Holds 0, with the dependencies that the next store-exclusive inherits, where the target would lose them. */
  private readonly inherited: Register | undefined;

  constructor(out: Writer, source: Conventions, code: readonly Instruction[]) {
    this.out = out;
    this.source = source;
    this.seen = out.fresh();
    const loses = source.status === "operands" && !statusHasDependencies(out.target) && !out.target.locked;
    this.inherited = loses && inheritsDependencies(code) ? out.copy(0n) : undefined;
  }

  /** `operands` are those of the address. */
  load(site: Site, target: Register, operands: readonly Operand[]): void {
    const { out, inherited } = this;
    if (inherited !== undefined) {
      out.move(inherited, 0n);
      for (const operand of operands) dependOn(out, inherited, operand);
    }
    if (!out.target.locked) {
      out.emit({
        kind: "load-exclusive",
        ...site,
        order: site.order === "acquire-pc" ? "acquire" : site.order,
        target,
      });
      return;
    }
    out.emit({ kind: "load", ...site, order: "plain", target });
    out.move(this.seen, target);
  }

  /** `status` is no operand. It gets 0 on success and else 1. `operands` are those of the address and the data. */
  store(own: Site, spot: Spot | undefined, data: Operand, status: Register, operands: readonly Operand[]): void {
    const { out, inherited } = this;
    const site =
      inherited === undefined
        ? own
        : { ...own, address: { base: result(out, "add", own.address.base as Register, inherited) } };
    const { dialect, locked, statusInFlags } = out.target;
    const losesAtomicity = dialect.conventions.ownWriteEndsAtomicity && !this.source.ownWriteEndsAtomicity;
    if (losesAtomicity && out.facts?.writtenSince)
      out.refuse("an exclusive pair that stays atomic around a store to its variable");
    if (locked) this.compareExchange(site, spot, data, status);
    else if (statusInFlags) {
      const stored = out.shared.label();
      out.move(status, 0n);
      storeExclusive(out, site, data, "eq", stored);
      out.move(status, 1n);
      out.place(stored);
    } else out.emit({ kind: "store-exclusive", ...site, source: out.registerOrZero(data, site.size), status });
    if (this.source.status === "operands" && !statusHasDependencies(out.target)) {
      for (const operand of operands) dependOn(out, status, operand);
    }
    if (inherited === undefined) return;
    dependOn(out, status, inherited);
    out.move(inherited, result(out, "xor", status, status));
  }

  /** On x86, a store-exclusive with the branch that retries it from `head`. */
  storeUntilSuccess(site: Site, data: Operand, status: Register, head: string): void {
    const { out } = this;
    out.untilSuccess((condition, label) => {
      const held = out.register(data);
      out.move(ACCUMULATOR, this.seen);
      lockedCompareExchange(out, site, held);
      out.emit({ kind: "branch", condition, label });
    }, head);
    out.move(status, 0n);
  }

  /**
   * x86 can only compare values, and so misses a write of the same value. With no access inside the pair that does no
   * harm, as the load might as well have come later. A race stands in for the freedom to fail without a reason.
   */
  private compareExchange(site: Site, spot: Spot | undefined, data: Operand, status: Register): void {
    const out: Writer = this.out;
    const { facts } = out;
    out.move(status, 1n);
    if (!facts || facts.reserved === null) return;
    if (spot === undefined || spot !== facts.reserved) {
      if (typeof spot === "string" && typeof facts.reserved === "string") return;
      out.refuse("an exclusive pair whose address is not certain");
    }
    if (facts.accessedSince) out.refuse("an exclusive pair with another access inside it");
    const [done, attempt, fails] = [out.shared.label(), out.shared.label(), out.fresh()];
    const race = { address: { base: out.shared.raced() }, size: 4, order: "plain" } as const;
    out.emit({ kind: "load", ...race, target: fails });
    branch(out, "eq", { left: fails, right: 0n, size: 8 }, attempt);
    // So that a loop gets through on its next try.
    out.emit({ kind: "store", ...race, source: 0n });
    out.emit({ kind: "jump", label: done });
    out.place(attempt);
    const held = out.register(data);
    out.move(ACCUMULATOR, this.seen);
    lockedCompareExchange(out, site, held);
    out.emit({ kind: "branch", condition: "ne", label: done });
    out.move(status, 0n);
    out.place(done);
  }
}
