import { lookUpModel } from "../model/catalogue.ts";
import { type Model, RESUME } from "../model/model.ts";
import type { Shim, ShimOutput, State } from "../synth/shim.ts";
import { alignColumns } from "../text/columns.ts";
import { commentLines, distinctIdentifiers, identifier, plainText, stringLiteral } from "./names.ts";

/** A user's name in each form that is safe in generated code. */
export interface NameView {
  /** For a comment, after some text of the template's own: tools read directives at a comment's start. */
  readonly text: string;
  /** A TypeScript or JSON string, with its quotes. */
  readonly literal: string;
  readonly id: string;
  readonly constant: string;
}

export interface OperationView extends NameView {
  readonly code: number;
  readonly isAccess: boolean;
  readonly isFence: boolean;
  readonly isFlush: boolean;
  readonly asm: string;
}

export interface OutputView extends OperationView {
  /** What may stand for it, as lines of a comment. */
  readonly noteLines: readonly string[];
}

export interface SequenceView {
  readonly index: number;
  readonly outputs: readonly OperationView[];
  readonly text: string;
}

export interface TransitionView {
  readonly input: OperationView;
  readonly sequence: SequenceView;
  readonly next: number;
}

/** Inputs that behave alike in a state. */
export interface EdgeView {
  readonly inputs: readonly OperationView[];
  readonly inputText: string;
  readonly emitText: string;
  readonly hasFence: boolean;
  readonly next: number;
}

export interface StateView {
  readonly index: number;
  readonly isStart: boolean;
  readonly isUnknown: boolean;
  readonly pendingText: string;
  /** The lines of the pending table. */
  readonly pendingGrid: readonly string[];
  readonly transitions: readonly TransitionView[];
  readonly edges: readonly EdgeView[];
}

/** What every template is given. docs/templates.md describes it, and users' templates rely on it. */
export interface ShimView {
  readonly upstream: NameView;
  readonly downstream: NameView;
  readonly id: string;
  readonly constant: string;
  readonly policy: string;
  readonly header: readonly string[];
  readonly inputs: readonly OperationView[];
  readonly outputs: readonly OutputView[];
  readonly sequences: readonly SequenceView[];
  readonly longestSequence: number;
  readonly states: readonly StateView[];
  readonly start: number;
  readonly unknown: number;
  readonly resume: SequenceView;
  readonly flush: OperationView;
}

export function nameView(name: string, id: string = identifier(name)): NameView {
  return { text: plainText(name), literal: stringLiteral(name), id, constant: id.toUpperCase() };
}

export function operationViews(
  operations: readonly { name: string; type: string; asm?: string | undefined }[],
): OperationView[] {
  // Templates name a count and a resume input beside the operations.
  const ids = distinctIdentifiers(
    operations.map(({ name }) => name),
    ["count", RESUME],
  );
  return operations.map(({ name, type, asm }, code) => ({
    ...nameView(name, ids[code]),
    code,
    isAccess: type === "access",
    isFence: type === "fence",
    isFlush: type === "flush",
    asm: plainText(asm ?? ""),
  }));
}

export function outputViews(outputs: readonly ShimOutput[], downstream: Model | undefined): OutputView[] {
  return operationViews(outputs).map((view, code) => {
    const { name, asm } = outputs[code];
    const note = downstream?.fences.find((fence) => fence.name === name && fence.asm === asm)?.substitute?.note;
    return { ...view, noteLines: note === undefined ? [] : commentLines(`Note: ${note}`) };
  });
}

function edgesOf(transitions: readonly TransitionView[]): EdgeView[] {
  const groups = new Map<string, TransitionView[]>();
  for (const transition of transitions) {
    const key = `${transition.sequence.index} ${transition.next}`;
    groups.set(key, [...(groups.get(key) ?? []), transition]);
  }
  return [...groups.values()].map((group) => ({
    inputs: group.map(({ input }) => input),
    inputText: group.map(({ input }) => input.text).join(", "),
    emitText: group[0].sequence.text,
    hasFence: group[0].sequence.outputs.some(({ isFence }) => isFence),
    next: group[0].next,
  }));
}

function pendingGrid({ pending }: State, columns: readonly string[]): string[] {
  const row = (from: string): string[] => [
    from,
    ...columns.map((to) => pending.find((cell) => cell.from === from && cell.to === to)?.level ?? "-"),
  ];
  return alignColumns(
    [[".", ...columns], row("ld"), row("st")].map((cells) => cells.map(plainText)),
    " ",
  );
}

function pendingText({ pending }: State): string {
  const rows = ["ld", "st"].flatMap((row) => {
    const cells = pending.filter(({ from }) => from === row).map(({ to, level }) => (level === "*" ? `(${to})` : to));
    return cells.length > 0 ? `${row} -> ${cells.join(" ")}` : [];
  });
  return plainText(rows.join("; ")) || "nothing";
}

export function shimView(shim: Shim): ShimView {
  const inputs = operationViews(shim.inputs);
  const outputs = outputViews(shim.outputs, lookUpModel(shim.downstream));
  const outputsByName = new Map(shim.outputs.map(({ name }, code) => [name, outputs[code]]));
  const sequences = new Map<string, SequenceView>();
  const sequenceOf = (emit: readonly string[]): SequenceView => {
    const key = emit.join("\n");
    const members = emit.flatMap((name) => outputsByName.get(name) ?? []);
    const text = members.map((output) => output.text).join("; ") || "-";
    const sequence = sequences.get(key) ?? { index: sequences.size, outputs: members, text };
    sequences.set(key, sequence);
    return sequence;
  };
  sequenceOf([]);
  const columns = [...new Set(["ld", "st", ...shim.states.flatMap(({ pending }) => pending.map(({ to }) => to))])];
  const states = shim.states.map((state, index): StateView => {
    const transitions = shim.inputs.map(({ name }, code) => ({
      input: inputs[code],
      sequence: sequenceOf(state.on[name].emit),
      next: state.on[name].next,
    }));
    return {
      index,
      isStart: index === shim.start,
      isUnknown: index === shim.unknown,
      pendingText: pendingText(state),
      pendingGrid: pendingGrid(state, columns),
      transitions,
      edges: edgesOf(transitions),
    };
  });
  const resume = sequenceOf(shim.resume);
  const id = identifier(`${shim.upstream} on ${shim.downstream}`);
  return {
    upstream: nameView(shim.upstream),
    downstream: nameView(shim.downstream),
    id,
    constant: id.toUpperCase(),
    policy: shim.policy,
    header: [
      `Shim for ${shim.upstream} on ${shim.downstream}, policy ${shim.policy}. Generated by armor-shims.`,
      ...shim.assumptions.map((assumption) => `Assumes: ${assumption}`),
    ].map(plainText),
    inputs,
    outputs,
    sequences: [...sequences.values()],
    longestSequence: Math.max(...[...sequences.values()].map((sequence) => sequence.outputs.length)),
    states,
    start: shim.start,
    unknown: shim.unknown,
    resume,
    flush: inputs[shim.inputs.findIndex(({ type }) => type === "flush")],
  };
}
