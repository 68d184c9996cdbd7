import type { Conventions } from "../isa/conventions.ts";
import type { Size } from "../isa/instruction.ts";
import { type LitmusTest, locate, type Place, type Value } from "../litmus/test.ts";
import { DIALECTS } from "../processors/dialects.ts";
import { InputError, LimitError } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { MEANINGLESS, truncate } from "./arithmetic.ts";
import { type Event, INITIAL } from "./execution.ts";
import { Evaluator, type Expression } from "./expression.ts";
import type { FinalValue, Types } from "./final-state.ts";
import type { Constraint, Path } from "./path.ts";

const MOST_EVENTS = 256;
/** A choice that has not been made. */
export const OPEN = -2;

export interface Variable {
  readonly name: string;
  /** Event numbers, thread after thread in program order. */
  readonly reads: number[];
  readonly writes: number[];
  /** The writes in coherence order, chosen from the last to the first. */
  readonly order: number[];
}

/** A candidate execution in the making: a path for each thread, a coherence order for each variable, a write for each read. */
export class Candidate {
  readonly test: LitmusTest;
  readonly conventions: Conventions;
  paths: readonly Path[] = [];
  events: Event[] = [];
  variables: Variable[] = [];
  /** For each event, the index of its variable, or -1. */
  variableOf: number[] = [];
  readsFrom: number[] = [];
  private values: Expression[] = [];
  private constraints: Constraint[] = [];
  private readonly firstEvents: number[] = [];
  private readonly types: Types;
  /** The variables that are wider than their accesses. */
  private narrowed: Variable[] = [];
  /** No execution of these paths can rest on something that we do not model. */
  private isPlain = false;
  private readonly initial = new Map<string, Value>();
  private readonly evaluator = new Evaluator((thread, position) => {
    const read = this.firstEvents[thread] + position;
    const source = this.readsFrom[read];
    if (source === INITIAL) return this.initialValue(this.events[read].name);
    return source === OPEN ? undefined : this.values[source];
  });

  constructor(test: LitmusTest, types: Types) {
    this.test = test;
    this.conventions = DIALECTS[test.dialect].conventions;
    this.types = types;
    for (const { place, value } of test.initial) {
      if (typeof place === "string") this.initial.set(place, truncate(value, types.of(place).size));
    }
  }

  /** Starts again on these paths, with every choice open. */
  follow(paths: readonly Path[]): void {
    this.paths = paths;
    this.events = [];
    this.values = [];
    this.constraints = [];
    this.variables = [];
    this.readsFrom = [];
    this.variableOf = [];
    for (const { thread, events, values, constraints } of paths) {
      this.firstEvents[thread] = this.events.length;
      for (const constraint of constraints) this.constraints.push(constraint);
      for (let position = 0; position < events.length; position++) this.addEvent(events[position], values[position]);
    }
    if (this.events.length > MOST_EVENTS) {
      throw new LimitError(`an execution has more accesses and fences than the limit of ${MOST_EVENTS}`, {
        file: this.test.source?.file,
      });
    }
    this.changed();
  }

  private addEvent(event: Event, value: Expression): void {
    const number = this.events.push(event) - 1;
    this.values.push(value);
    this.readsFrom.push(OPEN);
    let variable = event.kind === "fence" ? undefined : this.variable(event.name);
    if (!variable && event.kind !== "fence") {
      variable = { name: event.name, reads: [], writes: [], order: [] };
      this.variables.push(variable);
    }
    this.variableOf.push(variable ? this.variables.indexOf(variable) : -1);
    if (!variable) return;
    if (event.kind === "read") variable.reads.push(number);
    else {
      variable.writes.push(number);
      variable.order.push(OPEN);
    }
  }

  private variable(name: string): Variable | undefined {
    const { variables } = this;
    for (let index = 0; index < variables.length; index++) if (variables[index].name === name) return variables[index];
    return undefined;
  }

