import { spell } from "../../isa/spelling.ts";
import { cached } from "../../text/cached.ts";
import { decode, type Effect, fromReadOnly, NO_EFFECT, UNKNOWN } from "../effect.ts";
import { SURVEYED } from "../target.ts";
import type { Layout } from "./elf.ts";
import { hexAt, Shapes } from "./shapes.ts";

/** `-r` shows which jumps of an object file have no target yet. */
export const OBJDUMP_FLAGS = ["-d", "-r", "-w", "--no-show-raw-insn"];
export const NO_TARGET = -1;

const HEADING = /^([\da-f]+) <(.*)>:$/;
const INSTRUCTION = / *[\da-f]+:\t/y;
const { branch: BRANCH, relocation, readOnlyRelocation } = SURVEYED.assembly.binary;

/** What an instruction does, and what it does where its operand turns out to be read-only. */
interface Meaning {
  readonly usual: Effect;
  readonly fromReadOnly: Effect;
}

/** A slice of a chunk would keep the whole chunk alive. */
function copyOf(text: string): string {
  return [...text].join("");
}

/** The instructions of a binary that bear on ordering, in order of address, from objdump's output. */
export class Disassembly {
  readonly addresses: number[] = [];
  readonly effects: Effect[] = [];
  /** For a direct jump or call. */
  readonly targets: number[] = [];
  /** By the address of a symbol or a section. Those that are only near a symbol have no name. */
  readonly headings = new Map<number, string | undefined>();
  /** How often each unknown mnemonic occurs. */
  readonly unknown = new Map<string, number>();
  instructions = 0;
  #lastAddress = -1;
  /** The sections of an object file all start at 0, and are laid end to end here. */
  #bias = 0;
  #unfinished = "";
  readonly #shapes = new Shapes((text) => this.#meaningOf(text));
  /** Equal effects are one object, which keeps them small and quick to read. */
  readonly #shared = new Map<string, Meaning>();

  /** Each address at which an instruction starts is taken out of `unseen`. */
  constructor(
    readonly layout: Layout,
    readonly unseen?: Set<number>,
  ) {}

  get end(): number {
    return this.#lastAddress + 1;
  }

  /** Takes the next part of the output, which may end within a line. */
  feed(chunk: string): void {
    const text = this.#unfinished + chunk;
    let start = 0;
    for (let end = text.indexOf("\n"); end >= 0; start = end + 1, end = text.indexOf("\n", start)) {
      INSTRUCTION.lastIndex = start;
      if (!INSTRUCTION.test(text)) this.#heading(text.slice(start, end));
      else this.#instruction(text, hexAt(text, start) + this.#bias, INSTRUCTION.lastIndex, end);
    }
    this.#unfinished = text.slice(start);
  }

  #heading(line: string): void {
    const [, digits, symbol] = HEADING.exec(line) ?? [];
    if (digits === undefined) return;
    const address = Number.parseInt(digits, 16);
    if (address + this.#bias <= this.#lastAddress) this.#bias = this.#lastAddress + 16 - address;
    const name = copyOf(symbol.replace(/@(?!plt$).*/, ""));
    this.headings.set(address + this.#bias, /[+-]0x[\da-f]+$|^[.*]/.test(symbol) ? undefined : name);
  }

  #instruction(text: string, address: number, from: number, to: number): void {
    this.instructions++;
    this.#lastAddress = address;
    this.unseen?.delete(address);
    BRANCH.lastIndex = from;
    const isBranch = BRANCH.test(text);
    const meaning = this.#shapes.meaningOf(text, from, isBranch ? BRANCH.lastIndex : to, isBranch);
    if (!meaning) return;
    if (meaning.usual === UNKNOWN) {
      const mnemonic = copyOf(text.slice(from, to).split(/\s/)[0]);
      this.unknown.set(mnemonic, (this.unknown.get(mnemonic) ?? 0) + 1);
    }
    const hasTarget = isBranch && !text.slice(from, to).includes(relocation);
    this.addresses.push(address);
    const isReadOnly = meaning.fromReadOnly !== meaning.usual && this.#isReadOnly(text, this.#shapes.end, to);
    this.effects.push(isReadOnly ? meaning.fromReadOnly : meaning.usual);
    this.targets.push(hasTarget ? hexAt(text, BRANCH.lastIndex) + this.#bias : NO_TARGET);
  }

  /** objdump works out an address that is relative to the instruction's own, and puts it in a comment. */
  #isReadOnly(text: string, comment: number, to: number): boolean {
    if (text[comment] !== "#") return false;
    if (this.layout.readOnly.length === 0) return readOnlyRelocation.test(text.slice(comment, to));
    const address = hexAt(text, comment + (text.startsWith("# 0x", comment) ? 4 : 1));
    return this.layout.readOnly.some(([from, end]) => from <= address && address < end);
  }

  #meaningOf(text: string): Meaning | null {
    const spelling = spell(text, SURVEYED);
    const decoded = spelling.mnemonic === "" ? NO_EFFECT : decode(spelling, SURVEYED);
    if (!decoded) return { usual: UNKNOWN, fromReadOnly: UNKNOWN };
    // Weak stores are translated as ordinary ones, which leaves the lesser fences nothing to order.
    const fence = decoded.fence === SURVEYED.fullFence ? decoded.fence : undefined;
    if (!(decoded.accesses.length > 0 || decoded.control || decoded.frame || fence)) return null;
    const usual = { ...decoded, fence, target: undefined };
    return cached(this.#shared, JSON.stringify(usual), () => ({ usual, fromReadOnly: fromReadOnly(usual) }));
  }

  /** The index of the first instruction at or after an address. */
  indexAt(address: number): number {
    let [low, high] = [0, this.addresses.length];
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.addresses[middle] < address) low = middle + 1;
      else high = middle;
    }
    return low;
  }
}
