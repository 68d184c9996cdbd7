import type { Alignment, ShortDistance } from "./directives.ts";
import type { Effect, Processor, Size, Spelling } from "./processor.ts";
import type { Section } from "./sections.ts";
import type { Symbols } from "./symbols.ts";

/** A statement in a section of code, and the room that it takes. */
export interface Piece {
  readonly section: Section;
  readonly offset: number;
  size: Size;
  alignment?: Alignment | undefined;
}

export interface Label {
  readonly name: string;
  readonly piece: Piece;
  /** What it stands on. Nothing at the end of its section. */
  instruction: Instruction | undefined;
}

/** An instruction with its prefixes, or a run of data among instructions. */
export interface Instruction {
  readonly spelling: Spelling;
  readonly piece: Piece;
  readonly line: number;
  readonly labels: readonly Label[];
  readonly previous: Instruction | undefined;
  next: Instruction | undefined;
  /** Undefined for data, and for what the processor is not known to have. */
  effect: Effect | undefined;
  readonly isData: boolean;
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
  readonly processor: Processor;
  readonly instructions: readonly Instruction[];
  readonly pieces: readonly Piece[];
  /** Those in sections of code. */
  readonly labels: ReadonlyMap<string, Label>;
  readonly symbols: Symbols;
  readonly shortEntries: readonly ShortEntry[];
}
