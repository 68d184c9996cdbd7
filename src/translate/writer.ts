/** Writes one thread in a target's instructions, on as many registers as it likes. */
import type { Instruction, Operand, Register, Size } from "../isa/instruction.ts";
import { fit, type Target } from "../isa/target.ts";
import type { Value } from "../litmus/test.ts";
import { InputError, type Location } from "../text/errors.ts";
import { type Facts, type Known, knownOf, UNKNOWN, writtenBy } from "./facts.ts";
import type { Widths } from "./widths.ts";

/** Lower numbers are the source's registers. */
export const ACCUMULATOR: Register = 64;

/** What the threads of a test share. */
export interface Shared {
  /** Whether a read-modify-write that loses its attempt makes another. If not, its thread never ends. */
  readonly retries: boolean;
  /** Whether a thread other than this one may write the variable, or any variable if that is not known. */
  contended(thread: number, variable: string | undefined): boolean;
  label(): string;
  /** A new variable that starts at 0, and that another thread sets to 1 at some moment. */
  raced(): string;
}

export class Writer {
  readonly code: Instruction[] = [];
  /** The registers that the initial state must fill, by their values. */
  readonly constants = new Map<Value, Register>();
  readonly target: Target;
  readonly widths: Widths;
  readonly shared: Shared;
  /** What holds before the source instruction that is being lowered. */
  facts: Facts | undefined = undefined;
  private location: Location = {};
  /** Where that instruction's code starts. */
  private begun = 0;
  private lastRegister = ACCUMULATOR;

  constructor(target: Target, widths: Widths, shared: Shared) {
    this.target = target;
    this.widths = widths;
    this.shared = shared;
  }

  begin(facts: Facts | undefined, location: Location): void {
    this.facts = facts;
    this.location = location;
    this.begun = this.code.length;
  }

  emit(instruction: Instruction): void {
    this.code.push(instruction);
  }

  refuse(what: string): never {
    throw new InputError(`${this.target.dialect.name}, as herd7 runs it, cannot express ${what}`, this.location);
  }

  fresh(): Register {
    return ++this.lastRegister;
  }

  known(operand: Operand): Known {
    if (typeof operand === "bigint") return { value: operand, dependent: false };
    if (!this.facts || operand >= ACCUMULATOR) return UNKNOWN;
    const overwritten = this.code.slice(this.begun).some((instruction) => writtenBy(instruction) === operand);
    return overwritten ? UNKNOWN : knownOf(this.facts, operand);
  }

  /** A register that holds this from the start, and that is never written. */
  constant(value: Value): Register {
    const register = this.constants.get(value) ?? this.fresh();
    this.constants.set(value, register);
    return register;
  }

  /** The operand itself if an instruction can hold it, else a register. */
  operand(operand: Operand): Operand {
    if (typeof operand === "number") return operand;
    const value = BigInt.asIntN(this.target.word * 8, operand);
    const [least, greatest] = this.target.numbers;
    return value >= least && value <= greatest ? value : this.constant(value);
  }

  register(operand: Operand, size: Size = this.target.word): Register {
    const held = this.operand(operand);
    if (typeof held === "number") return held;
    const register = this.fresh();
    this.move(register, held, size);
    return register;
  }

  registerOrZero(operand: Operand, size?: Size): Operand {
    return operand === 0n && this.target.zeroRegister ? 0n : this.register(operand, size);
  }

  /** Copies at least `size` bytes. */
  move(to: Register, from: Operand, size: Size = this.target.word): void {
    if (to === from) return;
    this.emit({ kind: "move", target: to, source: this.operand(from), size: fit(this.target.arithmeticSizes, size) });
  }

  copy(from: Operand): Register {
    const register = this.fresh();
    this.move(register, from);
    return register;
  }

  /** Writes an attempt, which ends by branching to the label on `eq`, success, or on `ne`. It began at `head`, if given. */
  untilSuccess(attempt: (on: "eq" | "ne", label: string) => void, head?: string): void {
    const label = this.shared.label();
    if (this.shared.retries) {
      if (head === undefined) this.place(label);
      attempt("ne", head ?? label);
      return;
    }
    const stuck = this.shared.label();
    attempt("eq", label);
    this.place(stuck);
    this.emit({ kind: "jump", label: stuck });
    this.place(label);
  }

  place(label: string): void {
    this.emit({ kind: "label", label });
  }
}
