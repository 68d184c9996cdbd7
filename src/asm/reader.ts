import type { AssemblySyntax } from "../isa/assembly.ts";
import { type Spelling, spell, splitOperands } from "../isa/spelling.ts";
import { InputError, LimitError } from "../text/errors.ts";
import * as directives from "./directives.ts";
import { decode, type Effect } from "./effect.ts";
import type { DataRun, Instruction, Label, Listing, Piece, ShortEntry } from "./listing.ts";
import { type Section, Sections } from "./sections.ts";
import { keepGlobalEntry } from "./selection.ts";
import { readStatements, type Statement } from "./statements.ts";
import { describesCode, Symbols } from "./symbols.ts";
import type { Target } from "./target.ts";

const ASSIGNMENT = /^([\w.$]+)\s*==?\s*(.*)$/;
const MAX_INSTRUCTIONS = 500_000;
const EXPAND = "write it out in full";

/** What is open at the end of a section. */
interface Tail {
  last?: Instruction | undefined;
  labels: Label[];
  prefixes: string[];
  prefixLine?: number;
  /** Where the statements start that belong to the next instruction. */
  held?: number | undefined;
  /** Whether all, or only the last, of the directives in a run of data could be prefixes. */
  dataPrefixes?: "all" | "last" | undefined;
  /** An alignment, or the end of a function, has come since `last`. */
  isApart?: boolean;
}

class Reader {
  readonly instructions: Instruction[] = [];
  readonly pieces: Piece[] = [];
  readonly labels = new Map<string, Label>();
  readonly symbols = new Symbols();
  readonly shortEntries: ShortEntry[] = [];
  readonly directives = new Set<string>();
  readonly #syntax: AssemblySyntax;
  readonly #sections = new Sections();
  readonly #tails = new Map<Section, Tail>();
  readonly #macros = new Set<string>();
  /** The open `.if` and `.rept` blocks. */
  readonly #blocks: { section: Section; times: number; line: number }[] = [];
  #macroDepth = 0;
  #line = 0;

  constructor(
    readonly target: Target,
    readonly file: string | undefined,
  ) {
    this.#syntax = target.assembly;
  }

  #refuse(reason: string): never {
    throw new InputError(reason, { file: this.file, line: this.#line });
  }

  get #tail(): Tail {
    const tail = this.#tails.get(this.#sections.current) ?? { labels: [], prefixes: [] };
    this.#tails.set(this.#sections.current, tail);
    return tail;
  }

