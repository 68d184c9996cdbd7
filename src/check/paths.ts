/** Runs each thread alone, once for each way that its branches and conditional accesses can go. */

import type { Instruction } from "../isa/instruction.ts";
import { type LitmusTest, locate } from "../litmus/test.ts";
import { DIALECTS } from "../processors/dialects.ts";
import { InputError, LimitError } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { access } from "./accesses.ts";
import { truncate } from "./arithmetic.ts";
import { derived, Path, picked, type Tracked, untracked } from "./path.ts";

const LONGEST_PATH = 500;
const MOST_STEPS = 100_000;

function flagsAt(path: Path, branch: Extract<Instruction, { kind: "branch" | "compare-branch" }>): Tracked {
  return branch.kind === "branch"
    ? path.flags
    : path.flagsAfter("sub", path.get(branch.left), path.get(branch.right), branch.size);
}

/** A branch to the next instruction makes a dependency, but no fork. */
function skipsNothing(code: readonly Instruction[], at: number, label: string): boolean {
  for (let next = at + 1; next < code.length; next++) {
    const instruction = code[next];
    if (instruction.kind !== "label") return false;
    if (instruction.label === label) return true;
  }
  return false;
}

/** Runs the current instruction, and gives the label that it jumps to, if any. */
function step(path: Path, code: readonly Instruction[], pointedAt: readonly string[]): string | undefined {
  const instruction = code[path.at];
  switch (instruction.kind) {
    case "label":
    case "nop":
      return undefined;
    case "fence":
      path.emit("fence", instruction.name, 0n, {});
      return undefined;
    case "move":
      path.set(instruction.target, path.narrowed(path.get(instruction.source), instruction.size));
      return undefined;
    case "compute": {
      const left = path.get(instruction.left);
      const right = instruction.narrow ? path.extended(path.get(instruction.right), 4) : path.get(instruction.right);
      if (instruction.setsFlags) path.flags = path.flagsAfter(instruction.op, left, right, instruction.size);
      path.set(instruction.target, path.calculate(instruction.op, left, right, instruction.size));
      return undefined;
    }
    case "compare":
      path.flags = path.flagsAfter("sub", path.get(instruction.left), path.get(instruction.right), instruction.size);
      return undefined;
    case "select": {
      const holds = path.passes(instruction.condition, path.flags);
      if (!holds) path.takeOtherWay();
      const chosen = path.get(holds ? instruction.left : instruction.right);
      path.set(instruction.target, picked(path.narrowed(chosen, instruction.size), path.flags));
      return undefined;
    }
    case "jump":
      return instruction.label;
    case "branch":
    case "compare-branch": {
      const flags = flagsAt(path, instruction);
      path.control = derived(0n, path.control, flags);
      if (skipsNothing(code, path.at, instruction.label)) return undefined;
      return path.passes(instruction.condition, flags) ? instruction.label : undefined;
    }
    default:
      access(path, instruction, pointedAt);
      return undefined;
  }
}

/** Whether the current branch closes a loop that needs no bound, as no read or store-exclusive decides it. */
function isCounted(path: Path, code: readonly Instruction[]): boolean {
  const branch = code[path.at];
  if (!path.conventions.runsCountedLoops || (branch.kind !== "branch" && branch.kind !== "compare-branch"))
    return false;
  return flagsAt(path, branch).picks.length === 0 && !code.some(({ kind }) => kind === "store-exclusive");
}

/** Runs a path to its ending, and gives the number of steps. */
function follow(test: LitmusTest, path: Path, pointedAt: readonly string[], unroll: number): number {
  const code = test.threads[path.thread];
  const jumpsBack: number[] = [];
  let steps = 0;
  for (let next = 0; next < code.length && path.ending === "complete"; next++) {
    path.at = next;
    path.executed.push(next);
    if (++steps > LONGEST_PATH) {
      throw new LimitError(
        `a thread runs more than the limit of ${LONGEST_PATH} instructions`,
        locate(test, path.thread, next),
      );
    }
    const label = step(path, code, pointedAt);
    if (label === undefined) continue;
    next = code.findIndex((instruction) => instruction.kind === "label" && instruction.label === label);
    if (next < 0) throw new InputError(`unknown label ${quote(label)}`, locate(test, path.thread, path.at));
    if (next > path.at || isCounted(path, code)) continue;
    // Labels that stand together mark one loop.
    while (code[next + 1].kind === "label") next++;
    jumpsBack[next] = (jumpsBack[next] ?? 0) + 1;
    if (jumpsBack[next] > unroll) path.ending = "loop";
  }
  return steps;
}

/** The paths of each thread, on which no loop jumps back more than `unroll` times. */
export function pathsOf(test: LitmusTest, unroll: number): Path[][] {
  const pointedAt: string[] = [];
  const registers = test.threads.map((): Tracked[] => []);
  for (const { place, value } of test.initial) {
    if (typeof value === "string" && !pointedAt.includes(value)) pointedAt.push(value);
    if (typeof place !== "string")
      registers[place.thread][place.register] = untracked(truncate(value, DIALECTS[test.dialect].wordSize));
  }
  let steps = 0;
  return test.threads.map((_, thread) => {
    const paths: Path[] = [];
    // Each run repeats the choices of the one before, but takes the next way at the last fork that has one.
    const forks: { taken: number; count: number }[] = [];
    do {
      let depth = 0;
      const choose = (count: number): number => {
        forks[depth] ??= { taken: 0, count };
        return forks[depth++].taken;
      };
      const path = new Path(thread, DIALECTS[test.dialect].conventions, registers[thread], choose);
      steps += follow(test, path, pointedAt, unroll);
      if (steps > MOST_STEPS) {
        const reason = `too many branches: the paths through the code have more than the limit of ${MOST_STEPS} instructions`;
        throw new LimitError(reason, locate(test, thread, path.at));
      }
      paths.push(path);
      while (forks.length > 0 && ++forks[forks.length - 1].taken === forks[forks.length - 1].count) forks.pop();
    } while (forks.length > 0);
    // The search takes them in this order, which keeps explanations short.
    return paths.sort((a, b) => a.events.length - b.events.length);
  });
}
