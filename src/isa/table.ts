/** A processor's instruction table: what each spelling does to memory, in the words of the processor's model. */
import type { AccessOperation } from "../model/model.ts";
import { oneOf, type Spelling } from "./spelling.ts";

export interface MemoryAccess {
  /** The access of the model that it is, which gives its ordering: `ld`, `ld.acq`, `rmw.acqrel`, `st.excl`. */
  readonly name: string;
  readonly operation: AccessOperation;
  /** Where the address is: in the memory operand, in the stack pointer, or in another register. */
  readonly address: "operand" | "stack" | "register";
  /** The write of an instruction that has just read the same address. */
  readonly sameAddress?: boolean;
}

export interface MemoryEffect {
  /** In program order. */
  readonly accesses: readonly MemoryAccess[];
  /** The fence of the model that it is. */
  readonly fence?: string | undefined;
  /** A barrier, even if it is one that orders no ordinary memory between cores. */
  readonly barrier?: boolean;
  /** Half of an exclusive pair. */
  readonly exclusive?: "load" | "store";
  /** No instruction does the same with acquire or release: vectors, floating point, pairs and strings. */
  readonly plainOnly?: boolean;
  /** Its accesses happen many times, and no fence can come between them. */
  readonly repeated?: boolean;
  /** Its accesses may not happen, as under a mask or with a count of zero. */
  readonly optional?: boolean;
  /** Weaker than the model's accesses, so that only the full fence orders it: on both sides, or after it. */
  readonly weak?: "both" | "after";
  /** An atomic that orders as the full fence does, and so may stand for it. */
  readonly fullyOrdered?: boolean;
  /** One of three instructions that must stay together, and between them make the accesses once. */
  readonly stage?: "prologue" | "main" | "epilogue";
  /** The feature level that this spelling needs, where that is above the level of its access. */
  readonly level?: string;
  /** What it does in a retry loop, where that is more than arithmetic. */
  readonly role?: "compare" | "branch";
}

export interface TableRow {
  readonly mnemonics: RegExp;
  /** What the row asks of the prefixes. */
  readonly prefixed?: (prefixes: readonly string[]) => boolean;
  /** What the row asks of the operands. A bare mnemonic, as in a mapping, is not asked. */
  readonly fits?: ((operands: readonly string[]) => boolean) | undefined;
  /** A function gives undefined for a spelling that the row does not take after all. */
  readonly effect: MemoryEffect | ((spelling: Spelling) => MemoryEffect | undefined);
}

/** Nothing but registers is touched. */
export const NO_ACCESS: MemoryEffect = { accesses: [] };
export const COMPARE: MemoryEffect = { accesses: [], role: "compare" };
export const BRANCH: MemoryEffect = { accesses: [], role: "branch" };

/** Vector accesses under a mask or a length, and strings. */
export const ANY_NUMBER = { plainOnly: true, repeated: true, optional: true } as const;

export function memoryAccess(name: string, address: MemoryAccess["address"] = "operand"): MemoryAccess {
  return { name, operation: name.split(".")[0] as AccessOperation, address };
}

/** One access of the model, at the memory operand. */
export function does(name: string, traits: Omit<MemoryEffect, "accesses"> = {}): MemoryEffect {
  const access = memoryAccess(name);
  if (!name.includes(".excl")) return { accesses: [access], ...traits };
  return { accesses: [access], exclusive: access.operation === "ld" ? "load" : "store", ...traits };
}

export function barrier(fence?: string): MemoryEffect {
  return { accesses: [], barrier: true, fence };
}

/** `mnemonics` are patterns with white space between them. */
export function instructions(
  mnemonics: string | RegExp,
  effect: TableRow["effect"],
  fits?: TableRow["fits"],
): TableRow {
  return { mnemonics: typeof mnemonics === "string" ? oneOf(mnemonics) : mnemonics, effect, fits };
}

/** The first row that takes a spelling describes it. Rows are made when first needed, to keep start-up short. */
export class InstructionTable {
  private readonly makeRows: () => readonly TableRow[];
  private rows: readonly TableRow[] | undefined;
  private readonly byMnemonic = new Map<string, readonly TableRow[]>();

  constructor(makeRows: () => readonly TableRow[]) {
    this.makeRows = makeRows;
  }

  private rowsOf(mnemonic: string): readonly TableRow[] {
    let found = this.byMnemonic.get(mnemonic);
    if (found) return found;
    this.rows ??= this.makeRows();
    found = this.rows.filter((row) => row.mnemonics.test(mnemonic));
    if (found.length > 0) this.byMnemonic.set(mnemonic, found);
    return found;
  }

  /** What a whole instruction does. Undefined for one that the processor is not known to have. */
  describe(spelling: Spelling): MemoryEffect | undefined {
    for (const row of this.rowsOf(spelling.mnemonic)) {
      const effect = row.fits?.(spelling.operands) === false ? undefined : effectOf(row, spelling);
      if (effect) return effect;
    }
    return undefined;
  }

  /** All that a mnemonic may do, whatever its operands: x86's `mov` stores, loads or does neither. */
  meanings(spelling: Spelling): MemoryEffect[] {
    return this.rowsOf(spelling.mnemonic).flatMap((row) => effectOf(row, spelling) ?? []);
  }
}

function effectOf({ prefixed, effect }: TableRow, spelling: Spelling): MemoryEffect | undefined {
  if (prefixed?.(spelling.prefixes) === false) return undefined;
  return typeof effect === "function" ? effect(spelling) : effect;
}
