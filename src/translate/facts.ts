/** What is certain about registers and addresses, whatever the loads return. */
import { calculate, MEANINGLESS, signExtend, truncate } from "../check/arithmetic.ts";
import type { Address, Arithmetic, Instruction, Operand, Register, Size } from "../isa/instruction.ts";
import type { LitmusTest, Value } from "../litmus/test.ts";
import { DIALECTS } from "../processors/dialects.ts";
import { flowForward } from "./flow.ts";

export interface Known {
  readonly value: Value | undefined;
  /** It may carry a dependency on an access, even if its value is known. */
  readonly dependent: boolean;
}

/** A variable, or else the register that points at one. */
export type Spot = string | Register;

export interface Facts {
  readonly registers: readonly (Known | undefined)[];
  /** The variable of the access just before. */
  readonly previous: string | undefined;
  /** What an exclusive load has reserved; `null` for nothing. */
  readonly reserved: Spot | null | undefined;
  /** Since that load there may have been another access, or a write to its variable. */
  readonly accessedSince: boolean;
  readonly writtenSince: boolean;
}

const ZERO: Known = { value: 0n, dependent: false };
export const UNKNOWN: Known = { value: undefined, dependent: true };

export function knownOf(facts: Facts, operand: Operand): Known {
  return typeof operand === "bigint" ? { value: operand, dependent: false } : (facts.registers[operand] ?? ZERO);
}

function operate(op: Arithmetic, a: Value | undefined, b: Value | undefined, size: Size): Value | undefined {
  if (op === "and" && (a === 0n || b === 0n)) return 0n;
  const value = a === undefined || b === undefined ? undefined : calculate(op, a, b, size);
  return value === MEANINGLESS ? undefined : value;
}

function rightOf(facts: Facts, operand: Operand, narrow: boolean | undefined): Value | undefined {
  const { value } = knownOf(facts, operand);
  return narrow && value !== undefined ? signExtend(value, 4) : value;
}

/** The variable at an address, with any offset after its name. */
export function variableAt(facts: Facts, { base, index, narrow, offset }: Address): string | undefined {
  let value = typeof base === "string" ? base : knownOf(facts, base).value;
  if (index !== undefined) value = operate("add", value, rightOf(facts, index, narrow), 8);
  if (offset) value = operate("add", value, offset, 8);
  return typeof value === "string" ? value : undefined;
}

export function spotAt(facts: Facts, address: Address): Spot | undefined {
  return variableAt(facts, address) ?? (address.index === undefined && !address.offset ? address.base : undefined);
}

export function mayWrite(
  code: readonly Instruction[],
  facts: readonly (Facts | undefined)[],
  variable: string | undefined,
): boolean {
  return code.some((instruction, at) => {
    const known = facts[at];
    if (!known || !("address" in instruction && "source" in instruction)) return false;
    return variable === undefined || (variableAt(known, instruction.address) ?? variable) === variable;
  });
}

/** The idiom that makes a dependency with the value 0. */
function cancels(instruction: Extract<Instruction, { kind: "compute" }>): boolean {
  const { op, left, right, narrow } = instruction;
  return left === right && !narrow && (op === "xor" || op === "sub");
}

const READ_FIELDS = ["source", "expected", "left", "right"] as const;

export function reads(instruction: Instruction, register: Register): boolean {
  if ("address" in instruction && (instruction.address.base === register || instruction.address.index === register))
    return true;
  return READ_FIELDS.some((field) => (instruction as Partial<Record<string, unknown>>)[field] === register);
}

export function writtenBy(instruction: Instruction): Register | undefined {
  const written = "target" in instruction ? instruction.target : "status" in instruction && instruction.status;
  return typeof written === "number" ? written : undefined;
}

export function resultOf(facts: Facts, instruction: Instruction, ignoresSize: boolean): Known {
  if (instruction.kind !== "move" && instruction.kind !== "compute") return UNKNOWN;
  const size = ignoresSize ? 8 : instruction.size;
  if (instruction.kind === "move") {
    const { value, dependent } = knownOf(facts, instruction.source);
    return { value: value === undefined ? value : truncate(value, size), dependent };
  }
  const left = knownOf(facts, instruction.left);
  const right = rightOf(facts, instruction.right, instruction.narrow);
  return {
    value: cancels(instruction) ? 0n : operate(instruction.op, left.value, right, size),
    dependent: left.dependent || knownOf(facts, instruction.right).dependent,
  };
}

function step(facts: Facts, instruction: Instruction, ignoresSize: boolean): Facts {
  let { registers, previous, reserved, accessedSince, writtenSince } = facts;
  const written = writtenBy(instruction);
  if (written !== undefined) {
    const changed = registers.slice();
    changed[written] = resultOf(facts, instruction, ignoresSize);
    registers = changed;
  }
  if ("address" in instruction) {
    const variable = variableAt(facts, instruction.address);
    // A store-exclusive may not take place.
    previous = instruction.kind === "store-exclusive" ? undefined : variable;
    if (instruction.kind === "load-exclusive" || instruction.kind === "store-exclusive") {
      reserved = instruction.kind === "load-exclusive" ? spotAt(facts, instruction.address) : null;
      accessedSince = writtenSince = false;
    } else if (reserved !== null) {
      accessedSince = true;
      writtenSince ||=
        instruction.kind !== "load" && (!variable || typeof reserved !== "string" || variable === reserved);
    }
  }
  if (reserved === written) reserved = undefined;
  return { registers, previous, reserved, accessedSince, writtenSince };
}

function join(known: Facts, more: Facts): Facts {
  let changed = false;
  const keep = <T>(old: T, joined: T): T => {
    changed ||= old !== joined;
    return joined;
  };
  const common = <T>(a: T, b: T): T | undefined => keep(a, a === b ? a : undefined);
  const length = Math.max(known.registers.length, more.registers.length);
  const joined: Facts = {
    registers: Array.from({ length }, (_, register) => {
      const [a, b] = [knownOf(known, register), knownOf(more, register)];
      return { value: common(a.value, b.value), dependent: keep(a.dependent, a.dependent || b.dependent) };
    }),
    previous: common(known.previous, more.previous),
    reserved: common(known.reserved, more.reserved),
    accessedSince: keep(known.accessedSince, known.accessedSince || more.accessedSince),
    writtenSince: keep(known.writtenSince, known.writtenSince || more.writtenSince),
  };
  return changed ? joined : known;
}

/** The facts before each instruction of a thread; `undefined` where control cannot reach. */
export function factsOf(test: LitmusTest, thread: number): (Facts | undefined)[] {
  const registers: Known[] = [];
  for (const { place, value } of test.initial) {
    if (typeof place !== "string" && place.thread === thread) registers[place.register] = { value, dependent: false };
  }
  const code = test.threads[thread];
  const { ignoresSize } = DIALECTS[test.dialect].conventions;
  const entry: Facts = { registers, previous: undefined, reserved: null, accessedSince: false, writtenSince: false };
  return flowForward(code, entry, (facts, at) => step(facts, code[at], ignoresSize), join);
}