  read({ text, isLabel, offset, line }: Statement): void {
    this.#line = line;
    const word = isLabel ? "" : (/^[\w.$]*/.exec(text) as string[])[0].toLowerCase();
    if (word === ".macro" && this.#macroDepth++ === 0) this.#macros.add(text.split(/[\s,]+/)[1]?.toLowerCase());
    if (this.#macroDepth > 0) {
      if (word === ".endm") this.#macroDepth--;
      return;
    }
    const piece: Piece = { section: this.#sections.current, offset, size: [0, 0] };
    const { last } = this.#tail;
    const annotatesLast = /^\.(?:cfi_(?!endproc)|loc\s|reloc\s+\.\s*-)/i.test(text) && !isLabel;
    if (last && !annotatesLast && this.#blocks.length === 0) last.end ??= offset;

    const assignment = ASSIGNMENT.exec(text);
    if (isLabel) this.#label(text, piece);
    else if (assignment) this.#define(assignment[1], assignment[2], piece);
    else if (this.#macros.has(word)) this.#refuse(`the macro ${word} hides its code; ${EXPAND}`);
    else if (word.startsWith(".")) this.#directive(word.slice(1), text, piece);
    else if (/^\S+\s+\.req\s/i.test(text))
      this.#refuse("a register alias hides what an instruction does; spell it out");
    else this.#instruction(text, piece);
    if (piece.section.executable) this.pieces.push(piece);
  }

  #label(text: string, piece: Piece): void {
    const label = { name: this.symbols.define(text, piece.section), piece, instruction: undefined };
    const tail = this.#tail;
    if (piece.section.executable && this.#blocks.length > 0)
      this.#refuse(`a label in .if or .rept is not read; ${EXPAND}`);
    if (tail.prefixes.length > 0) this.#refuse("a label parts an instruction from its prefix, so no fence fits there");
    tail.labels.push(label);
    if (piece.section.executable) this.labels.set(label.name, label);
  }

  #define(name: string, value: string, piece: Piece): void {
    if (name === "." && piece.section.executable) this.#refuse("code at a fixed offset has no room for fences");
    if (/^\.(?:\s*\+\s*0)?$/.test(value)) this.#label(name, piece);
    // A difference, such as the size of a function, is no address.
    else if (!directives.DISTANCE.test(value)) this.symbols.use(value, "foreign");
  }

  #add(spelling: Spelling, piece: Piece, effect: Effect | undefined, data?: DataRun): void {
    const tail = this.#tail;
    const instruction: Instruction = {
      spelling,
      piece,
      line: this.#line,
      firstLine: tail.prefixLine ?? this.#line,
      labels: tail.labels,
      previous: tail.last,
      next: undefined,
      effect,
      data,
      target: effect?.target && this.symbols.resolve(effect.target),
      site: tail.held ?? piece.offset,
      end: undefined,
    };
    for (const label of tail.labels) label.instruction = instruction;
    if (tail.last) tail.last.next = instruction;
    if (this.instructions.push(instruction) > MAX_INSTRUCTIONS) {
      throw new LimitError(`more than the limit of ${MAX_INSTRUCTIONS} instructions`, {
        file: this.file,
        line: this.#line,
      });
    }
    this.#tails.set(piece.section, { last: instruction, labels: [], prefixes: [] });
  }

  /** Makes the run of data just read a prefix of the next instruction, if that is what it spells. */
  #absorbPrefixes(tail: Tail): void {
    const data = tail.last;
    if (!data || !tail.dataPrefixes || tail.labels.length > 0) return;
    if (tail.dataPrefixes === "last") this.#refuse("the bytes before this may end an instruction or be its prefix");
    this.instructions.splice(this.instructions.lastIndexOf(data), 1);
    Object.assign(tail, { last: data.previous, labels: data.labels, held: data.site, dataPrefixes: undefined });
  }

  #instruction(text: string, piece: Piece): void {
    const tail = this.#tail;
    const own = spell(text, this.target);
    if (!piece.section.executable) {
      this.#refuse(
        `this section is not marked as code, so ${JSON.stringify(own.mnemonic.slice(0, 40))} cannot be fenced in it`,
      );
    }
    this.#absorbPrefixes(tail);
    if (own.mnemonic === "") {
      if (this.#blocks.length > 0) this.#refuse(`a prefix in .if or .rept is not read; ${EXPAND}`);
      tail.held ??= piece.offset;
      tail.prefixLine ??= this.#line;
      tail.prefixes.push(...own.prefixes);
      piece.size = [own.prefixes.length, own.prefixes.length];
      return;
    }
    const spelling = { ...own, prefixes: [...tail.prefixes, ...own.prefixes] };
    const effect = decode(spelling, this.target);
    piece.size = this.#syntax.size(own);
    for (const { section, times } of this.#blocks) {
      const isPlain = effect && !effect.accesses.length && !effect.control && !effect.exclusive && !effect.fence;
      if (!isPlain || section !== piece.section || text.includes("\\")) {
        this.#refuse(`an access, fence or branch in .if or .rept is not read; ${EXPAND}`);
      }
      piece.size = [0, piece.size[1] * times];
    }
    for (const operand of own.operands) {
      const isJump = effect?.control === "jump" && operand === effect.target;
      // `%pcrel_lo` names the `auipc` that it pairs with.
      if (!isJump && !operand.includes("%pcrel_lo")) this.symbols.use(operand, effect?.control ? "foreign" : "code");
    }
    this.#add(spelling, piece, effect);
  }

