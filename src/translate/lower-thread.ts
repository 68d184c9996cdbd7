/** Lowers one thread, instruction by instruction. Each register keeps the value and the dependencies that it had. */

import type { Conventions } from "../isa/conventions.ts";
import { namedHalves, namedMethod, orderingOf } from "../isa/forms.ts";
import type { Address, Instruction, Operand, Register, Size, Target } from "../isa/instruction.ts";
import { type LitmusTest, locate } from "../litmus/test.ts";
import { DIALECTS } from "../processors/dialects.ts";
import type { ShimmedAccess } from "./apply-shim.ts";
import { compute, dependOn, extended, result } from "./arithmetic.ts";
import { type Atomic, compareAndSwap, readModifyWrite, type Site } from "./atomics.ts";
import { branch, select } from "./branches.ts";
import { addressRegisters, Exclusives, retryBranch } from "./exclusives.ts";
import { type Facts, spotAt, variableAt } from "./facts.ts";
import { Flags } from "./flags.ts";
import type { Writer } from "./writer.ts";

type Of<Kind> = Extract<Instruction, { kind: Kind }>;

/** Names of variables that herd7's x86 reader cannot take for an instruction or a register. */
const DIRECT_NAME = /^[a-qs-z]\d*$/;

export class ThreadLowering {
  private readonly out: Writer;
  private readonly test: LitmusTest;
  private readonly thread: number;
  private readonly source: Conventions;
  private readonly flags: Flags;
  private readonly exclusives: Exclusives;
  private readonly labels = new Map<string, string>();
  /** A branch that was lowered with the store-exclusive before it. */
  private fused: number | undefined = undefined;

  constructor(out: Writer, test: LitmusTest, thread: number) {
    this.out = out;
    this.test = test;
    this.thread = thread;
    this.source = DIALECTS[test.dialect].conventions;
    this.flags = new Flags(out, test.threads[thread], this.source.initialFlags);
    this.exclusives = new Exclusives(out, this.source, test.threads[thread]);
  }

  run(facts: readonly (Facts | undefined)[]): void {
    this.test.threads[this.thread].forEach((instruction, at) => {
      this.out.begin(facts[at], locate(this.test, this.thread, at));
      if ("address" in instruction) this.access(instruction, at);
      else if (at !== this.fused) this.other(instruction, at);
    });
  }

  private label(name: string): string {
    const label = this.labels.get(name) ?? this.out.shared.label();
    this.labels.set(name, label);
    return label;
  }

  /** An address is a whole word, also where the source's words are short. */
  private sizeOf(size: Size, ...operands: Operand[]): Size {
    const { out } = this;
    const onAddress = operands.some((operand) => typeof out.known(operand).value === "string");
    return onAddress ? out.target.word : out.widths.meant(size);
  }

  private other(instruction: Exclude<Instruction, ShimmedAccess>, at: number): void {
    const { out, flags } = this;
    switch (instruction.kind) {
      case "nop":
        return;
      case "fence":
        out.emit(instruction);
        return;
      case "label":
      case "jump":
        out.emit({ kind: instruction.kind, label: this.label(instruction.label) });
        return;
      case "move": {
        const size = this.sizeOf(instruction.size, instruction.source);
        if (instruction.target === null) return;
        out.move(instruction.target, extended(out, instruction.source, size, false), size);
        return;
      }
      case "compute":
        this.compute(instruction, at);
        return;
      case "compare":
        flags.setByComparison(at, instruction.left, instruction.right, out.widths.meant(instruction.size));
        return;
      case "branch":
        branch(out, instruction.condition, flags.comparison(at), this.label(instruction.label));
        return;
      case "compare-branch": {
        const comparison = { ...instruction, size: out.widths.meant(instruction.size) };
        branch(out, instruction.condition, comparison, this.label(instruction.label));
        return;
      }
      case "select": {
        const chosen = select(out, instruction.condition, flags.comparison(at), instruction.left, instruction.right);
        this.assign(instruction.target, extended(out, chosen, out.widths.meant(instruction.size), false));
        return;
      }
    }
  }

  private assign(target: Target, value: Operand): void {
    if (target !== null) this.out.move(target, value);
  }

  private compute(instruction: Of<"compute">, at: number): void {
    const { out, flags } = this;
    const { op, left } = instruction;
    const size = this.sizeOf(instruction.size, left, instruction.right);
    const right = instruction.narrow ? extended(out, instruction.right, 4, true) : instruction.right;
    const target = instruction.target ?? out.fresh();
    if (op === "sub") flags.setByComparison(at, left, right, size);
    if (op === "less" && !out.target.withRegister.includes(op)) {
      const chosen = select(out, "lt", { left, right, size }, 1n, 0n);
      for (const operand of [left, right]) dependOn(out, chosen, operand);
      out.move(target, chosen);
    } else compute(out, op, target, left, right, size);
    if (op !== "sub") flags.setByResult(at, target, size, this.mayOverflow(op));
  }

  private mayOverflow(op: string): boolean {
    return op === "add" && !this.out.widths.small && !this.source.flagsIgnoreOverflow;
  }

