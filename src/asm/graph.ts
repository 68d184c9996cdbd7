import { InputError } from "../text/errors.ts";
import { wholeFunction } from "./exemptions.ts";
import type { Instruction, Label, Listing, Warning } from "./listing.ts";
import { type Effect, PLAIN } from "./processor.ts";

const UNKNOWN: Effect = { control: "unknown" };
const LOCAL = /^\.L|^\d+ /;
const RELATIVE = /^[.$](?:\s*([+-]\s*\d+))?$/;

/** An instruction in the control-flow graph. */
export interface Node {
  readonly instruction: Instruction;
  effect: Effect;
  /** The whole function that it is in. */
  readonly function: string;
  /** Where control goes on, by falling through and by a direct jump that stays in this file. */
  next: Node | undefined;
  jump: Node | undefined;
  readonly predecessors: Node[];
  /** The labels by which direct jumps reach it, one for each jump. */
  readonly targeted: Label[];
  /** How else it is reached: by an indirect jump of its own function, or from anywhere. */
  entry: "table" | "foreign" | undefined;
  /** No fence may go before it. */
  sealed: boolean;
}

export function fallsThrough({ control, conditional }: Effect): boolean {
  return conditional || !(control === "jump" || control === "indirect" || control === "return" || control === "stop");
}

/** Whether other code runs before the next instruction. */
export function comesBack({ control }: Effect): boolean {
  return control === "call" || control === "trap" || control === "unknown";
}

export function successorsOf({ next, jump }: Node): Node[] {
  return [next, jump].filter((node) => node !== undefined);
}

/** Gives each sequence that must stay in a row one site, before all of it. */
function bindSequences({ instructions, processor }: Listing): void {
  const code = instructions.map(({ spelling }) => spelling);
  for (let first = 0; first < code.length; first++) {
    const members = instructions.slice(first, first + (processor.sequence?.(code, first) ?? 1));
    if (members.length === 1 || members.some(({ piece }) => piece.section !== members[0].piece.section)) continue;
    for (const member of members) {
      member.site = members[0].site;
      if (member.effect && !member.effect.control) member.effect = PLAIN;
    }
    first += members.length - 1;
  }
}

/** Whether control can run into an instruction from the one before, other than from a call that may never return. */
function isRunInto({ previous }: Instruction): boolean {
  const before = previous?.spelling.mnemonic === "nop" ? (previous.previous ?? previous) : previous;
  return (
    before !== undefined && !before.isData && before.effect?.control !== "call" && fallsThrough(before.effect ?? {})
  );
}

/** Hand-written code may declare no functions. A name starts one if it is the first, or no code runs or jumps to it. */
function findUndeclaredFunctions({ instructions, symbols }: Listing, targets: ReadonlySet<Label | undefined>): void {
  for (const instruction of instructions) {
    const { labels, isData } = instruction;
    if (isData || labels.some(({ name }) => symbols.functions.has(name))) continue;
    for (const label of labels.filter(({ name }) => !LOCAL.test(name))) {
      const isApart = !targets.has(label) && !isRunInto(instruction);
      if (isApart || instruction === instructions[0]) symbols.functions.add(label.name);
    }
  }
}

function entryOf(label: Label, { symbols }: Listing, hasIndirectJump: boolean): Node["entry"] {
  const uses = symbols.usesOf(label.name);
  const isFunction = symbols.functions.has(label.name) && wholeFunction(label.name) === label.name;
  if (isFunction || symbols.exported.has(label.name) || uses?.has("foreign")) return "foreign";
  if (!uses) return undefined;
  return uses.has("table") && hasIndirectJump ? "table" : "foreign";
}

/** Whether control may come to a label other than by a direct jump. */
export function isEntry(label: Label, listing: Listing): boolean {
  return entryOf(label, listing, false) !== undefined;
}

/** The label that a direct jump stays with. A global one may be replaced by the linker, so a jump to it leaves. */
function labelOf({ effect, target = "", line }: Instruction, listing: Listing): Label | undefined {
  const { labels, symbols, file } = listing;
  if (effect?.control !== "jump" || RELATIVE.test(target)) return undefined;
  const label = labels.get(target);
  if (label) return symbols.exported.has(target) || symbols.functions.has(target) ? undefined : label;
  if (/^[\w.$]+(?:@\w+)?$/.test(target) && !/^\d/.test(target)) return undefined;
  const isLocal = (name: string): boolean => name === "." || name.includes(" ") || labels.has(name);
  if (/^[\d$]/.test(target) || symbols.namesIn(target).some(isLocal)) {
    const reason = target.includes(" ") ? "this jump's numeric label is not in code" : `a fence would move ${target}`;
    throw new InputError(`${reason}; jump to a label of its own`, { file, line });
  }
  return undefined;
}

