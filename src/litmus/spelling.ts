/** Reads and prints one instruction by a dialect's table. */
import type { Codec, Dialect, Row, Symbols } from "../isa/dialect.ts";
import { orderingOf } from "../isa/forms.ts";
import type { Instruction } from "../isa/instruction.ts";
import { cached } from "../text/cached.ts";

type Fields = Record<string, unknown>;

const indexes = new WeakMap<Dialect["rows"], Map<string, Row[]>>();

function rowsByMnemonic(dialect: Dialect): Map<string, Row[]> {
  let index = indexes.get(dialect.rows);
  if (!index) {
    index = new Map();
    for (const row of dialect.rows()) {
      const key = row.mnemonic.toLowerCase();
      index.set(key, [...(index.get(key) ?? []), row]);
    }
    indexes.set(dialect.rows, index);
  }
  return index;
}

const completed = new WeakMap<Row, Row["fixed"]>();

/** A row's fixed fields, with the ordering that the processor's table gives its mnemonic. */
export function fixedFields({ table }: Dialect, row: Row): Row["fixed"] {
  if (!row.operands.address || row.fixed.order) return row.fixed;
  return cached(completed, row, () => {
    const prefixes = row.mnemonic.toLowerCase().split(" ");
    const [{ accesses, fullyOrdered }] = table.meanings({ mnemonic: prefixes.pop() as string, prefixes, operands: [] });
    return { ...row.fixed, order: fullyOrdered ? "both" : orderingOf(accesses[0].name) };
  });
}

/** Single spaces, and none beside a comma or inside brackets. */
export function tidy(text: string): string {
  return text
    .trim()
    .replace(/\s+/g, " ")
    .replace(/ ?, ?/g, ",")
    .replace(/([[(#]) | ([\])])/g, "$1$2")
    .replace(/(,-?\d+) \(/, "$1(");
}

/** Splits at the commas outside brackets. The last of `count` operands takes the rest. */
function splitOperands(text: string, count: number): string[] {
  const operands: string[] = [];
  let depth = 0;
  let start = 0;
  for (let at = 0; at < text.length && operands.length < count - 1; at++) {
    const character = text[at];
    if (character === "(" || character === "[") depth++;
    else if (character === ")" || character === "]") depth--;
    else if (character === "," && depth === 0) {
      operands.push(text.slice(start, at));
      start = at + 1;
    }
  }
  return text === "" ? [] : [...operands, text.slice(start)];
}

function readRow(dialect: Dialect, row: Row, text: string, symbols: Symbols): Instruction | undefined {
  const slots = Object.entries<Codec>(row.operands);
  const operands = splitOperands(text, slots.length);
  if (operands.length !== slots.length) return undefined;
  const fields: Fields = { ...fixedFields(dialect, row) };
  for (const [index, [key, codec]] of slots.entries()) {
    const value = codec.read(operands[index], symbols);
    if (value === undefined) return undefined;
    const [field, twin] = key.split("+");
    fields[field] = value;
    // A zero register is `null` where it is written and 0 where it is read.
    if (twin) fields[twin] = value ?? 0n;
  }
  return fields as unknown as Instruction;
}

export function mnemonicOf(text: string): string {
  return (/^(lock )?[^ [(]*/i.exec(text) as RegExpExecArray)[0];
}

/** The instruction that tidy text spells, if a row reads it. */
export function readInstruction(dialect: Dialect, text: string, symbols: Symbols): Instruction | undefined {
  const index = rowsByMnemonic(dialect);
  // A fence's options count as part of its mnemonic.
  const mnemonic = index.has(text.toLowerCase()) ? text : mnemonicOf(text);
  for (const row of index.get(mnemonic.toLowerCase()) ?? []) {
    const instruction = readRow(dialect, row, text.slice(mnemonic.length).trimStart(), symbols);
    if (instruction) return instruction;
  }
  return undefined;
}

/** Equality in which an optional field that is false or zero equals one that is absent. */
function alike(a: unknown, b: unknown, key = ""): boolean {
  if (typeof a !== "object" || typeof b !== "object" || !a || !b) {
    const absent = key === "offset" ? 0n : false;
    return (a === undefined ? absent : a) === (b === undefined ? absent : b);
  }
  return Object.keys({ ...a, ...b }).every((field) => alike((a as Fields)[field], (b as Fields)[field], field));
}

function spell(dialect: Dialect, instruction: Instruction, allowBeyondHerd: boolean): string | undefined {
  if (instruction.kind === "label") return `${instruction.label}:`;
  const fields = instruction as unknown as Fields;
  const hasFields = (fixed: Row["fixed"]): boolean =>
    Object.entries(fixed).every(([key, value]) => alike(fields[key], value));
  for (const row of dialect.rows()) {
    if (row.fixed.kind !== instruction.kind || (row.beyondHerd && !allowBeyondHerd)) continue;
    if (!hasFields(row.fixed) || !hasFields(fixedFields(dialect, row))) continue;
    const operands = Object.entries<Codec>(row.operands).map(([key, codec]) => codec.print(fields[key.split("+")[0]]));
    if (operands.includes(undefined)) continue;
    const text = operands.join(",");
    // Reading back shows that the spelling loses nothing.
    const readBack = readRow(dialect, row, text, () => -1);
    if (alike(readBack, instruction)) return `${row.mnemonic} ${text}`.trimEnd();
  }
  return undefined;
}

/** The text of an instruction, if the dialect has one that means exactly this. */
export function printInstruction(dialect: Dialect, instruction: Instruction): string | undefined {
  return spell(dialect, instruction, false) ?? spell(dialect, instruction, true);
}

/** Whether the dialect has exactly this instruction, in a spelling that herd7 7.57 runs. */
export function herdAccepts(dialect: Dialect, instruction: Instruction): boolean {
  return spell(dialect, instruction, false) !== undefined;
}
