import type { AssemblySyntax } from "../isa/assembly.ts";
import { oneOf } from "../isa/spelling.ts";

/** Bytes for each operand. */
const DATA: readonly (readonly [RegExp, number])[] = [
  [oneOf("byte dc\\.b [su]leb128"), 1],
  [oneOf("2byte short hword half value dc(?:\\.w)?"), 2],
  [oneOf("4byte long int dc\\.l float single inst insn"), 4],
  [oneOf("8byte quad [xd]word llong dc\\.a double tc"), 8],
  [oneOf("octa"), 16],
];
const OTHER_DATA = oneOf("ascii asciz string\\d* zero skip space fill ds(?:\\.\\w)? dcb(?:\\.\\w)? incbin ltorg pool");
const NAMED = /(?<![\w.])(?:[A-Za-z_.$"]|\d+[bf]\b)/;

/** Why a directive cannot be read, and what to do about it. */
const REFUSALS: readonly (readonly [RegExp, string])[] = [
  [/^\.intel_(?:syntax|mnemonic)\b|^\.att_syntax\s+noprefix/i, "only AT&T syntax is read; compile without -masm=intel"],
  [
    /^\.(?:push)?section\s+"?(?:__ex_table|__jump_table|xray_instr_map|\.altinstructions)\b/i,
    "this section names instructions that are patched or trapped at run time, and a fence would take their place",
  ],
  [/^\.include\b/i, "an included file would go unfenced; paste it in"],
  [/^\.(?:syntax|thumb|arm|eabi_attribute)\b/i, "this is assembly for 32-bit Arm, which is not read"],
  [/^\.(?:code16\w*|mri|altmacro|struct|offset|bundle_lock)\b/i, "this mode of the assembler is not read"],
  [
    /^\.reloc\b.*PCREL_OPT/i,
    "the linker would move this access past its fence; compile with -mno-pcrel-opt or -mno-pcrel",
  ],
];

export const OPENS_BLOCK = oneOf("if\\w* rept rep irpc?");
export const CLOSES_BLOCK = oneOf("endif endc endr");
export const SWITCHES_SECTION = oneOf("text data bss sect(?:ion)?(?:\\.s)? pushsection popsection previous subsection");
export const DEFINES = oneOf("set equ equiv eqv");

export const DISTANCE = /^\(?\s*([\w.$]+)\s*-\s*([\w.$]+)\s*\)?\s*(?:(\/|>>)\s*(\d+))?$/;

export function refusalOf(text: string): string | undefined {
  return REFUSALS.find(([pattern]) => pattern.test(text))?.[1];
}

/** The size of each operand of a directive that lays down numbers. */
export function itemSize(name: string, { word }: AssemblySyntax): number | undefined {
  return name === "word" ? word : DATA.find(([pattern]) => pattern.test(name))?.[1];
}

/** The bytes that a directive lays down, if it lays down any: infinite where only the assembler can tell. */
export function dataSize(name: string, operands: readonly string[], syntax: AssemblySyntax): number | undefined {
  const item = itemSize(name, syntax);
  if (item !== undefined) return name === "insn" ? item : item * operands.length;
  if (!OTHER_DATA.test(name)) return undefined;
  if (/^(?:asci|string$)/.test(name)) return operands.join().length;
  const count = /^(?:zero|skip|space)$/.test(name) ? Number(operands[0]) : Number.NaN;
  return Number.isInteger(count) ? count : Number.POSITIVE_INFINITY;
}

/** The little-endian bytes of numbers, with NaN for those of an expression. Undefined for any other data. */
export function bytesOf(name: string, operands: readonly string[], syntax: AssemblySyntax): number[] | undefined {
  const item = itemSize(name, syntax);
  if (name === "insn") return Array(item).fill(Number.NaN);
  if (item === undefined) return undefined;
  return operands.flatMap((operand) => {
    const value = /^(?:0x[\da-f]+|[1-9]\d*|0)$/i.test(operand) ? BigInt(operand) : undefined;
    return Array.from({ length: item }, (_, i) =>
      value === undefined ? Number.NaN : Number((value >> BigInt(8 * i)) & 0xffn),
    );
  });
}

export function holdsNames(operands: readonly string[]): boolean {
  return operands.some((operand) => NAMED.test(operand));
}

/** How many instructions some bytes are. Undefined where the last is cut short, or only a decoder could tell. */
export function instructionsIn(bytes: readonly number[] | undefined, syntax: AssemblySyntax): number | undefined {
  if (!bytes || !syntax.encodedSize) return undefined;
  let [at, count] = [0, 0];
  for (; at < bytes.length; count++) at += syntax.encodedSize(bytes.slice(at, at + 4));
  return at === bytes.length ? count : undefined;
}

/** The distance between two labels in a field of fewer than four bytes, and how far that can reach. */
export interface ShortDistance {
  readonly to: string;
  readonly from: string;
  readonly least: number;
  readonly most: number;
}

export function shortDistance(operand: string, bytes: number): ShortDistance | undefined {
  const [, to, from, operator, amount] = (bytes < 4 && DISTANCE.exec(operand)) || [];
  if (to === undefined) return undefined;
  const scale = operator === ">>" ? 2 ** Number(amount) : Number(amount ?? 1);
  const values = 256 ** bytes;
  // LLVM shifts, and reads its entries as unsigned. GCC divides, and extends the sign.
  const least = operator === ">>" ? 0 : -values / 2;
  return { to, from, least: least * scale, most: (least + values - 1) * scale };
}

export interface Alignment {
  readonly boundary: number;
  /** The padding is left out if it would be longer. */
  readonly most: number;
}

export function alignmentOf(name: string, operands: readonly string[], syntax: AssemblySyntax): Alignment | undefined {
  if (!/^(?:p2|b)?align[wl]?$/.test(name)) return undefined;
  const inBytes = name.startsWith("b") || (name === "align" && syntax.alignsInBytes);
  const boundary = (inBytes ? Number(operands[0]) : 2 ** Number(operands[0])) || 1;
  return { boundary, most: Math.min(Number(operands[2]) || boundary, boundary - 1) };
}