  #data(name: string, operands: readonly string[], piece: Piece): void {
    const item = describesCode(piece.section) ? undefined : directives.itemSize(name, this.#syntax);
    for (const operand of item === undefined ? [] : operands) {
      this.symbols.useInData(operand, piece.section);
      const distance = name.endsWith("128") ? undefined : directives.shortDistance(operand, item as number);
      if (!distance) continue;
      const [to, from] = [distance.to, distance.from].map((label) => this.symbols.resolve(label));
      this.shortEntries.push({ ...distance, to, from, line: this.#line });
    }
    if (!piece.section.executable) return;
    if (this.#blocks.length > 0) this.#refuse(`data among code in .if or .rept is not read; ${EXPAND}`);
    const tail = this.#tail;
    const bytes = directives.bytesOf(name, operands, this.#syntax);
    const { isPrefixByte } = this.#syntax;
    const arePrefixes = isPrefixByte && bytes && (item ?? 0) <= 2 && bytes.every(isPrefixByte);
    const run = tail.labels.length === 0 && tail.held === undefined ? tail.last?.data : undefined;
    // A run ends with each whole instruction that it may spell, so that a fence can follow it.
    if (tail.last && run && !directives.instructionsIn(run.bytes, this.#syntax) && !/^ins[tn]$/.test(name)) {
      if (bytes) for (const byte of bytes) run.bytes?.push(byte);
      else run.bytes = undefined;
      tail.last.end = undefined;
      tail.dataPrefixes = arePrefixes ? (tail.dataPrefixes ?? "last") : undefined;
      return;
    }
    this.#add({ mnemonic: `.${name}`, operands, prefixes: [] }, piece, undefined, {
      bytes,
      isSymbolic: directives.holdsNames(operands),
      adjoins: !tail.isApart,
    });
    if (arePrefixes) this.#tail.dataPrefixes = "all";
  }

  #block(name: string, count: string | undefined, section: Section): void {
    if (directives.OPENS_BLOCK.test(name)) {
      const times = name.startsWith("if") ? 1 : Number(count) || Number.POSITIVE_INFINITY;
      this.#blocks.push({ section, times, line: this.#line });
      return;
    }
    const open = this.#blocks.at(-1) ?? this.#refuse(`.${name} closes nothing`);
    if (open.section !== section) this.#refuse(`a change of section in .if or .rept is not read; ${EXPAND}`);
    if (directives.CLOSES_BLOCK.test(name)) this.#blocks.pop();
  }

  #directive(name: string, text: string, piece: Piece): void {
    if (/^(?:cfi_endproc|size|(?:p2|b)?align[wl]?)$/.test(name)) this.#tail.isApart = true;
    if (name.startsWith("cfi_") || name === "loc") return;
    const refusal = directives.refusalOf(text);
    if (refusal) this.#refuse(refusal);
    const operands = splitOperands(text.slice(name.length + 1).trim());
    const [first = "", second = ""] = operands;
    const bytes = directives.dataSize(name, operands, this.#syntax);
    piece.alignment = directives.alignmentOf(name, operands, this.#syntax);
    if (bytes !== undefined) {
      piece.size = [Number.isFinite(bytes) ? bytes : 0, bytes];
      this.#data(name, operands, piece);
    } else if (directives.SWITCHES_SECTION.test(name)) this.#sections.follow(name, operands);
    else if (directives.OPENS_BLOCK.test(name) || directives.CLOSES_BLOCK.test(name) || name.startsWith("else")) {
      this.#block(name, first, piece.section);
    } else if (directives.DEFINES.test(name)) this.#define(first, second, piece);
    else if (name === "org") this.#define(".", first, piece);
    else if (name === "nops") piece.size = [0, Number(first) || Number.POSITIVE_INFINITY];
    else if (name === "localentry") keepGlobalEntry(this.labels.get(this.symbols.resolve(first)));
    else if (name === "tlsdesccall" || (name === "reloc" && !/^\.\s*-/.test(first))) this.#tail.held ??= piece.offset;
    else if (!this.symbols.declare(name, text, operands)) this.directives.add(`.${name}`);
  }

  finish(length: number): void {
    this.#line = this.#blocks.at(-1)?.line ?? this.#line;
    if (this.#blocks.length > 0 || this.#macroDepth > 0) this.#refuse("an .if, .rept or .macro is never closed");
    for (const { last } of this.#tails.values()) if (last) last.end ??= length;
    this.symbols.settle();
  }
}

/** Reads GNU assembly for a processor. What cannot be read without being an assembler is refused. */
export function readListing(text: string, target: Target, file?: string): Listing {
  const statements = readStatements(text, target.assembly, file);
  if (statements.length === 0) throw new InputError("there is no assembly in this file", { file });
  const reader = new Reader(target, file);
  for (const statement of statements) reader.read(statement);
  reader.finish(text.length);
  return reader;
}
