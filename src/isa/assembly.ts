/** What reading a processor's assembly takes beside its instruction table: syntax, control flow and addresses. */
import type { Spelling } from "./spelling.ts";

/** The register that an address is built on: the stack pointer, the usual frame pointer, or any other. */
export type BaseRegister = "stack" | "frame" | "other";

/**
 * Where control goes. A `jump` names its target and an `indirect` one does not. A `trap` enters the kernel and comes
 * back, and a `stop` does not come back. An `unknown` instruction may do anything.
 */
export type Control = "jump" | "indirect" | "call" | "return" | "trap" | "stop" | "unknown";

/** Where an instruction sends control, and what it names relative to its own address. */
export interface ControlFlow {
  readonly control?: Control | undefined;
  /** Control may also go on to the next instruction. */
  readonly conditional?: boolean | undefined;
  /** The operand of a direct jump or call, or of an access relative to the instruction's own address. */
  readonly target?: string | undefined;
  /** How many bytes away `target` may be, where that is short enough to matter. */
  readonly range?: number | undefined;
  /** Some assemblers make the instruction longer where it does not reach. */
  readonly relaxes?: boolean | undefined;
}

/** The least and the most bytes. */
export type SizeBounds = readonly [number, number];

/** An atomic on the stack that orders ordinary accesses as the full fence does, and costs less. */
export interface FenceSubstitute {
  readonly text: string;
  /** Whether an instruction or a directive shows that the substitute is safe nowhere in its file. */
  isRuledOutBy(spelling: Spelling): boolean;
  /** Where the stack pointer's new value comes from, if not from its old one. */
  stackPointerSource(spelling: Spelling): Exclude<BaseRegister, "stack"> | undefined;
}

/** How GNU objdump shows the processor's binaries. */
export interface BinaryFormat {
  /** Sticky: a direct jump or call, up to the digits of its target. */
  readonly branch: RegExp;
  /** What the name of every relocation starts with. */
  readonly relocation: string;
  /** A relocation that points an operand at the global offset table or into read-only data. */
  readonly readOnlyRelocation: RegExp;
}

export interface AssemblySyntax {
  /** ELF's `e_machine`. */
  readonly machine: number;
  readonly comment: "#" | "//";
  /** The size of most instructions, where there is one. */
  readonly width?: number;
  /** What `.word` holds, in bytes. */
  readonly word: number;
  /** `.align` takes a number of bytes, and not a power of two. */
  readonly alignsInBytes?: boolean;
  /** Mnemonics that must stay at their labels: landing pads for indirect branches, and halves of relocations. */
  readonly anchor?: RegExp;
  readonly substitute?: FenceSubstitute;
  readonly binary?: BinaryFormat;
  /** Whether it adds a bare number to its own address. */
  addsToOwnAddress?(spelling: Spelling): boolean;
  isPrefixByte?(byte: number): boolean;
  /** The size of the instruction that starts with these bytes, where that takes no decoder. Unknown bytes are NaN. */
  encodedSize?(bytes: readonly number[]): number;
  /** Undefined for an instruction that only goes on to the next, and for a branch whose operands do not fit. */
  flow(spelling: Spelling): ControlFlow | undefined;
  /** Of the memory operand. */
  base(spelling: Spelling): BaseRegister;
  /** What it does to the usual frame pointer: points it into the stack, or puts anything else there. */
  frame(spelling: Spelling): "sets" | "clobbers" | undefined;
  /** The symbol that a load reads at a constant offset, which may be `OFFSET_TABLE`. `at` finds a label's instruction. */
  loadedSymbol(spelling: Spelling, at: (label: string) => Spelling | undefined): string | undefined;
  size(spelling: Spelling): SizeBounds;
  /**
   * How many instructions, from the one at `index`, a linker or a runtime expects to find just as they are: 0 for most.
   * Their accesses are that runtime's own, except those of a call.
   */
  glued?(code: readonly Spelling[], index: number): number;
}

export const OFFSET_TABLE = "_GLOBAL_OFFSET_TABLE_";
export const KIBIBYTE = 2 ** 10;

const LONGEST_GLUED = 5;

/** How many instructions there are from `index` up to the first that passes the test: 0 if none of the next few does. */
export function through(code: readonly Spelling[], index: number, isLast: (spelling: Spelling) => boolean): number {
  return code.slice(index, index + LONGEST_GLUED).findIndex(isLast) + 1;
}

/** The name in `name`, `name+8` or `8+name`. */
export function symbolIn(expression: string | undefined): string | undefined {
  return /^\(?(?:\d+\+)?([A-Za-z_.][\w.$]*)(?:\+\d+)?\)?$/.exec(expression ?? "")?.[1];
}
