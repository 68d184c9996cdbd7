/** The instruction form that every dialect reads into and prints from. */

/** An index into the dialect's `registers`. */
export type Register = number;
/** A register, or a constant. A zero register reads as `0n`. */
export type Operand = Register | bigint;
/** `null` discards the result, as a zero register does. */
export type Target = Register | null;
/** A width in bytes. A narrow result is zero-extended, unless the instruction is `signed`. */
export type Size = 1 | 2 | 4 | 8;
/** A release stays before a later acquire, unless either ends in `-pc`. */
export type Ordering = "plain" | "acquire" | "acquire-pc" | "release" | "release-pc" | "both";

/** base + index + offset */
export interface Address {
  /** A register, or the name of a variable. */
  readonly base: Register | string;
  readonly index?: Register;
  /** The index is a signed 32-bit number. */
  readonly narrow?: boolean;
  readonly offset?: bigint;
}

type Bitwise = "and" | "or" | "xor" | "and-not";
export type Extremum = "min" | "max" | "umin" | "umax";
export type Arithmetic = Bitwise | "add" | "sub" | "mul" | "div" | "shl" | "shr" | "sar" | "less";
export type Update = Bitwise | Extremum | "swap" | "add" | "sub";

/** Arm's names: lt, ge, gt and le are signed; lo, hs, hi and ls are unsigned; the rest test the sign or overflow. */
export const CONDITIONS = ["eq", "ne", "lt", "ge", "gt", "le", "lo", "hs", "hi", "ls", "mi", "pl", "vs", "vc"] as const;
export type Condition = (typeof CONDITIONS)[number];

interface MemoryOperand {
  readonly address: Address;
  readonly size: Size;
  readonly order: Ordering;
}

interface Binary {
  readonly left: Operand;
  readonly right: Operand;
  readonly size: Size;
}

export type MemoryInstruction = MemoryOperand &
  (
    | { readonly kind: "load"; readonly target: Target; readonly signed?: boolean }
    | { readonly kind: "store"; readonly source: Operand }
    | { readonly kind: "load-exclusive"; readonly target: Target }
    // A status register gets 0 on success and 1 on failure. The flags say `eq` on success.
    | { readonly kind: "store-exclusive"; readonly source: Operand; readonly status: Target | "flags" }
    // The target gets the old value. The flags are those of `old op source`.
    | {
        readonly kind: "rmw";
        readonly op: Update;
        readonly target: Target;
        readonly source: Operand;
        readonly setsFlags?: boolean;
      }
    // Stores `source` if memory holds `expected`. The target gets the old value, and the flags say `eq` on success.
    | {
        readonly kind: "cas";
        readonly target: Target;
        readonly expected: Operand;
        readonly source: Operand;
        readonly setsFlags?: boolean;
      }
  );

export type Instruction =
  | MemoryInstruction
  // Named as in model files: `mfence`, `lwsync`, `dmb.ishld`, `fence.r.rw`.
  | { readonly kind: "fence"; readonly name: string }
  | { readonly kind: "move"; readonly target: Target; readonly source: Operand; readonly size: Size }
  | (Binary & {
      readonly kind: "compute";
      readonly op: Arithmetic;
      readonly target: Target;
      /** The right operand is a signed 32-bit number. */
      readonly narrow?: boolean;
      readonly setsFlags?: boolean;
    })
  // Sets the flags, which `branch` and `select` test.
  | (Binary & { readonly kind: "compare" })
  | { readonly kind: "branch"; readonly condition: Condition; readonly label: string }
  // The target gets `left` if the condition holds, else `right`.
  | (Binary & { readonly kind: "select"; readonly condition: Condition; readonly target: Target })
  // Compares and branches at once, and leaves the flags alone.
  | (Binary & { readonly kind: "compare-branch"; readonly condition: Condition; readonly label: string })
  | { readonly kind: "jump"; readonly label: string }
  | { readonly kind: "label"; readonly label: string }
  | { readonly kind: "nop" };

const REGISTER_FIELDS = ["target", "source", "expected", "status", "left", "right", "base", "index"];

function renameFields<T extends object>(fields: T, rename: (register: Register) => Register): T {
  const renamed = { ...fields } as Record<string, unknown>;
  for (const key of REGISTER_FIELDS) {
    const value = renamed[key];
    if (typeof value === "number") renamed[key] = rename(value);
  }
  return renamed as T;
}

/** The same instruction on other registers. */
export function mapRegisters(instruction: Instruction, rename: (register: Register) => Register): Instruction {
  const renamed = renameFields(instruction, rename);
  return "address" in renamed ? { ...renamed, address: renameFields(renamed.address, rename) } : renamed;
}