/** Links a jump to `.`, or to one or two instructions on, as compilers write for Power. */
function linkRelative(node: Node, nodes: ReadonlyMap<Instruction | undefined, Node>, listing: Listing): void {
  const { instruction, effect } = node;
  const relative = RELATIVE.exec(instruction.target ?? "");
  if (!relative || !effect.control) return;
  const distance = Number(relative[1]?.replace(/\s/g, "") ?? 0);
  const steps = distance === 0 ? 0 : distance / (listing.processor.width ?? Number.NaN);
  const skipped = instruction.next;
  if (steps === 1) node.effect = PLAIN;
  else if (steps === 0) node.jump = node;
  else if (steps === 2 && effect.control === "jump" && skipped?.labels.length === 0 && skipped.piece.size[1] === 4) {
    skipped.site = instruction.site;
    node.jump = nodes.get(skipped.next);
  } else {
    const reason = `a fence would move ${instruction.target}; jump to a label instead`;
    throw new InputError(reason, { file: listing.file, line: instruction.line });
  }
}

function unknownWarning({ spelling: { mnemonic }, isData, line }: Instruction): Warning {
  const what = isData ? `an instruction written as ${mnemonic}` : `the unknown instruction ${JSON.stringify(mnemonic)}`;
  return { line, message: `${what} is taken to make any access, and fenced on both sides` };
}

/** The code of a listing, in the order of the file. Data among code is left out, so that no fence parts it from its label. */
export function buildGraph(listing: Listing, warnings: Warning[]): Node[] {
  const { instructions, symbols, processor } = listing;
  bindSequences(listing);
  const jumps = new Map(instructions.map((instruction) => [instruction, labelOf(instruction, listing)]));
  const targets = new Set(jumps.values());
  findUndeclaredFunctions(listing, targets);
  const nodes = new Map<Instruction | undefined, Node>();
  const owners = new Map<unknown, string>();
  for (const instruction of instructions) {
    const { labels, isData, spelling, effect, piece } = instruction;
    const head = labels.findLast(({ name }) => symbols.functions.has(name) || symbols.exported.has(name));
    if (head) owners.set(piece.section, wholeFunction(head.name));
    if (isData) {
      const isPadding = processor.width !== undefined && spelling.operands[0] === "0";
      const isEntered = labels.some((label) => targets.has(label) || symbols.functions.has(label.name));
      const isSpelled = /^\.ins[tn]$/.test(spelling.mnemonic) && labels.length === 0;
      if (isPadding || !(isEntered || isSpelled || isRunInto(instruction))) continue;
      warnings.push(unknownWarning(instruction));
      if (!isEntered && labels.length > 0) continue;
    } else if (!effect) warnings.push(unknownWarning(instruction));
    nodes.set(instruction, {
      instruction,
      effect: effect ?? UNKNOWN,
      function: owners.get(piece.section) ?? "",
      next: undefined,
      jump: undefined,
      predecessors: [],
      targeted: [],
      entry: undefined,
      sealed: false,
    });
  }

  const all = [...nodes.values()];
  const switching = new Set(all.filter(({ effect }) => effect.control === "indirect").map((node) => node.function));
  for (const node of all) {
    const { instruction } = node;
    const label = jumps.get(instruction);
    node.jump = nodes.get(label?.instruction);
    if (label) node.jump?.targeted.push(label);
    linkRelative(node, nodes, listing);
    node.next = fallsThrough(node.effect) ? nodes.get(instruction.next) : undefined;
    for (const successor of successorsOf(node)) successor.predecessors.push(node);
    const entries = instruction.labels.map((own) => entryOf(own, listing, switching.has(node.function)));
    const followsData = instruction.previous?.isData && !nodes.has(instruction.previous);
    const isAfterBytes = followsData && (instruction.labels.length === 0 || entries.every((entry) => !entry));
    node.entry =
      isAfterBytes || instruction === instructions[0] || entries.includes("foreign")
        ? "foreign"
        : entries.find((entry) => entry);
  }
  return all;
}
