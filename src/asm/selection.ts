/** Decides what in a listing is code, and which instructions must stay together. */
import { InputError } from "../text/errors.ts";
import { instructionsIn } from "./directives.ts";
import { type Effect, fallsThrough, NO_EFFECT, UNKNOWN } from "./effect.ts";
import type { Instruction, Label, Listing } from "./listing.ts";

/** Instructions in a row that no fence may part. Most are one long. */
export interface Unit {
  readonly first: Instruction;
  readonly last: Instruction;
  /** The one that gives it its effect. */
  readonly main: Instruction;
  readonly effect: Effect;
}

export const LOCAL_LABEL = /^\.L|^\d+ /;
const STAGES = ["prologue", "main", "epilogue"];
/** The most instructions between a function's global and local entries. */
const GLOBAL_ENTRY = 2;

/** For `.localentry`. Calls within the module skip what stands before it, and the linker may rewrite that. */
export function keepGlobalEntry(label: Label | undefined): void {
  const prologue: Instruction[] = [];
  for (let own = label?.instruction; own && prologue.length <= GLOBAL_ENTRY; own = own.next) prologue.push(own);
  if (prologue.length === 0 || prologue.length > GLOBAL_ENTRY) return;
  for (const own of prologue) own.effect = own.effect?.control ? own.effect : NO_EFFECT;
  (prologue.at(-1) as Instruction).end = undefined;
}

function beforePadding({ previous }: Instruction): Instruction | undefined {
  return previous?.spelling.mnemonic === "nop" ? (previous.previous ?? previous) : previous;
}

/** Whether control can run into an instruction from the one before, other than from a call that may never return. */
export function isRunInto(instruction: Instruction): boolean {
  const before = beforePadding(instruction);
  return before !== undefined && !before.data && before.effect?.control !== "call" && fallsThrough(before.effect ?? {});
}

export class Selection {
  readonly units: Unit[] = [];
  /** The data that has been taken for instructions. */
  readonly #executed = new Set<Instruction | undefined>();

  /** `targets` are the labels of direct jumps. */
  constructor(
    readonly listing: Listing,
    readonly targets: ReadonlySet<Label | undefined>,
  ) {
    const { instructions, target } = listing;
    const code = instructions.map(({ spelling }) => spelling);
    const taken = new Set<Instruction>();
    for (const [index, first] of instructions.entries()) {
      if (taken.has(first)) continue;
      const unit = first.data
        ? this.#fromData(first)
        : (this.#staged(first) ?? this.#glued(index, target.assembly.glued?.(code, index) ?? 0));
      if (!unit) continue;
      this.units.push(unit);
      for (let own = first; own !== unit.last; taken.add(own)) own = own.next as Instruction;
    }
  }

  #isEntered(label: Label): boolean {
    return this.targets.has(label) || this.listing.symbols.functions.has(label.name);
  }

  /** Numbers that run straight into an instruction with no label are the only way to it, unless code reads them. */
  #leadsIntoCode(first: Instruction): boolean {
    const { labels, data, previous } = first;
    if (!data?.bytes || (labels.length === 0 && (data.isSymbolic || previous?.data))) return false;
    if (labels.some(({ name }) => this.listing.symbols.usesOf(name)?.has("code"))) return false;
    let next = first.next;
    while (next?.data && next.labels.length === 0) next = next.next;
    return next?.labels.length === 0 && !next.spelling.mnemonic.startsWith("nop");
  }

  /** Whether other code can get at the address of data, so that it must stay at its label and in one piece. */
  isAddressed(instruction: Instruction): boolean {
    const { labels, spelling } = instruction;
    if (this.#leadsIntoCode(instruction)) return false;
    const { symbols } = this.listing;
    if (/^\.ins[tn]$/.test(spelling.mnemonic) || labels.some((label) => this.#isEntered(label))) return false;
    return labels.some(({ name }) => symbols.usesOf(name) || !LOCAL_LABEL.test(name));
  }

  /** Numbers right after a call are the code that it returns to, unless it only skips them to get their address. */
  #followsCall(instruction: Instruction): boolean {
    const { labels, symbols } = this.listing;
    const call = beforePadding(instruction);
    if (call?.effect?.control !== "call" || !instruction.data?.bytes || !instruction.data.adjoins) return false;
    if (instruction.data.isSymbolic) return false;
    const callee = call.target ?? "";
    const skips = labels.has(callee) && !symbols.functions.has(callee) && !symbols.exported.has(callee);
    return !skips && !this.isAddressed(instruction);
  }

  #fromData(first: Instruction): Unit | undefined {
    const { labels, spelling, data, previous, line } = first;
    const { target, file } = this.listing;
    // No processor with words for instructions has one that is zero, and Power's traceback tables start so.
    if (target.assembly.width && data?.bytes?.every((byte) => byte === 0)) return undefined;
    const isSpelled = /^\.ins[tn]$/.test(spelling.mnemonic);
    const isReached =
      this.#executed.has(previous) || isRunInto(first) || this.#followsCall(first) || this.#leadsIntoCode(first);
    if (!isSpelled && !isReached && !labels.some((label) => this.#isEntered(label))) return undefined;
    let last = first;
    if (this.isAddressed(first)) {
      while (last.next?.data && last.next.labels.length === 0) last = last.next;
    } else if ((instructionsIn(data?.bytes, target.assembly) ?? 0) > 1) {
      const reason = `this ${spelling.mnemonic} holds several instructions, and no fence fits between them`;
      throw new InputError(`${reason}; give each a directive of its own`, { file, line });
    } else this.#executed.add(first);
    return { first, last, main: first, effect: UNKNOWN };
  }

  /** The members after the first may not be entered. */
  #holdsTogether(members: readonly (Instruction | undefined)[]): members is Instruction[] {
    return members.every((own, i) => {
      if (!own || own.data || i === 0) return own !== undefined && !own.data;
      return own.previous === members[i - 1] && !own.labels.some((label) => this.#isEntered(label));
    });
  }

  /** The three instructions of a memory copy make their accesses once between them. */
  #staged(first: Instruction): Unit | undefined {
    if (!first.effect?.stage) return undefined;
    const members = [first, first.next, first.next?.next];
    const isWhole = members.every((own, i) => own?.effect?.stage === STAGES[i]) && this.#holdsTogether(members);
    return isWhole ? { first, last: members[2] as Instruction, main: first, effect: first.effect } : undefined;
  }

  #glued(index: number, length: number): Unit {
    const first = this.listing.instructions[index];
    const members = length > 0 ? this.listing.instructions.slice(index, index + length) : [];
    if (length === 0 || !this.#holdsTogether(members) || members.some(({ effect }) => !effect)) {
      return { first, last: first, main: first, effect: first.effect ?? UNKNOWN };
    }
    const last = members[length - 1];
    const main = members.find(({ effect }) => effect?.control);
    // A call with its return glued on leaves for good, as a tail call does.
    const leaves = main !== last && last.effect?.control === "return";
    const effect: Effect | undefined = leaves ? { accesses: [], control: "return" } : main?.effect;
    return { first, last, main: main ?? first, effect: effect ?? NO_EFFECT };
  }
}