  initialValue(variable: string): Value {
    return this.initial.get(variable) ?? 0n;
  }

  changed(): void {
    this.evaluator.forget();
  }

  readonly finalValue: FinalValue = (place: Place) => {
    if (typeof place !== "string") return this.evaluator.evaluate(this.paths[place.thread].get(place.register).value);
    const order = this.variable(place)?.order;
    if (!order?.length) return this.initialValue(place);
    const last = order[order.length - 1];
    return last === OPEN ? undefined : this.valueAt(last);
  };

  valueAt(event: number): Value | undefined {
    return this.evaluator.evaluate(this.values[event]);
  }

  /** The index of an event's instruction in its thread. */
  instructionAt(event: number): number {
    const { thread } = this.events[event];
    const { executed, steps } = this.paths[thread];
    return executed[steps[event - this.firstEvents[thread]]];
  }

  /** The read that an atomic write belongs to. */
  pairedRead(write: number): number | undefined {
    const { thread, rmw } = this.events[write];
    return rmw.length > 0 ? this.firstEvents[thread] + rmw[0] : undefined;
  }

  /** Whether the values take the threads along their paths; `undefined` while that is open. */
  feasible(): boolean | undefined {
    let result: boolean | undefined = true;
    for (let index = 0; index < this.constraints.length; index++) {
      const { test, holds } = this.constraints[index];
      const value = this.evaluator.evaluate(test);
      if (value === undefined) result = undefined;
      else if (value !== MEANINGLESS && (value === 1n) !== holds) return false;
    }
    return result;
  }

  /** Fails if the execution rests on something that we do not model. */
  requireMeaning(): void {
    if (this.isPlain) return;
    for (const variable of this.narrowed) {
      for (const write of variable.writes) this.requireFit(variable.name, write, this.valueAt(write));
    }
    for (const { thread, constraints, ending, at } of this.paths) {
      for (const { test, instruction } of constraints) {
        if (this.evaluator.evaluate(test) !== MEANINGLESS) continue;
        throw new InputError(
          "not modelled: this rests on arithmetic on an address, or on a division by zero",
          locate(this.test, thread, instruction),
        );
      }
      if (ending === "inside-variable") {
        throw new InputError(
          "not modelled: an access at an offset from a variable (arrays or mixed sizes)",
          locate(this.test, thread, at),
        );
      }
    }
  }

  /** Fails if the paths access one variable in two sizes, or miss a part of its initial value. */
  requireOneSize(): void {
    this.narrowed = [];
    for (const variable of this.variables) {
      const { name, reads, writes } = variable;
      const accesses = writes.concat(reads);
      const size = this.sizeAt(accesses[0]);
      for (const event of accesses) {
        if (this.sizeAt(event) !== size)
          throw this.mixed(name, event, `is accessed as ${size} and as ${this.sizeAt(event)} bytes`);
      }
      if (size >= this.types.of(name).size) continue;
      this.requireFit(name, accesses[0], this.initialValue(name));
      this.narrowed.push(variable);
    }
    const isInside = this.paths.some(({ ending }) => ending === "inside-variable");
    this.isPlain = this.narrowed.length === 0 && this.constraints.length === 0 && !isInside;
  }

  private sizeAt(event: number): Size {
    return this.events[event].instruction?.size ?? 8;
  }

  /** An access that is narrower than its variable is as good as a whole one only while the other bytes are zero. */
  private requireFit(name: string, event: number, value: Value | undefined): void {
    const size = this.sizeAt(event);
    if (typeof value === "bigint" && truncate(value, size) !== value)
      throw this.mixed(name, event, `has ${this.types.of(name).size} bytes and is accessed as ${size}`);
  }

  private mixed(name: string, event: number, how: string): InputError {
    const place = locate(this.test, this.events[event].thread, this.instructionAt(event));
    return new InputError(`not modelled: mixed sizes, as ${quote(name)} ${how}`, place);
  }
}
