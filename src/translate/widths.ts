/** How wide the target's accesses and arithmetic must be for a test's values. */
import { CONVENTIONS } from "../check/conventions.ts";
import { DIALECTS } from "../litmus/dialects/index.ts";
import type { Instruction, Operand, Size } from "../litmus/instruction.ts";
import { INTEGER_TYPES, type LitmusTest, locate } from "../litmus/test.ts";
import { InputError } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { cancels, type Facts, knownOf, variableAt } from "./facts.ts";
import { destinationOf, labelPositions } from "./flow.ts";
import { fit, type Target } from "./targets.ts";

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

function constantsOf(instruction: Instruction): bigint[] {
  const { source, expected, left, right } = instruction as Partial<Record<string, unknown>>;
  return [source, expected, left, right].filter((operand) => typeof operand === "bigint");
}

function hasLoop(code: readonly Instruction[]): boolean {
  const labels = labelPositions(code);
  return code.some((instruction, at) => (labels.get(destinationOf(instruction) ?? "") ?? at) < at);
}

function isSmall({ initial, threads }: LitmusTest, facts: AllFacts): boolean {
  let [greatest, added, doublings, bits, negative] = [1n, 0n, 0n, 31n, false];
  const see = (value: unknown): void => {
    if (typeof value !== "bigint") return;
    negative ||= value < 0n;
    if (value > greatest) greatest = value;
  };
  for (const { value } of initial) see(value);
  for (const [thread, code] of threads.entries()) {
    const rounds = hasLoop(code) ? LOOP_ROUNDS : 1n;
    for (const [at, instruction] of code.entries()) {
      constantsOf(instruction).forEach(see);
      if ("address" in instruction && instruction.size * 8 <= bits) bits = BigInt(instruction.size * 8 - 1);
      const known = facts[thread][at];
      if (!known || !("op" in instruction) || BOUNDED.has(instruction.op)) continue;
      if (instruction.kind === "compute" && cancels(instruction)) continue;
      if (!SUMMING.has(instruction.op)) return false;
      const operands: Operand[] = "left" in instruction ? [instruction.right, instruction.left] : [instruction.source];
      const step = operands.map((operand) => knownOf(known, operand).value).find((value) => value !== undefined);
      if (step === undefined) doublings += rounds;
      else if (typeof step === "bigint") added += step * rounds;
    }
  }
  return !negative && doublings < bits && (greatest + added) << doublings < 1n << bits;
}

/** Whether memory may hold an address. Also refuses accesses that no dialect's model here gives a meaning. */
function surveyMemory(test: LitmusTest, facts: AllFacts): boolean {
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
  return holdsAddresses;
}

function require32Bits(test: LitmusTest, ignoresSize: boolean): void {
  const reason = "this test may compute with more than 32 bits, which ARM cannot";
  const tooWide = (value: unknown): boolean =>
    typeof value === "bigint" && (value < -(2n ** 31n) || value >= 2n ** 32n);
  test.threads.forEach((code, thread) => {
    const at = code.findIndex((instruction) => {
      const seesAllBits =
        "address" in instruction ||
        (!ignoresSize &&
          !["move", "select"].includes(instruction.kind) &&
          !("op" in instruction && SUMMING.has(instruction.op)));
      return (seesAllBits && "size" in instruction && instruction.size === 8) || constantsOf(instruction).some(tooWide);
    });
    if (at >= 0) throw new InputError(reason, locate(test, thread, at));
  });
  if (test.initial.some(({ type, value }) => tooWide(value) || INTEGER_TYPES.get(type ?? "")?.size === 8))
    throw new InputError(reason, { file: test.source?.file });
}

export function widthsOf(test: LitmusTest, facts: AllFacts, target: Target): Widths {
  const small = isSmall(test, facts);
  const holdsAddresses = surveyMemory(test, facts);
  const { ignoresSize } = CONVENTIONS[test.dialect];
  const narrowWord = DIALECTS[test.dialect].wordSize < target.word;
  if (!small && target.word < DIALECTS[test.dialect].wordSize) require32Bits(test, ignoresSize);
  if (!small && holdsAddresses && narrowWord) {
    const reason = `32-bit pointers in memory, beside negative or large numbers, cannot be written in ${target.dialect}`;
    throw new InputError(reason, { file: test.source?.file });
  }
  // Where herd7 heeds sizes, an access must be as wide as what it carries.
  const wholeWords =
    !CONVENTIONS[target.dialect].ignoresSize && (ignoresSize ? holdsAddresses || !small : holdsAddresses && narrowWord);
  // Each variable keeps one size, so one atomic access sets the sizes of all.
  const atomic = test.threads.some((code) => code.some(({ kind }) => /^(rmw|cas|.*-exclusive)$/.test(kind)));
  const sizes = atomic ? target.atomicSizes : target.accessSizes;
  return {
    small,
    meant: (size) => (ignoresSize || (small && narrowWord) || size > target.word ? target.word : size),
    access: (size) => (wholeWords ? target.word : fit(sizes, size)),
  };
}
