/** A compiled model is a circuit of gates on bit matrices. README.md in this folder has the method. */
import type { Sort } from "../../cat/term.ts";
import { LimitError, type Location } from "../../text/errors.ts";
import { difference, type Kernel, union } from "./kernels.ts";

/** What a gate's value can change with. It is kept until then. */
export const [PROGRAM, CANDIDATE, ITERATION] = [0, 1, 2];
/** The value of every empty set and relation. */
export const NOTHING = 0;

const MOST_CELLS = 2 ** 26;
const MOST_ITERATIONS = 10_000;

/** Puts members into an input: `(from, to)` into a relation, `(0, event)` into a set. */
export interface Sink {
  add(from: number, to: number): void;
}

export type Input<World> = (world: World, sink: Sink) => void;

/** The equations of a `let rec`. Each variable is a gate whose value is set from outside. */
export interface Feedback<World> {
  readonly variables: readonly Gate<World>[];
  readonly bodies: readonly Gate<World>[];
  readonly at: Location;
}

export class Gate<World> {
  readonly isSet: boolean;
  level: number;
  /** A gate has a kernel and operands, or an input, or equations to solve, or none of these. */
  kernel: Kernel | undefined = undefined;
  a: Gate<World> = this;
  b: Gate<World> = this;
  /** Whether `b` is the cheaper operand to find empty. */
  startsWithB = false;
  /** Whether the kernel works on a single row. */
  onSets = false;
  input: Input<World> | undefined = undefined;
  feedback: Feedback<World> | undefined = undefined;
  /** Where its value lies: in its own cells, or in an operand's. */
  value = NOTHING;
  valueTime = -1;
  cells = NOTHING;
  cellsTime = -1;

  constructor(sort: Sort, level: number) {
    this.isSet = sort === "set";
    this.level = level;
  }
}

/** Evaluates gates on demand, in one array that the next program uses again. */
export class Circuit<World> implements Sink {
  private cells = new Int32Array(1024);
  private used = 0;
  private size = 0;
  private words = 0;
  private world = undefined as World;
  /** For each level, when its values last went stale. */
  private readonly times = [0, 0, 0];
  private filling: Gate<World> | undefined = undefined;
  private filled = NOTHING;

  startProgram(world: World, size: number): void {
    this.world = world;
    this.size = size;
    this.words = (size + 31) >> 5;
    this.used = NOTHING + 1;
    this.times[PROGRAM]++;
    this.startCandidate();
  }

  startCandidate(): void {
    this.times[CANDIDATE]++;
    this.times[ITERATION]++;
  }

  private lengthOf(gate: Gate<World>): number {
    return gate.isSet ? this.words : this.size * this.words;
  }

  private cellsOf(gate: Gate<World>): number {
    if (gate.cellsTime === this.times[PROGRAM]) return gate.cells;
    gate.cellsTime = this.times[PROGRAM];
    gate.cells = this.used;
    this.used += this.lengthOf(gate);
    if (this.used > this.cells.length) {
      if (this.used > MOST_CELLS)
        throw new LimitError(
          `the model's relations take more than the limit of ${MOST_CELLS / 2 ** 18} MiB on this test`,
        );
      const larger = new Int32Array(Math.min(2 * this.used, MOST_CELLS));
      larger.set(this.cells);
      this.cells = larger;
    }
    return gate.cells;
  }

  add(from: number, to: number): void {
    if (this.filled === NOTHING) {
      const gate = this.filling as Gate<World>;
      this.filled = this.cellsOf(gate);
      for (let at = this.filled + this.lengthOf(gate) - 1; at >= this.filled; at--) this.cells[at] = 0;
    }
    this.cells[this.filled + from * this.words + (to >> 5)] |= 1 << to;
  }

  evaluate(gate: Gate<World>): number {
    if (gate.valueTime === this.times[gate.level]) return gate.value;
    if (gate.kernel) gate.value = this.apply(gate, gate.kernel);
    else if (gate.input) {
      this.filling = gate;
      this.filled = NOTHING;
      gate.input(this.world, this);
      gate.value = this.filled;
    } else if (gate.feedback) {
      // One gate solves the equations, and one for each variable reads its solution.
      if (gate.a === gate) this.solve(gate.feedback);
      else this.evaluate(gate.a);
      gate.value = gate.b.value;
    }
    gate.valueTime = this.times[gate.level];
    return gate.value;
  }

  private apply(gate: Gate<World>, kernel: Kernel): number {
    if (gate.startsWithB && this.evaluate(gate.b) === NOTHING) return NOTHING;
    const a = this.evaluate(gate.a);
    if (a === NOTHING) return kernel === union ? this.evaluate(gate.b) : NOTHING;
    const b = this.evaluate(gate.b);
    if (b === NOTHING) return kernel === union || kernel === difference ? a : NOTHING;
    const out = this.cellsOf(gate);
    return kernel(this.cells, out, a, b, gate.onSets ? 1 : this.size, this.words) === 0 ? NOTHING : out;
  }

  /** As in herd7, each equation sees the newest values, and a round in which none grows is the last. */
  private solve({ variables, bodies, at }: Feedback<World>): void {
    for (const variable of variables) variable.value = NOTHING;
    for (let round = 0, grew = true; grew; round++) {
      if (round === MOST_ITERATIONS)
        throw new LimitError(`this recursion does not settle within the limit of ${MOST_ITERATIONS} rounds`, at);
      grew = false;
      for (let index = 0; index < variables.length; index++) {
        this.times[ITERATION]++;
        if (this.assign(variables[index], this.evaluate(bodies[index]))) grew = true;
      }
    }
    this.times[ITERATION]++;
  }

  /** Gives whether the variable gained a member. */
  private assign(variable: Gate<World>, value: number): boolean {
    const wasEmpty = variable.value === NOTHING;
    variable.value = value === NOTHING ? NOTHING : this.cellsOf(variable);
    if (value === NOTHING) return false;
    const { cells } = this;
    let gained = 0;
    for (let at = this.lengthOf(variable) - 1; at >= 0; at--) {
      gained |= cells[value + at] & ~cells[variable.value + at];
      cells[variable.value + at] = cells[value + at];
    }
    return wasEmpty || gained !== 0;
  }

  /** In rising order: `[event]` for a set, and `[from, to]` for a relation. */
  members(gate: Gate<World>): number[][] {
    const value = this.evaluate(gate);
    const members: number[][] = [];
    for (let at = 0; value !== NOTHING && at < this.lengthOf(gate); at++) {
      for (let rest = this.cells[value + at]; rest !== 0; rest &= (rest - 1) | 0) {
        const to = (at % this.words) * 32 + 31 - Math.clz32(rest ^ (rest - 1));
        members.push(gate.isSet ? [to] : [Math.floor(at / this.words), to]);
      }
    }
    return members;
  }
}
