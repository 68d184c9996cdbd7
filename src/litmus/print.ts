import type { DialectName } from "../isa/dialect.ts";
import type { Instruction } from "../isa/instruction.ts";
import { DIALECTS } from "../processors/dialects.ts";
import { alignColumns } from "../text/columns.ts";
import { InputError } from "../text/errors.ts";
import { printInstruction } from "./spelling.ts";
import { type Declaration, type LitmusTest, locate, type Place, type Proposition, type Value } from "./test.ts";

/** As herd7 prints it: `0:X1` or `[x]`. */
export function printPlace(dialect: DialectName, place: Place): string {
  return typeof place === "string" ? `[${place}]` : `${place.thread}:${DIALECTS[dialect].registers[place.register]}`;
}

function bare(dialect: DialectName, place: Place): string {
  return typeof place === "string" ? place : printPlace(dialect, place);
}

/** With the fewest brackets, as in herd7's log. `shown` may change how a value is written. */
export function printProposition(
  dialect: DialectName,
  proposition: Proposition,
  shown: (place: Place, value: Value) => Value = (_, value) => value,
): string {
  const print = (term: Proposition, above: Proposition["kind"] | "top"): string => {
    switch (term.kind) {
      case "equals":
        return `${printPlace(dialect, term.place)}=${shown(term.place, term.value)}`;
      case "same": {
        // herd7 reads a variable on the right of a register only behind a star.
        const starred = typeof term.other === "string" && typeof term.place !== "string";
        return `${printPlace(dialect, term.place)}=${starred ? `*${term.other}` : printPlace(dialect, term.other)}`;
      }
      case "not":
        return `not (${print(term.term, "top")})`;
      default: {
        if (term.terms.length === 0) return term.kind === "and" ? "true" : "false";
        const sign = { and: " /\\ ", or: " \\/ ", implies: " => " }[term.kind];
        const text = term.terms.map((inner) => print(inner, term.kind)).join(sign);
        const needsNone = above === "top" || (term.kind !== "implies" && (above === "or" || above === term.kind));
        return needsNone ? text : `(${text})`;
      }
    }
  };
  return print(proposition, "top");
}

function printDeclaration(dialect: DialectName, { place, type, value }: Declaration): string {
  const name = type ? `${type} ${bare(dialect, place)}` : bare(dialect, place);
  return type && value === 0n ? `${name};` : `${name}=${value};`;
}

/** A line for each run of declarations about one thread, or about memory. */
function printInitial({ dialect, initial }: LitmusTest): string[] {
  const owner = ({ place }: Declaration): number => (typeof place === "string" ? -1 : place.thread);
  const lines: string[] = [];
  for (const [index, declaration] of initial.entries()) {
    const start = index > 0 && owner(initial[index - 1]) === owner(declaration) ? lines.pop() : "";
    lines.push(`${start} ${printDeclaration(dialect, declaration)}`);
  }
  return lines;
}

function printCode(test: LitmusTest): string[] {
  const spell = (instruction: Instruction, thread: number, index: number): string => {
    const text = printInstruction(DIALECTS[test.dialect], instruction);
    if (text !== undefined) return text;
    const fields = JSON.stringify(instruction, (_, value) => (typeof value === "bigint" ? `#${value}` : value));
    throw new InputError(`${test.dialect} has no instruction for ${fields}`, locate(test, thread, index));
  };
  const columns = test.threads.map((code, thread) => [
    `P${thread}`,
    ...code.map((instruction, index) => spell(instruction, thread, index)),
  ]);
  const height = Math.max(...columns.map((column) => column.length));
  const rows = Array.from({ length: height }, (_, index) =>
    columns.flatMap((column, thread) => [column[index] ?? "", thread < columns.length - 1 ? "|" : ";"]),
  );
  return alignColumns(rows, " ").map((line) => ` ${line}`);
}

/** A test in herdtools' `.litmus` format. Fails on an instruction that its dialect lacks. */
export function printLitmus(test: LitmusTest): string {
  const { dialect, description, locations, filter } = test;
  return [
    `${dialect} ${test.name}`,
    ...(description === undefined ? [] : [`"${description.replaceAll('"', "'").replace(/[\r\n]/g, " ")}"`]),
    "{",
    ...printInitial(test),
    "}",
    ...printCode(test),
    ...(locations?.length ? [`locations [${locations.map((place) => `${bare(dialect, place)};`).join(" ")}]`] : []),
    ...(filter ? [`filter (${printProposition(dialect, filter)})`] : []),
    `${test.quantifier} (${printProposition(dialect, test.condition)})`,
    "",
  ].join("\n");
}
