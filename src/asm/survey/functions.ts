import type { CodeNode } from "../code.ts";
import { type Effect, fallsThrough } from "../effect.ts";
import { wholeFunction } from "../exemptions.ts";
import { type Disassembly, NO_TARGET } from "./disassembly.ts";

/** Its instructions have the indexes `from` up to `to`. */
export interface BinaryFunction {
  readonly name: string;
  readonly address: number;
  readonly from: number;
  readonly to: number;
}

export interface BinaryProgram {
  readonly code: Disassembly;
  readonly functions: readonly BinaryFunction[];
  /** By instruction: the index that its direct jump or call leads to. */
  readonly jumps: Int32Array;
  /** By instruction: whether it starts a function, or a call or another function's jump leads straight to it. */
  readonly entered: Uint8Array;
}

/** A function starts at each symbol, each entry of the unwinding index and each target of a call. */
export function findFunctions(code: Disassembly): BinaryProgram {
  const { effects, targets, headings, layout } = code;
  const first = headings.keys().next().value ?? 0;
  const isCode = (address: number): boolean => address >= first && address < code.end;
  const called = targets.filter((_, index) => effects[index].control === "call");
  const starts = Float64Array.from(
    new Set([first, ...headings.keys(), ...layout.unwound, ...called].filter(isCode)),
  ).sort();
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
    entered[from] = 1;
  }
  return { code, functions, jumps, entered };
}

/** A jump through the global offset table is a tail call, whose target the dynamic linker has chosen. */
function asTailCall(effect: Effect, name: string): Effect {
  const isLinked = effect.accesses[0]?.base === "read-only" || name.endsWith("@plt");
  return isLinked ? { ...effect, control: "jump" } : effect;
}

/** The graph of one function. */
export function nodesOf({ code, jumps, entered }: BinaryProgram, { name, from, to }: BinaryFunction): CodeNode[] {
  const whole = wholeFunction(name);
  const nodes: CodeNode[] = [];
  let switches = false;
  for (let index = from; index < to; index++) {
    const own = code.effects[index];
    let effect = own.control === "indirect" ? asTailCall(own, name) : own;
    switches ||= effect.control === "indirect";
    // A jump that the linker has yet to resolve may lead into the middle of a function, as one from a cold part does.
    if (own.control === "jump" && jumps[index] === NO_TARGET) effect = { ...own, control: "indirect" };
    nodes.push({
      effect,
      function: whole,
      address: code.addresses[index],
      next: undefined,
      jump: undefined,
      predecessors: [],
      entry: entered[index] ? "outside" : undefined,
      count: undefined,
    });
  }
  for (let index = from; index < to; index++) {
    const node = nodes[index - from];
    if (index + 1 < to && fallsThrough(node.effect)) node.next = nodes[index + 1 - from];
    if (node.effect.control === "jump" && from <= jumps[index] && jumps[index] < to)
      node.jump = nodes[jumps[index] - from];
    node.next?.predecessors.push(node);
    node.jump?.predecessors.push(node);
  }
  // What no direct jump leads to is a case of a switch, or else a function or a landing pad that nothing announced.
  for (const node of nodes) if (node.predecessors.length === 0) node.entry ??= switches ? "table" : "outside";
  return nodes;
}
