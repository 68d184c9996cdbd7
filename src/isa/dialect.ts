/** A dialect is a table of rows, each of which both reads and prints one spelling of an instruction. */

import type { Conventions } from "./conventions.ts";
import type { Instruction, Register, Size } from "./instruction.ts";
import type { InstructionTable } from "./table.ts";

export type DialectName = "X86" | "X86_64" | "AArch64" | "ARM" | "PPC" | "RISCV";

/** Gives the register that stands for a symbolic one, such as `%x0`. */
export type Symbols = (name: string) => Register;

/** The syntax of one operand. Both directions give `undefined` for what it cannot express. */
export interface Codec {
  read(text: string, symbols: Symbols): unknown;
  print(value: unknown): string | undefined;
}

type KeyOfAny<T> = T extends unknown ? keyof T : never;
type Field = KeyOfAny<Instruction>;
type ValueOfAny<T, K> = T extends unknown ? (K extends keyof T ? T[K] : never) : never;
type Fields = { readonly [K in Field]?: ValueOfAny<Instruction, K> };
/** In the order of writing. `target+left` is one operand that fills two fields. */
type Operands = { readonly [K in Field | `target+${Field}`]?: Codec };

export interface Row {
  readonly mnemonic: string;
  readonly operands: Operands;
  /** An access leaves out its `order`, which the processor's instruction table gives. */
  readonly fixed: Fields;
  /** The processor has this instruction, but herd7 7.57 does not run it. */
  readonly beyondHerd?: boolean;
}

/**
 * An instruction that is read as several simpler ones. The pattern sees single spaces, and none beside a comma.
 * In the replacement `;` separates instructions, `%_` is a spare register, and `@` is a new label.
 */
export type Idiom = readonly [pattern: RegExp, replacement: string | ((...groups: string[]) => string)];

export interface Dialect {
  readonly name: DialectName;
  /** The catalogue's model under which its tests run by default. */
  readonly model: string;
  readonly table: InstructionTable;
  readonly conventions: Conventions;
  /** The width of a register. */
  readonly wordSize: Size;
  /** By number, as herd7 prints them. */
  readonly registers: readonly string[];
  /** The registers that any operand can name, for those who allocate them. */
  readonly general: readonly Register[];
  /** Every name of a register in an initial state or a condition, in lower case. */
  readonly registerNames: ReadonlyMap<string, Register>;
  /** A register is written with `%`, which elsewhere marks a symbolic one. */
  readonly marksRegisters?: boolean;
  /** Of the rows that can print an instruction, the first is used. */
  readonly rows: () => readonly Row[];
  readonly idioms: readonly Idiom[];
  /** Features that we do not model, each with a pattern that finds it in an instruction. */
  readonly unmodelled: readonly (readonly [pattern: RegExp, feature: string])[];
}

export function row(mnemonic: string, operands: Operands, fixed: Fields, beyondHerd = false): Row {
  return { mnemonic, operands, fixed, beyondHerd };
}

/** A command pays only for the rows of the dialects that it meets. */
export function lazyRows(make: () => readonly Row[]): () => readonly Row[] {
  let rows: readonly Row[] | undefined;
  return () => {
    rows ??= make();
    return rows;
  };
}

/** `prefix` with each number below `count`. */
export function numbered(prefix: string, count: number): string[] {
  return Array.from({ length: count }, (_, number) => prefix + number);
}

export function range(first: number, last: number): Register[] {
  return Array.from({ length: last - first + 1 }, (_, index) => first + index);
}

/** A look-up of registers from lists of their names by number. */
export function byName(...lists: (readonly string[])[]): Map<string, Register> {
  return new Map(lists.flatMap((names) => names.map((name, number) => [name.toLowerCase(), number] as const)));
}

export function entries<K extends string, V>(table: Readonly<Partial<Record<K, V>>>): [K, V][] {
  return Object.entries(table) as [K, V][];
}
