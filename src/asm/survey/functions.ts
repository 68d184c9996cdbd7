import { fallsThrough } from "../graph.ts";
import { type Disassembly, NO_TARGET } from "./disassembly.ts";

/** Its instructions have the indexes `from` up to `to`. */
export interface BinaryFunction {
  readonly name: string;
  readonly address: number;
  readonly from: number;
  readonly to: number;
}

export interface Program {
  readonly code: Disassembly;
  readonly functions: readonly BinaryFunction[];
  /** By instruction: the index that its direct jump or call leads to. */
  readonly jumps: Int32Array;
  /** By instruction: whether a call, or another function's jump, leads straight to it. */
  readonly entered: Uint8Array;
}

/** A function starts at each symbol, each entry of the unwinding index and each target of a call. */
export function findFunctions(code: Disassembly, unwound: readonly number[]): Program {
  const { effects, targets, headings } = code;
  const first = headings.keys().next().value ?? 0;
  const isCode = (address: number): boolean => address >= first && address < code.end;
  const called = targets.filter((_, index) => effects[index].control === "call");
  const starts = Float64Array.from(new Set([first, ...headings.keys(), ...unwound, ...called].filter(isCode))).sort();
  const functions = Array.from(starts, (address, i) => ({
    name: headings.get(address) ?? `0x${address.toString(16)}`,
    address,
    from: code.indexAt(address),
    to: code.indexAt(starts[i + 1] ?? code.end),
  }));

  const jumps = new Int32Array(targets.map((target) => (isCode(target) ? code.indexAt(target) : NO_TARGET)));
  const entered = new Uint8Array(effects.length + 1);
  for (const { from, to } of functions) {
    for (let index = from; index < to; index++) {
      const jump = jumps[index];
      if (jump !== NO_TARGET && (effects[index].control === "call" || jump < from || jump >= to)) entered[jump] = 1;
    }
    const last = effects[to - 1];
    if (to > from && fallsThrough(last) && last.control !== "call") entered[to] = 1;
  }
  return { code, functions, jumps, entered };
}
