/** Reads the columns of instructions. */

import type { Dialect, Symbols } from "../isa/dialect.ts";
import type { Instruction } from "../isa/instruction.ts";
import { InputError, LimitError, type Location } from "../text/errors.ts";
import { onlyNeighbour, quote, unknownName } from "../text/suggest.ts";
import { countLines, type Section } from "./sections.ts";
import { mnemonicOf, readInstruction, tidy } from "./spelling.ts";

const MOST_THREADS = 16;
const LONGEST_THREAD = 1000;
const LONGEST_INSTRUCTION = 200;
const MOST_REMEMBERED = 4096;
const LABEL = /^([A-Za-z_.][\w.$]*) ?: ?/;

export interface Code {
  readonly threads: Instruction[][];
  readonly lines: number[][];
}

function refusal(dialect: Dialect, text: string): string {
  const feature = dialect.unmodelled.find(([pattern]) => pattern.test(text))?.[1];
  if (feature) return `not modelled: ${feature}, in ${quote(text)}`;
  const mnemonic = mnemonicOf(text);
  const known = [...new Set(dialect.rows().map((row) => mnemonicOf(row.mnemonic)))];
  if (known.some((name) => name.toLowerCase() === mnemonic.toLowerCase())) {
    return `the operands of ${quote(text)} are wrong, or of a form that is not modelled`;
  }
  // One letter may change an instruction's strength, so a real one gets no suggestion.
  const isReal = dialect.table.meanings({ mnemonic: mnemonic.toLowerCase(), operands: [], prefixes: [] }).length > 0;
  const guess = isReal ? undefined : onlyNeighbour(mnemonic, known);
  return `unknown or unmodelled ${dialect.name} instruction ${quote(mnemonic)}${guess ? `; did you mean ${quote(guess)}?` : ""}`;
}

function readTidy(dialect: Dialect, text: string, symbols: Symbols, newLabel: () => string): Instruction[] | undefined {
  if (text === "") return [];
  const label = LABEL.exec(text);
  if (label) {
    const rest = readTidy(dialect, text.slice(label[0].length), symbols, newLabel);
    return rest && [{ kind: "label", label: label[1] }, ...rest];
  }
  const instruction = readInstruction(dialect, text, symbols);
  if (instruction) return [instruction];
  const idiom = dialect.idioms.find(([pattern]) => pattern.test(text));
  if (!idiom) return undefined;
  const [pattern, replacement] = idiom;
  const expanded =
    typeof replacement === "string"
      ? text.replace(pattern, replacement)
      : replacement(...(pattern.exec(text) as RegExpExecArray).slice(1));
  const name = expanded.includes("@") ? newLabel() : "";
  // Leaving the idiom out ends the recursion.
  const simpler = { ...dialect, idioms: dialect.idioms.filter((other) => other !== idiom) };
  const parts = expanded.split(";").map((part) => readTidy(simpler, part.replace("@", name), symbols, newLabel));
  return parts.includes(undefined) ? undefined : (parts as Instruction[][]).flat();
}

/** Tests in a batch repeat the same few instructions. */
const remembered = new Map<string, readonly Instruction[]>();

function readCell(
  dialect: Dialect,
  cell: string,
  symbols: Symbols,
  at: Location,
  serial: number,
): readonly Instruction[] {
  if (cell.length > LONGEST_INSTRUCTION) {
    throw new LimitError(`an instruction is longer than the limit of ${LONGEST_INSTRUCTION} characters`, at);
  }
  const key = dialect.name + cell;
  const known = remembered.get(key);
  if (known) return known;
  let portable = true;
  const local = <T>(value: T): T => {
    portable = false;
    return value;
  };
  const text = tidy(cell);
  const instructions = readTidy(
    dialect,
    text,
    (name) => local(symbols(name)),
    () => local(`Skip_${serial}`),
  );
  if (!instructions) throw new InputError(refusal(dialect, text.replace(LABEL, "")), at);
  if (remembered.size >= MOST_REMEMBERED) remembered.clear();
  if (portable) remembered.set(key, instructions);
  return instructions;
}

function checkLabels(thread: readonly Instruction[], at: (index: number) => Location): void {
  const labels = new Set<string>();
  thread.forEach((instruction, index) => {
    if (instruction.kind !== "label") return;
    if (labels.has(instruction.label))
      throw new InputError(`the label ${quote(instruction.label)} is defined twice`, at(index));
    labels.add(instruction.label);
  });
  thread.forEach((instruction, index) => {
    if ("label" in instruction && !labels.has(instruction.label)) {
      throw new InputError(unknownName("label", instruction.label, [...labels]), at(index));
    }
  });
}

export function readCode(dialect: Dialect, { text, file, line: firstLine }: Section, symbols: Symbols): Code {
  let code: Code | undefined;
  let nextLine = firstLine;
  // A `;` after `lock` ends no row.
  for (const row of text.replace(/\b(lock)[ \t]*;/gi, "$1 ").split(";")) {
    const start = row.search(/\S/);
    const line = nextLine + countLines(row, start);
    nextLine += countLines(row);
    if (start < 0) continue;
    const cells = row.split("|");
    if (!code) {
      if (cells.length > MOST_THREADS)
        throw new LimitError(`more threads than the limit of ${MOST_THREADS}`, { file, line });
      const wrong = cells.findIndex((cell, thread) => cell.trim().toUpperCase() !== `P${thread}`);
      if (wrong >= 0)
        throw new InputError(`expected the heading P${wrong}, not ${quote(cells[wrong].trim())}`, { file, line });
      code = { threads: cells.map(() => []), lines: cells.map(() => []) };
      continue;
    }
    if (cells.length !== code.threads.length) {
      const reason = `this row has ${cells.length} columns for ${code.threads.length} threads; is a \`|\` or \`;\` missing?`;
      throw new InputError(reason, { file, line });
    }
    for (let thread = 0; thread < cells.length; thread++) {
      const cell = cells[thread].trim();
      if (cell === "") continue;
      if (code.threads[thread].length >= LONGEST_THREAD) {
        throw new LimitError(`a thread has more instructions than the limit of ${LONGEST_THREAD}`, { file, line });
      }
      for (const instruction of readCell(
        dialect,
        cell,
        symbols,
        { file, line },
        code.threads[thread].length * MOST_THREADS + thread,
      )) {
        code.threads[thread].push(instruction);
        code.lines[thread].push(line);
      }
    }
  }
  if (!code) throw new InputError("no code: expected headings such as `P0 | P1 ;`", { file, line: firstLine });
  const { threads, lines } = code;
  for (const [number, thread] of threads.entries())
    checkLabels(thread, (index) => ({ file, line: lines[number][index] }));
  return code;
}
