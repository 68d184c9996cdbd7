import type { Block, Operation } from "../../place/index.ts";
import { type Exemptions, isOnStack, wholeFunction, withoutFrame } from "../exemptions.ts";
import { fallsThrough } from "../graph.ts";
import type { Access } from "../processor.ts";
import { NO_TARGET } from "./disassembly.ts";
import type { BinaryFunction, Program } from "./functions.ts";

export const CONVENTION =
  "The whole process is translated. Returns, indirect jumps, indirect calls and system calls pay every debt, so the " +
  "code after a call and the cases of a switch start with none. Direct calls and jumps between functions pay nothing, " +
  "and their targets assume every debt, as do signal handlers and the code after a system call.";

export interface Lowered {
  /** Its blocks have the indexes `from` up to `to`. One more before them stands for all code that assumes every debt. */
  readonly from: number;
  readonly to: number;
  readonly accesses: number;
  readonly exempt: number;
}

export interface OpenBlock extends Block {
  readonly operations: Operation[];
  readonly successors: number[];
}

const LEAVE: Operation = { transfer: "jump" };
const CALL: Operation = { transfer: "call" };
const KERNEL: Operation = { transfer: "syscall" };

function inputOf({ operation, sameAddress }: Access): string {
  return sameAddress ? "st.same" : operation;
}

/** Adds one function to `blocks`, under the convention. `callee` stands for code that comes back with every debt paid. */
export function lower(
  { code, jumps, entered }: Program,
  own: BinaryFunction,
  exemptions: Exemptions,
  callee: readonly Operation[],
  blocks: OpenBlock[],
): Lowered {
  const { effects, addresses } = code;
  const { privateStack, raceFree } = exemptions;
  const { from, to } = own;
  const name = wholeFunction(own.name);
  const indexes: number[] = [];
  for (let index = from; index < to; index++) indexes.push(index);
  const isInside = (index: number): boolean => from <= index && index < to;
  const successorsOf = (index: number): number[] => {
    const isDirect = effects[index].control === "jump" && jumps[index] !== NO_TARGET;
    if (fallsThrough(effects[index])) return isDirect ? [index + 1, jumps[index]] : [index + 1];
    return isDirect ? [jumps[index]] : [];
  };
  const isRaceFree = (index: number): boolean => raceFree.has(name, addresses[index]);
  const hasRaceFree = !raceFree.isEmpty && indexes.some(isRaceFree);

  const targeted = new Uint8Array(to - from);
  for (const index of indexes)
    if (effects[index].control === "jump" && isInside(jumps[index])) targeted[jumps[index] - from] = 1;
  const isFallenInto = (index: number): boolean => index > from && fallsThrough(effects[index - 1]);
  const isIndirect = (index: number): boolean => !isFallenInto(index) && !targeted[index - from];
  const frameless = privateStack.isEmpty
    ? undefined
    : withoutFrame(
        indexes.filter((index) => index === from || entered[index] || isIndirect(index)),
        indexes,
        (index) => effects[index],
        (index) => successorsOf(index).filter(isInside),
      );

  const elsewhere = blocks.length;
  blocks.push({ operations: [LEAVE], successors: [], entry: "foreign" });
  const blockAt = new Map<number, number>();
  const exits: [OpenBlock, number[]][] = [];
  let [accesses, exempt] = [0, 0];
  let block = blocks[elsewhere];
  // Race-free accesses leave no debts on record, so whatever orders itself against one assumes them all.
  let mayFollowRaceFree = false;
  const resume = (): void => {
    if (!mayFollowRaceFree) return;
    block.successors.push(blocks.length);
    block = { operations: [], successors: [], entry: "foreign" };
    blocks.push(block);
    mayFollowRaceFree = false;
  };

  for (const index of indexes) {
    const effect = effects[index];
    if (!isFallenInto(index) || targeted[index - from] || entered[index] || effects[index - 1].control === "jump") {
      if (index > from) exits.push([block, successorsOf(index - 1)]);
      const entry = entered[index] ? "foreign" : index === from || isIndirect(index) ? "start" : undefined;
      block = { operations: [], successors: [], entry };
      blockAt.set(index, blocks.push(block) - 1);
      mayFollowRaceFree = hasRaceFree;
    }
    for (const access of effect.accesses ?? []) {
      accesses++;
      if (frameless && privateStack.has(name, addresses[index]) && isOnStack(access, !frameless.has(index))) exempt++;
      else if (hasRaceFree && !access.synchronises && isRaceFree(index)) {
        exempt++;
        block.operations.push("flush");
        mayFollowRaceFree = true;
      } else {
        resume();
        block.operations.push(inputOf(access));
      }
    }
    if (effect.fence) block.operations.push(effect.fence);
    const { control } = effect;
    const isDirect = jumps[index] !== NO_TARGET;
    if (control === "call" && isDirect) block.operations.push(...callee);
    else if (control !== undefined && control !== "stop" && !isDirect) {
      resume();
      block.operations.push(control === "call" ? CALL : control === "trap" || control === "unknown" ? KERNEL : LEAVE);
    }
  }
  exits.push([block, successorsOf(to - 1)]);
  for (const [{ operations, successors }, targets] of exits) {
    for (const target of targets) successors.push(blockAt.get(target) ?? elsewhere);
    if (targets.length === 0 && operations.at(-1) !== LEAVE) successors.push(elsewhere);
  }
  return { from: elsewhere + 1, to: blocks.length, accesses, exempt };
}
