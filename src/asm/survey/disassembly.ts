import { type Effect, spell } from "../processor.ts";
import { x86 } from "../processors/x86.ts";

/** `-r` shows which jumps of an object file have no target yet. */
export const OBJDUMP_FLAGS = ["-d", "-r", "-w", "--no-show-raw-insn"];
export const NO_TARGET = -1;

const HEADING = /^([\da-f]+) <(.*)>:$/;
const BRANCH = /^((?:\S+ )*(?:j|call|loop|xbegin)\S*) +(?:0x)?([\da-f]+)$/;
const UNKNOWN: Effect = { control: "unknown" };
const REMEMBERED_TEXTS = 2 ** 15;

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
  readonly #byText = new Map<string, Effect | null>();
  /** Equal effects are one object, which keeps the memory for each instruction small. */
  readonly #shared = new Map<string, Effect>();

  get end(): number {
    return this.#lastAddress + 1;
  }

  /** Takes the next part of the output, which may end within a line. */
  feed(chunk: string): void {
    const lines = (this.#unfinished + chunk).split("\n");
    this.#unfinished = lines.pop() as string;
    for (const line of lines) {
      const colon = line.indexOf(":\t");
      if (colon > 0 && line[0] !== "\t")
        this.#instruction(Number.parseInt(line, 16) + this.#bias, line.slice(colon + 2));
      else this.#heading(line);
    }
  }

  #heading(line: string): void {
    const [, digits, symbol] = HEADING.exec(line) ?? [];
    if (digits === undefined) return;
    const address = Number.parseInt(digits, 16);
    if (address + this.#bias <= this.#lastAddress) this.#bias = this.#lastAddress + 16 - address;
    const name = copyOf(symbol.replace(/@(?!plt$).*/, ""));
    this.headings.set(address + this.#bias, /[+-]0x[\da-f]+$|^[.*]/.test(symbol) ? undefined : name);
  }

  #instruction(address: number, line: string): void {
    if (Number.isNaN(address)) return;
    this.instructions++;
    this.#lastAddress = address;
    const cut = line.search(/[#<\t]/);
    let text = (cut < 0 ? line : line.slice(0, cut)).trimEnd();
    const target = text.includes("%") ? null : BRANCH.exec(text);
    const isRelocated = target !== null && line.includes("R_X86_64_");
    if (target) text = `${target[1]} 0`;
    // Without its numbers, nearly every text has been seen before.
    else text = text.replace(/0x\w+/g, "0");
    const effect = this.#effectOf(text);
    if (effect === UNKNOWN) {
      const [mnemonic] = text.split(" ");
      this.unknown.set(mnemonic, (this.unknown.get(mnemonic) ?? 0) + 1);
    }
    if (!effect) return;
    this.addresses.push(address);
    this.effects.push(effect);
    this.targets.push(target && !isRelocated ? Number.parseInt(target[2], 16) + this.#bias : NO_TARGET);
  }

  #effectOf(text: string): Effect | null {
    let effect = this.#byText.get(text);
    if (effect !== undefined) return effect;
    const spelling = spell(text, x86);
    const decoded = spelling.mnemonic === "" ? {} : x86.decode(spelling);
    if (!decoded) effect = UNKNOWN;
    else if (decoded.accesses?.length || decoded.control || decoded.frame || decoded.fence === x86.fullFence) {
      const key = JSON.stringify(decoded);
      effect = this.#shared.get(key) ?? decoded;
      this.#shared.set(key, effect);
    } else effect = null;
    if (this.#byText.size === REMEMBERED_TEXTS) this.#byText.clear();
    this.#byText.set(copyOf(text), effect);
    return effect;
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
