import type { BaseRegister, ControlFlow } from "../isa/assembly.ts";
import type { Spelling } from "../isa/spelling.ts";
import type { MemoryAccess, MemoryEffect } from "../isa/table.ts";
import type { Target } from "./target.ts";

/** An access of an instruction, with what its operands say of its address. */
export interface CodeAccess extends Pick<MemoryAccess, "name" | "operation" | "sameAddress"> {
  readonly base: BaseRegister | "read-only";
}

/** What one instruction does, as far as ordering goes. */
export interface Effect extends ControlFlow {
  /** In program order. A load-exclusive stands for its whole pair, as a compare-and-swap. */
  readonly accesses: readonly CodeAccess[];
  readonly fence?: MemoryEffect["fence"];
  readonly exclusive?: MemoryEffect["exclusive"] | undefined;
  readonly stage?: MemoryEffect["stage"] | undefined;
  readonly plainOnly?: boolean | undefined;
  /** Its accesses happen any number of times, or not at all. */
  readonly repeated?: boolean | undefined;
  /** Its last access is ordered by the full fence alone. */
  readonly weak?: boolean | undefined;
  readonly frame?: "sets" | "clobbers" | undefined;
}

/** Nothing but registers is touched. */
export const NO_EFFECT: Effect = { accesses: [] };
export const UNKNOWN: Effect = { accesses: [], control: "unknown" };

/** Atomic, acquire or release: the program synchronises by it, so no option exempts it. */
export function synchronises({ name }: CodeAccess): boolean {
  return name !== "ld" && name !== "st";
}

export function fallsThrough({ control, conditional }: ControlFlow): boolean {
  return conditional || !(control === "jump" || control === "indirect" || control === "return" || control === "stop");
}

/** Whether other code runs before the next instruction. */
export function comesBack({ control }: ControlFlow): boolean {
  return control === "call" || control === "trap" || control === "unknown";
}

function accessesOf({ accesses, exclusive }: MemoryEffect, spelling: Spelling, { assembly }: Target): CodeAccess[] {
  if (exclusive === "store") return [];
  return accesses.map(({ name, operation, address, sameAddress }) => ({
    name,
    operation: exclusive ? "cas" : operation,
    sameAddress,
    base: address === "operand" ? assembly.base(spelling) : address === "stack" ? "stack" : "other",
  }));
}

/** Joins what the instruction table and the syntax say. Undefined for what the processor is not known to have. */
export function decode(spelling: Spelling, target: Target): Effect | undefined {
  const memory = target.table.describe(spelling);
  if (!memory) return undefined;
  const flow = target.assembly.flow(spelling);
  if (memory.role === "branch" && !flow?.control) return undefined;
  return {
    accesses: accessesOf(memory, spelling, target),
    control: flow?.control,
    conditional: flow?.conditional,
    target: flow?.target,
    range: flow?.range,
    relaxes: flow?.relaxes,
    fence: memory.fence,
    exclusive: memory.exclusive,
    stage: memory.stage,
    plainOnly: memory.plainOnly,
    repeated: memory.repeated || memory.optional,
    weak: memory.weak !== undefined,
    frame: target.assembly.frame(spelling),
  };
}

/** The same effect where the memory operand is known to be read-only. Only a plain load gains by that. */
export function fromReadOnly(effect: Effect): Effect {
  const [first, ...rest] = effect.accesses;
  if (first?.name !== "ld" || first.base !== "other" || effect.repeated || rest[0]?.sameAddress) return effect;
  return { ...effect, accesses: [{ ...first, base: "read-only" }, ...rest] };
}
