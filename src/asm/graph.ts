/** A listing of assembly as a graph of instructions. */
import { OFFSET_TABLE } from "../isa/assembly.ts";
import { InputError } from "../text/errors.ts";
import { type CodeNode, successorsOf } from "./code.ts";
import { type Effect, fallsThrough, fromReadOnly, NO_EFFECT } from "./effect.ts";
import { wholeFunction } from "./exemptions.ts";
import type { Instruction, Label, Listing } from "./listing.ts";
import { isRunInto, LOCAL_LABEL, Selection, type Unit } from "./selection.ts";

const RELATIVE = /^[.$](?:\s*([+-]\s*\d+))?$/;

export interface SourceNode extends CodeNode {
  /** The first of those that it stands for. */
  readonly instruction: Instruction;
  /** Where a fence before it goes and where one after it does, as offsets of the source. */
  site: number;
  readonly end: number;
  /** The labels by which direct jumps reach it, one for each jump. */
  readonly targeted: Label[];
  /** No fence may go before it. */
  sealed: boolean;
}

/** Hand-written code may declare no functions. A name starts one if it is the first, or no code runs or jumps to it. */
function findUndeclaredFunctions({ instructions, symbols }: Listing, targets: ReadonlySet<Label | undefined>): void {
  for (const instruction of instructions) {
    const { labels, data } = instruction;
    if (data || labels.some(({ name }) => symbols.functions.has(name))) continue;
    for (const label of labels.filter(({ name }) => !LOCAL_LABEL.test(name))) {
      const isApart = !targets.has(label) && !isRunInto(instruction);
      if (isApart || instruction === instructions[0]) symbols.functions.add(label.name);
    }
  }
}

function entryOf(label: Label, { symbols }: Listing, hasIndirectJump: boolean): CodeNode["entry"] {
  const uses = symbols.usesOf(label.name);
  const isFunction = symbols.functions.has(label.name) && wholeFunction(label.name) === label.name;
  if (isFunction || symbols.exported.has(label.name) || uses?.has("foreign")) return "outside";
  if (!uses) return undefined;
  return uses.has("table") && hasIndirectJump ? "table" : "outside";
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
  // A relocation's operator, as in `%plt(f)`, leaves the address to the linker.
  if (/^%\w+\([\w.$]+\)$/.test(target)) return undefined;
  if (/^[\d$]/.test(target) || symbols.namesIn(target).some(isLocal)) {
    const reason = target.includes(" ") ? "this jump's numeric label is not in code" : `a fence would move ${target}`;
    throw new InputError(`${reason}; jump to a label of its own`, { file, line });
  }
  return undefined;
}

/** Links a jump to `.`, or to one or two instructions on, as compilers write for Power. */
function linkRelative(node: SourceNode, nodes: ReadonlyMap<unknown, SourceNode>, listing: Listing): void {
  const { instruction, effect } = node;
  const relative = RELATIVE.exec(instruction.target ?? "");
  if (!relative || !effect.control) return;
  const distance = Number(relative[1]?.replace(/\s/g, "") ?? 0);
  const steps = distance === 0 ? 0 : distance / (listing.target.assembly.width ?? Number.NaN);
  const skipped = nodes.get(instruction.next);
  const isShort = skipped?.instruction.labels.length === 0 && skipped.instruction.piece.size[1] === 4;
  if (steps === 1) node.effect = NO_EFFECT;
  else if (steps === 0) node.jump = node;
  else if (steps === 2 && effect.control === "jump" && isShort && skipped.end === skipped.instruction.end) {
    skipped.site = node.site;
    node.jump = nodes.get(skipped.instruction.next);
  } else {
    const reason = `a fence would move ${instruction.target}; jump to a label instead`;
    throw new InputError(reason, { file: listing.file, line: instruction.line });
  }
}

function withReadOnly({ main, effect }: Unit, { target, labels, symbols }: Listing): Effect {
  if (effect.accesses[0]?.name !== "ld") return effect;
  const symbol = target.assembly.loadedSymbol(main.spelling, (name) => labels.get(name)?.instruction?.spelling);
  return symbol === OFFSET_TABLE || (symbol && symbols.isReadOnly(symbol)) ? fromReadOnly(effect) : effect;
}

/** The code of a listing, in the order of the file. Data among code is left out, so that no fence parts it from its label. */
export function buildGraph(listing: Listing): SourceNode[] {
  const { instructions, symbols } = listing;
  const jumps = new Map(instructions.map((instruction) => [instruction, labelOf(instruction, listing)]));
  const targets = new Set(jumps.values());
  findUndeclaredFunctions(listing, targets);
  const selection = new Selection(listing, targets);
  const nodes = new Map<Instruction | undefined, SourceNode>();
  const owners = new Map<unknown, string>();
  for (const unit of selection.units) {
    const { first, last } = unit;
    const head = first.labels.findLast(({ name }) => symbols.functions.has(name) || symbols.exported.has(name));
    if (head) owners.set(first.piece.section, wholeFunction(head.name));
    const keepsLabel = first.data && selection.isAddressed(first);
    nodes.set(first, {
      instruction: first,
      effect: withReadOnly(unit, listing),
      function: owners.get(first.piece.section) ?? "",
      next: undefined,
      jump: undefined,
      predecessors: [],
      entry: undefined,
      count: undefined,
      site: (keepsLabel ? first.previous?.end : undefined) ?? first.site,
      end: last.end as number,
      targeted: [],
      sealed: false,
    });
  }

  const all = [...nodes.values()];
  const switching = new Set(all.filter(({ effect }) => effect.control === "indirect").map((node) => node.function));
  const lasts = new Set<Instruction | undefined>(selection.units.map(({ last }) => last));
  for (const [index, node] of all.entries()) {
    const { first, last, main } = selection.units[index];
    const label = jumps.get(main);
    node.jump = nodes.get(label?.instruction);
    if (label) node.jump?.targeted.push(label);
    linkRelative(node, nodes, listing);
    node.next = fallsThrough(node.effect) ? nodes.get(last.next) : undefined;
    for (const successor of successorsOf(node)) successor.predecessors.push(node);
    const labels = first.data && selection.isAddressed(first) ? [] : first.labels;
    const entries = labels.map((own) => entryOf(own, listing, switching.has(node.function)));
    const isAfterData = first.previous?.data && !lasts.has(first.previous) && entries.every((entry) => !entry);
    const isOutside = isAfterData || first === instructions[0] || entries.includes("outside");
    node.entry = isOutside ? "outside" : entries.find((entry) => entry);
  }
  return all;
}