  private address({ base, index, narrow, offset }: Address, mayIndex: boolean): Address {
    const { out } = this;
    const { directOperands, indexes, narrowIndexes } = out.target;
    const { value, dependent } = typeof base === "string" ? { value: base, dependent: false } : out.known(base);
    const direct = directOperands && index === undefined && !offset && !dependent;
    if (direct && typeof value === "string" && DIRECT_NAME.test(value)) return { base: value };
    let register = typeof base === "string" ? out.constant(base) : base;
    if (offset) register = result(out, "add", register, offset);
    if (index === undefined) return { base: register };
    if (mayIndex && narrowIndexes) return { base: register, index, ...(narrow && { narrow }) };
    const whole = narrow ? (extended(out, index, 4, true) as Register) : index;
    return mayIndex && indexes ? { base: register, index: whole } : { base: result(out, "add", register, whole) };
  }

  /** Cuts a value that was just read to the source's size, where the target's access does not. */
  private cut(value: Register, site: Site, size: Size): Operand {
    const exact = site.size === size && !this.out.target.dialect.conventions.ignoresSize;
    return exact ? value : extended(this.out, value, size, false);
  }

  private access(instruction: ShimmedAccess, at: number): void {
    const { out } = this;
    const { kind, form } = instruction;
    const { directOperands, locked, releasePc, signedLoads } = out.target;
    const order = instruction.order === "release-pc" && !releasePc ? "release" : instruction.order;
    if (form !== undefined && orderingOf(form) === undefined) out.refuse(`the access ${form}`);
    const mayIndex = (kind === "load" || kind === "store") && order === "plain";
    const site: Site = {
      address: this.address(instruction.address, mayIndex),
      size: out.widths.access(instruction.size),
      order,
    };
    const size = out.widths.meant(instruction.size);
    switch (instruction.kind) {
      case "load":
      case "load-exclusive": {
        const target = instruction.target ?? out.fresh();
        if (kind === "load-exclusive") this.exclusives.load(site, target, addressRegisters(instruction.address));
        else out.emit({ kind: "load", ...site, target, ...(signedLoads && site.size < 8 && { signed: true }) });
        const signed = instruction.kind === "load" && instruction.signed && this.source.extendsLoads;
        out.move(target, signed ? extended(out, target, instruction.size, true) : this.cut(target, site, size));
        return;
      }
      case "store": {
        const { source } = instruction;
        const held = directOperands ? out.operand(source) : out.registerOrZero(source, site.size);
        out.emit({ kind: "store", ...site, source: held });
        return;
      }
      case "store-exclusive": {
        const { address, source } = instruction;
        const operands = [source, address.base, address.index].filter((operand) => typeof operand === "number");
        const direct = typeof instruction.status === "number" && !operands.includes(instruction.status);
        const status = direct ? (instruction.status as Register) : out.fresh();
        const spot = out.facts && spotAt(out.facts, address);
        const fuses = locked && spot !== undefined && spot === out.facts?.reserved;
        const retry = fuses ? retryBranch(this.test.threads[this.thread], at) : undefined;
        this.fused = retry?.at;
        if (retry) this.exclusives.storeUntilSuccess(site, source, status, this.label(retry.label));
        else this.exclusives.store(site, spot, source, status, operands);
        if (instruction.status === "flags") this.flags.setByComparison(at, status, 0n, size);
        else this.assign(instruction.status, status);
        return;
      }
      default:
        this.atomic(instruction, at, site, size);
    }
  }

  private atomic(instruction: Of<"rmw" | "cas"> & ShimmedAccess, at: number, site: Site, size: Size): void {
    const { out, flags } = this;
    const { target, source, form } = instruction;
    const { casInstruction, locked, updates } = out.target;
    const method = namedMethod(form ?? "");
    const hasInstruction = instruction.kind === "cas" ? casInstruction : updates.length > 0;
    const exclusive = !locked && (method ? method === "loop" : !hasInstruction);
    const tested = flags.areTested(at);
    // A loop needs the expected value again after it has read.
    const needed = [
      source,
      site.address.base,
      instruction.kind === "cas" && (tested || exclusive) && instruction.expected,
    ];
    const old = target === null || needed.includes(target) ? out.fresh() : target;
    const variable = out.facts && variableAt(out.facts, instruction.address);
    const contended = !this.source.locksAtomics && out.shared.contended(this.thread, variable);
    const atomic: Atomic = { site, size, old, exclusive, halves: namedHalves(form ?? ""), contended };
    if (instruction.kind === "cas") {
      compareAndSwap(out, atomic, instruction.expected, source);
      flags.setByComparison(at, instruction.expected, old, size);
    } else {
      const { op } = instruction;
      readModifyWrite(out, atomic, op, source, tested || target !== null);
      if (op === "sub") flags.setByComparison(at, old, source, size);
      else if (tested) flags.setByResult(at, result(out, op as "add", old, source, size), size, this.mayOverflow(op));
    }
    if (target !== null) out.move(target, this.cut(old, site, size));
  }
}
