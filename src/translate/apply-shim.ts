/** The first step of a translation: each thread goes through a shim, and stays in the shared instruction form. */

import { isAccessName, orderingOf } from "../isa/forms.ts";
import type { Instruction, MemoryInstruction } from "../isa/instruction.ts";
import { type LitmusTest, locate } from "../litmus/test.ts";
import { lookUpModel } from "../model/catalogue.ts";
import { FLUSH, type Model } from "../model/model.ts";
import type { Shim } from "../synth/shim.ts";
import { InputError } from "../text/errors.ts";
import { factsOf, variableAt } from "./facts.ts";
import { flowForward } from "./flow.ts";
import { accessInputs, fenceInputs, mergeFences, type Reading } from "./vocabulary.ts";

/** `form` is the downstream model's name for the access, such as `rmw.llsc.acq`. */
export type ShimmedAccess = MemoryInstruction & { readonly form?: string };

export interface ApplyOptions {
  /** The state in which every thread starts, or that of each. By default the shim's `start`. */
  readonly entry?: number | readonly number[] | undefined;
  /** Set to false to use no `.same` input, even where the address is known. */
  readonly sameAddress?: boolean | undefined;
  /** The shim's upstream model, if it is not in the catalogue. Its tables say which of its fences a dialect's stand for. */
  readonly upstream?: Model | undefined;
}

interface Move {
  readonly emit: readonly string[];
  readonly next: readonly number[];
}

/** One emission that is right from each of the states, unless they want different forms of the access. */
function moveFrom(shim: Shim, states: readonly number[], input: string): Move | undefined {
  const moves = states.map((state) => shim.states[state].on[input]);
  if (moves.length === 1) return { emit: moves[0].emit, next: [moves[0].next] };
  const next = [...new Set(moves.map((move) => move.next))];
  const forms = new Set(moves.map(({ emit }) => emit.find(isAccessName)));
  if (forms.size > 1) return undefined;
  const [form] = forms;
  const side = (cut: (emit: readonly string[]) => readonly string[]): readonly string[] =>
    mergeFences(
      shim,
      moves.map(({ emit }) => cut(emit)),
    );
  if (form === undefined) return { emit: side((emit) => emit), next };
  const before = side((emit) => emit.slice(0, emit.indexOf(form)));
  return { emit: [...before, form, ...side((emit) => emit.slice(emit.indexOf(form) + 1))], next };
}

function run(shim: Shim, states: readonly number[], inputs: readonly string[]): Move | undefined {
  const emit: string[] = [];
  let next = states;
  for (const input of inputs) {
    const move = moveFrom(shim, next, input);
    if (!move) return undefined;
    emit.push(...move.emit);
    next = move.next;
  }
  return { emit, next };
}

function inputsOf(test: LitmusTest, thread: number, reading: Reading, sameAddress: boolean): (readonly string[])[] {
  const facts = sameAddress ? factsOf(test, thread) : [];
  const refuse = (what: string, at: number): never => {
    throw new InputError(`${reading.shim.upstream} has no operation for ${what}`, locate(test, thread, at));
  };
  return test.threads[thread].map((instruction, at) => {
    if (instruction.kind === "fence")
      return fenceInputs(reading, instruction.name) ?? refuse(`the fence ${instruction.name}`, at);
    if (!("address" in instruction)) return [];
    const known = facts[at];
    const same = known?.previous !== undefined && known.previous === variableAt(known, instruction.address);
    return (
      accessInputs(reading, instruction, same) ??
      refuse(`this ${instruction.kind} with the ordering ${instruction.order}`, at)
    );
  });
}

function union(known: readonly number[], more: readonly number[]): readonly number[] {
  return more.every((state) => known.includes(state)) ? known : [...new Set([...known, ...more])];
}

/** What to emit for each instruction, by following every state that can reach it. */
function emissions(
  code: readonly Instruction[],
  inputs: (readonly string[])[],
  shim: Shim,
  entry: number,
): (readonly string[])[] {
  for (;;) {
    const emitted: (readonly string[])[] = [];
    let conflict: number | undefined;
    const step = (states: readonly number[], at: number): readonly number[] => {
      if (inputs[at].length === 0) return states;
      const move = run(shim, states, inputs[at]);
      if (move) emitted[at] = move.emit;
      else conflict ??= at;
      return move?.next ?? states;
    };
    flowForward(code, [entry], step, union);
    // Code that nothing reaches is translated as if anything might.
    if (conflict === undefined)
      return inputs.map((own, at) => emitted[at] ?? run(shim, [shim.unknown], own)?.emit ?? []);
    if (inputs[conflict][0] === FLUSH) throw new InputError("the shim's flush does not lead to one state");
    inputs[conflict] = [FLUSH, ...inputs[conflict]];
  }
}

/** The same test with the downstream model's fences and orderings. Its registers, and so its `dialect`, stay. */
export function applyShim(test: LitmusTest, shim: Shim, options: ApplyOptions = {}): LitmusTest {
  const { entry = shim.start, sameAddress = true, upstream = lookUpModel(shim.upstream) } = options;
  const reading = { shim, dialect: test.dialect, upstream };
  const lines: number[][] = [];
  const threads = test.threads.map((code, thread) => {
    const state = typeof entry === "number" ? entry : entry[thread];
    const emitted = emissions(code, inputsOf(test, thread, reading, sameAddress), shim, state);
    const shimmed: (Instruction | ShimmedAccess)[] = [];
    lines[thread] = [];
    if (options.entry !== undefined && state === shim.unknown) {
      for (const name of shim.resume) shimmed.push({ kind: "fence", name });
    }
    code.forEach((instruction, at) => {
      if (instruction.kind !== "fence" && !("address" in instruction)) shimmed.push(instruction);
      for (const name of emitted[at]) {
        if (!("address" in instruction && isAccessName(name))) shimmed.push({ kind: "fence", name });
        else shimmed.push({ ...instruction, order: orderingOf(name) ?? "plain", form: name });
      }
      while (test.source && lines[thread].length < shimmed.length) lines[thread].push(test.source.lines[thread][at]);
    });
    return shimmed;
  });
  return { ...test, threads, ...(test.source && { source: { file: test.source.file, lines } }) };
}
