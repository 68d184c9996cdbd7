import type { SizeBounds } from "../isa/assembly.ts";
import type { Spelling } from "../isa/spelling.ts";
import type { Alignment, ShortDistance } from "./directives.ts";
import type { Effect } from "./effect.ts";
import type { Section } from "./sections.ts";
import type { Symbols } from "./symbols.ts";
import type { Target } from "./target.ts";

/** A statement in a section of code, and the room that it takes. */
export interface Piece {
  readonly section: Section;
  readonly offset: number;
  size: SizeBounds;
  alignment?: Alignment | undefined;
}

export interface Label {
  readonly name: string;
  readonly piece: Piece;
  /** What it stands on. Nothing at the end of its section. */
  instruction: Instruction | undefined;
}

/** Directives in a row that lay down data among instructions. */
export interface DataRun {
  /** Its bytes, with NaN for those that an expression gives. Undefined if it holds a string or a fill. */
  bytes: number[] | undefined;
  /** Its first directive names a symbol, as an argument that a callee reads past its call does. */
  readonly isSymbolic: boolean;
  /** Nothing that ends a function, and no alignment, stands between it and the statement before. */
  readonly adjoins: boolean;
}

/** An instruction with its prefixes, or a run of data among instructions. */
export interface Instruction {
  readonly spelling: Spelling;
  readonly piece: Piece;
  readonly line: number;
  /** Of its first prefix. */
  readonly firstLine: number;
  readonly labels: readonly Label[];
  readonly previous: Instruction | undefined;
  next: Instruction | undefined;
  /** Undefined for data, and for what the processor is not known to have. */
  effect: Effect | undefined;
  readonly data: DataRun | undefined;
  /** `effect.target`, with numeric labels resolved if it is a plain name. */
  readonly target: string | undefined;
  /** Where a fence before it goes, as an offset of the source. */
  site: number;
  /** Where a fence after it goes: past its unwinding notes, and before any label. */
  end: number | undefined;
}

/** An entry of a jump table. */
export interface ShortEntry extends ShortDistance {
  readonly line: number;
}

export interface Warning {
  readonly line: number;
  readonly message: string;
}

/** A file of assembly, as its assembler would see it. */
export interface Listing {
  readonly file: string | undefined;
  readonly target: Target;
  readonly instructions: readonly Instruction[];
  readonly pieces: readonly Piece[];
  /** Those in sections of code. */
  readonly labels: ReadonlyMap<string, Label>;
  readonly symbols: Symbols;
  /** The directives that the reader passed over, each once, as `.code32`. */
  readonly directives: ReadonlySet<string>;
  readonly shortEntries: readonly ShortEntry[];
}
