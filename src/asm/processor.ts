import type { Operation } from "../model/model.ts";

/** The register that an address is built on: the stack pointer, the usual frame pointer, or any other. */
export type Base = "stack" | "frame" | "other";

export interface Access {
  readonly operation: Operation;
  readonly base: Base;
  /** Atomic, acquire or release: the program synchronises by it, so no option exempts it. */
  readonly synchronises?: boolean;
  /** The write of an instruction that has just read the same address. */
  readonly sameAddress?: boolean;
}

/**
 * Where control goes. A `jump` names its target and an `indirect` one does not. A `trap` enters the kernel and comes
 * back, and a `stop` does not come back. An `unknown` instruction may do anything.
 */
export type Control = "jump" | "indirect" | "call" | "return" | "trap" | "stop" | "unknown";

/** What one instruction does, as far as ordering goes. */
export interface Effect {
  /** In program order. */
  readonly accesses?: readonly Access[];
  readonly control?: Control | undefined;
  /** Control may also go on to the next instruction. */
  readonly conditional?: boolean;
  /** The operand of a direct jump or call, or of an access relative to the instruction's own address. */
  readonly target?: string | undefined;
  /** How many bytes away `target` may be, where that is short enough to matter. */
  readonly range?: number | undefined;
  /** Some assemblers make the instruction longer where it does not reach. */
  readonly relaxes?: boolean;
  /** The fence that it is, by its name in the processor's model. */
  readonly fence?: string | undefined;
  readonly exclusive?: "load" | "store";
  /** Weaker than the model's accesses, so that only the full fence orders it: on both sides, or after it. */
  readonly weak?: "both" | "after" | undefined;
  /** What it does to the usual frame pointer: points it into the stack, or puts anything else there. */
  readonly frame?: "sets" | "clobbers" | undefined;
}

/** An instruction as written, with the mnemonic in lower case. */
export interface Spelling {
  readonly mnemonic: string;
  readonly operands: readonly string[];
  readonly prefixes: readonly string[];
}

/** The least and the most bytes. */
export type Size = readonly [number, number];

export interface Processor {
  readonly name: string;
  /** The catalogue's models for it. */
  readonly models: readonly string[];
  readonly comment: "#" | "//";
  /** The size of most instructions, where there is one. */
  readonly width?: number;
  /** What `.word` holds, in bytes. */
  readonly word: number;
  /** By its name in the models. */
  readonly fullFence: string;
  readonly prefix?: RegExp;
  /** Mnemonics that must stay at their labels: landing pads for indirect branches, and halves of relocations. */
  readonly anchor?: RegExp;
  /** Undefined for what this processor is not known to have. */
  decode(spelling: Spelling): Effect | undefined;
  size(spelling: Spelling): Size;
  /**
   * How many instructions, from the one at `index`, a linker or an unwinder expects to find in a row. Each such
   * sequence holds a call, and its other accesses are that call's private business.
   */
  sequence?(code: readonly Spelling[], index: number): number;
}

/** Nothing but registers is touched. */
export const PLAIN: Effect = {};

/** A test for a whole word, from alternatives that are separated by white space. */
export function oneOf(alternatives: string, suffix = ""): RegExp {
  return new RegExp(`^(?:${alternatives.trim().split(/\s+/).join("|")})${suffix}$`);
}

/** How many instructions from `index` up to the first that passes the test, or 1 if none of the next few does. */
export function through(code: readonly Spelling[], index: number, isLast: (spelling: Spelling) => boolean): number {
  const LONGEST = 5;
  return code.slice(index, index + LONGEST).findIndex(isLast) + 1 || 1;
}

/** Splits at the commas outside brackets and strings. */
export function splitOperands(text: string): string[] {
  const operands: string[] = [];
  let [depth, from, quoted] = [0, 0, false];
  for (let i = 0; i < text.length; i++) {
    const character = text[i];
    if (character === '"') quoted = !quoted;
    else if (quoted) i += character === "\\" ? 1 : 0;
    else if (character === "(" || character === "[" || character === "{") depth++;
    else if (character === ")" || character === "]" || character === "}") depth--;
    else if (character === "," && depth === 0) {
      operands.push(text.slice(from, i).trim());
      from = i + 1;
    }
  }
  if (text.length > 0) operands.push(text.slice(from).trim());
  return operands;
}

/** Takes an instruction's text apart. One that is all prefixes has an empty mnemonic. */
export function spell(text: string, { prefix }: Processor): Spelling {
  const prefixes: string[] = [];
  let rest = text;
  for (;;) {
    const end = rest.search(/[\s*%($]/);
    const mnemonic = (end <= 0 ? rest : rest.slice(0, end)).toLowerCase();
    rest = rest.slice(mnemonic.length).trim();
    if (!prefix?.test(mnemonic)) return { mnemonic, operands: splitOperands(rest), prefixes };
    prefixes.push(mnemonic);
  }
}
