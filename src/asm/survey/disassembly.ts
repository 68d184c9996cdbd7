import { type Effect, spell } from "../processor.ts";
import { x86 } from "../processors/x86.ts";
import { hexAt, Shapes } from "./shapes.ts";

/** `-r` shows which jumps of an object file have no target yet. */
export const OBJDUMP_FLAGS = ["-d", "-r", "-w", "--no-show-raw-insn"];
export const NO_TARGET = -1;

const HEADING = /^([\da-f]+) <(.*)>:$/;
const INSTRUCTION = / *[\da-f]+:\t/y;
/** A direct jump or call, up to the digits of its target. */
const BRANCH = /(?:[\w.]+ )*(?:j|call|loop|xbegin)\S* +(?:0x)?(?=[\da-f]+\s)/y;
const UNKNOWN: Effect = { control: "unknown" };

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
  readonly #shapes = new Shapes((text) => this.#effectOf(text));
  /** Equal effects are one object, and all have the same keys, which keeps them small and quick to read. */
  readonly #shared = new Map<string, Effect>();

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
    BRANCH.lastIndex = from;
    const isBranch = BRANCH.test(text);
    const effect = this.#shapes.meaningOf(text, from, isBranch ? BRANCH.lastIndex : to, isBranch);
    if (effect === UNKNOWN) {
      const mnemonic = copyOf(text.slice(from, to).split(/\s/)[0]);
      this.unknown.set(mnemonic, (this.unknown.get(mnemonic) ?? 0) + 1);
    }
    if (!effect) return;
    const hasTarget = isBranch && !text.slice(from, to).includes("R_X86_64_");
    this.addresses.push(address);
    this.effects.push(effect);
    this.targets.push(hasTarget ? hexAt(text, BRANCH.lastIndex) + this.#bias : NO_TARGET);
  }

  #effectOf(text: string): Effect | null {
    const spelling = spell(text, x86);
    const decoded = spelling.mnemonic === "" ? {} : x86.decode(spelling);
    if (!decoded) return UNKNOWN;
    const { accesses = [], control, conditional = false, frame, fence } = decoded;
    if (!(accesses.length > 0 || control || frame || fence === x86.fullFence)) return null;
    const effect = { accesses, control, conditional, frame, fence };
    const key = JSON.stringify(effect);
    if (!this.#shared.has(key)) this.#shared.set(key, effect);
    return this.#shared.get(key) as Effect;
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
