/** How wide the target's accesses and arithmetic must be for a test's values. */
import { Types } from "../check/final-state.ts";
import type { Instruction, Operand, Size } from "../isa/instruction.ts";
import { fit, type Target } from "../isa/target.ts";
import { INTEGER_TYPES, type LitmusTest, locate } from "../litmus/test.ts";
import { DIALECTS } from "../processors/dialects.ts";
import { InputError } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { type Facts, knownOf, resultOf, variableAt } from "./facts.ts";
import { countLoops } from "./flow.ts";

export interface Widths {
  /** No number is ever negative or fills its smallest access, so that every size and signedness gives the same result. */
  readonly small: boolean;
  /** The size at which the source really does an operation, and the size of an access on the target. */
  meant(size: Size): Size;
  access(size: Size): Size;
}

type AllFacts = readonly (readonly (Facts | undefined)[])[];

/** More rounds than a checker follows. */
const LOOP_ROUNDS = 256n;
/** The result of each is no greater than an operand, or than their sum. */
const BOUNDED = new Set(["and", "and-not", "shr", "sar", "less", "swap", "min", "max", "umin", "umax"]);
const SUMMING = new Set(["add", "or", "xor"]);
const WRAPPING = new Set([...SUMMING, "sub", "mul", "and", "and-not"]);

function constantsOf(instruction: Instruction): bigint[] {
  const { source, expected, left, right } = instruction as Partial<Record<string, unknown>>;
  return [source, expected, left, right].filter((operand) => typeof operand === "bigint");
}

function isSmall({ initial, threads, dialect }: LitmusTest, facts: AllFacts): boolean {
  let [greatest, added, doublings, bits, negative] = [1n, 0n, 0n, 31n, false];
  const see = (value: unknown): void => {
    if (typeof value !== "bigint") return;
    negative ||= value < 0n;
    if (value > greatest) greatest = value;
  };
  for (const { value } of initial) see(value);
  for (const [thread, code] of threads.entries()) {
    const rounds = countLoops(code) > 0 ? LOOP_ROUNDS : 1n;
    for (const [at, instruction] of code.entries()) {
      constantsOf(instruction).forEach(see);
      if ("address" in instruction && instruction.size * 8 <= bits) bits = BigInt(instruction.size * 8 - 1);
      const known = facts[thread][at];
      if (!known || !("op" in instruction) || BOUNDED.has(instruction.op)) continue;
      const { value } = resultOf(known, instruction, DIALECTS[dialect].conventions.ignoresSize);
      see(value);
      if (value !== undefined) continue;
      if (!SUMMING.has(instruction.op)) return false;
      const operands: Operand[] = "left" in instruction ? [instruction.right, instruction.left] : [instruction.source];
      const step = operands.map((operand) => knownOf(known, operand).value).find((value) => value !== undefined);
      if (step === undefined) doublings += rounds;
      else if (typeof step === "bigint") added += step * rounds;
    }
  }
  return !negative && doublings < bits && (greatest + added) << doublings < 1n << bits;
}

interface Memory {
  readonly holdsAddresses: boolean;
  /** The size of the accesses to each variable. */
  readonly sizes: ReadonlyMap<string, Size>;
}

/** Refuses the accesses that no model here gives a meaning. */
function surveyMemory(test: LitmusTest, facts: AllFacts): Memory {
  let holdsAddresses = test.initial.some(({ place, value }) => typeof place === "string" && typeof value === "string");
  const sizes = new Map<string, Size>();
  test.threads.forEach((code, thread) => {
    code.forEach((instruction, at) => {
      const known = facts[thread][at];
      if (!known || !("address" in instruction)) return;
      const variable = variableAt(known, instruction.address);
      if ("source" in instruction) holdsAddresses ||= typeof knownOf(known, instruction.source).value === "string";
      if (variable === undefined) {
        holdsAddresses = true;
        return;
      }
      if (/[-+]/.test(variable) || (sizes.get(variable) ?? instruction.size) !== instruction.size) {
        const reason = `not modelled: arrays and mixed sizes, in this access to ${quote(variable)}`;
        throw new InputError(reason, locate(test, thread, at));
      }
      sizes.set(variable, instruction.size);
    });
  });
  return { holdsAddresses, sizes };
}

/** Whether the low 32 bits of what an instruction does rest on any higher ones. */
function needsUpperBits(instruction: Instruction, ignoresSize: boolean): boolean {
  if (!("size" in instruction)) return false;
  if ("address" in instruction)
    return instruction.size === 8 || (ignoresSize && instruction.kind === "rmw" && /min|max/.test(instruction.op));
  if (instruction.size < 8 && !ignoresSize) return false;
  if (instruction.kind === "compute") return !WRAPPING.has(instruction.op) || instruction.setsFlags === true;
  return instruction.kind !== "move" && instruction.kind !== "select" && instruction.left !== instruction.right;
}

function require32Bits(test: LitmusTest, target: Target, ignoresSize: boolean): void {
  const reason = `this test may compute with more than 32 bits, which ${target.dialect.name} cannot`;
  for (const [thread, code] of test.threads.entries()) {
    const at = code.findIndex((instruction) => needsUpperBits(instruction, ignoresSize));
    if (at >= 0) throw new InputError(reason, locate(test, thread, at));
  }
  if (test.initial.some(({ type }) => INTEGER_TYPES.get(type ?? "")?.size === 8))
    throw new InputError(reason, { file: test.source?.file });
}

/** An access that the target makes wider would change, or show, the rest of a variable that it does not fill. */
function requireWholeVariables(test: LitmusTest, { sizes }: Memory, target: Target, access: Widths["access"]): void {
  const types = new Types(test);
  for (const [variable, size] of sizes) {
    const exact = access(size) === size && !target.dialect.conventions.ignoresSize;
    if (exact || types.of(variable).size <= size) continue;
    const reason = `${target.dialect.name} cannot access a part of ${quote(variable)}, where numbers may be negative or large`;
    throw new InputError(reason, { file: test.source?.file });
  }
}

export function widthsOf(test: LitmusTest, facts: AllFacts, target: Target): Widths {
  const small = isSmall(test, facts);
  const memory = surveyMemory(test, facts);
  const { holdsAddresses } = memory;
  const { ignoresSize } = DIALECTS[test.dialect].conventions;
  const narrowWord = DIALECTS[test.dialect].wordSize < target.word;
  if (!small && target.word < DIALECTS[test.dialect].wordSize) require32Bits(test, target, ignoresSize);
  if (!small && holdsAddresses && narrowWord) {
    const reason = `32-bit pointers in memory, beside negative or large numbers, cannot be written in ${target.dialect.name}`;
    throw new InputError(reason, { file: test.source?.file });
  }
  // Where herd7 heeds sizes, an access must be as wide as what it carries.
  const wholeWords =
    !target.dialect.conventions.ignoresSize && (ignoresSize ? holdsAddresses || !small : holdsAddresses && narrowWord);
  // Each variable keeps one size, so one atomic access sets the sizes of all.
  const atomic = test.threads.some((code) => code.some(({ kind }) => /^(rmw|cas|.*-exclusive)$/.test(kind)));
  const sizes = atomic ? target.atomicSizes : target.accessSizes;
  // A number that may fill a word needs an access of that size, even one that herd7 lacks.
  const access = (size: Size): Size => (wholeWords || (!small && size >= target.word) ? target.word : fit(sizes, size));
  if (!small && !ignoresSize) requireWholeVariables(test, memory, target, access);
  return {
    small,
    meant: (size) => (ignoresSize || (small && narrowWord) || size > target.word ? target.word : size),
    access,
  };
}
