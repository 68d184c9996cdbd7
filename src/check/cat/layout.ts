/**
 * The events of a program as a cat model sees them. The program's own keep their numbers. After them come an initial
 * write for each variable, and then register events if the model asks for them.
 */
import type { Candidate } from "../candidate.ts";
import { type RegisterEvents, registerEventsOf } from "./register-events.ts";

export const NONE = -1;

export class Layout {
  readonly candidate: Candidate;
  /** For each of the program's events. Where an AMO is one event, its write has its read's number. */
  readonly numbers: number[] = [];
  /** For each number, or `NONE`: the thread, the index of the variable, and the instruction's place on its path. */
  readonly threads: number[] = [];
  readonly variables: number[] = [];
  readonly steps: number[] = [];
  readonly firstInitial: number;
  readonly registers: RegisterEvents | undefined;

  constructor(candidate: Candidate, withRegisters: boolean) {
    const { numbers, threads, variables, steps } = this;
    const { amoIsOneEvent } = candidate.conventions;
    this.candidate = candidate;
    for (const path of candidate.paths) {
      for (let position = 0; position < path.events.length; position++) {
        const { kind, atomic } = path.events[position];
        const isMerged = amoIsOneEvent && kind === "write" && atomic === "amo";
        numbers.push(numbers.length - (isMerged ? 1 : 0));
        threads.push(isMerged ? NONE : path.thread);
        variables.push(isMerged ? NONE : candidate.variableOf[variables.length]);
        steps.push(path.steps[position]);
      }
    }
    this.firstInitial = numbers.length;
    for (let variable = 0; variable < candidate.variables.length; variable++) this.append(NONE, variable, NONE);
    this.registers = withRegisters ? registerEventsOf(this) : undefined;
  }

  get size(): number {
    return this.threads.length;
  }

  /** Gives the new event's number. */
  append(thread: number, variable: number, step: number): number {
    this.variables.push(variable);
    this.steps.push(step);
    return this.threads.push(thread) - 1;
  }

  /** The number that a merged write left behind is no event. */
  exists(event: number): boolean {
    return this.threads[event] !== NONE || this.variables[event] !== NONE;
  }
}
