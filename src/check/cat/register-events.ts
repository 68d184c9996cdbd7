/**
 * The reads and writes of registers and the branches of a program, with the links within each instruction, as herd7
 * has them for Arm. Arm's own model works out every dependency from these.
 */
import { match } from "ts-pattern";
import type { Address, Instruction, MemoryInstruction, Operand, Target } from "../../isa/instruction.ts";
import { LimitError } from "../../text/errors.ts";
import type { Path } from "../path.ts";
import type { Layout } from "./layout.ts";

const MOST_EVENTS = 2048;
const FLAGS = -1;

export type RegisterEvents = Readonly<
  Record<"Rreg" | "Wreg" | "B" | "BCC" | "PRED" | "DATA", number[]> &
    Record<"iico_data" | "iico_ctrl" | "iico_order" | "rf-reg", (readonly [number, number])[]>
>;

class ThreadWalk {
  step = 0;
  private readonly layout: Layout;
  private readonly found: RegisterEvents;
  private readonly path: Path;
  private readonly lastWrites = new Map<number, number>();

  constructor(layout: Layout, found: RegisterEvents, path: Path) {
    this.layout = layout;
    this.found = found;
    this.path = path;
  }

  private event(...sets: ("Rreg" | "Wreg" | "B" | "BCC" | "PRED" | "DATA")[]): number[] {
    const event = this.layout.append(this.path.thread, -1, this.step);
    if (event >= MOST_EVENTS)
      throw new LimitError(`with register events, an execution has more events than the limit of ${MOST_EVENTS}`);
    for (const set of sets) this.found[set].push(event);
    return [event];
  }

  private link(
    relation: "iico_data" | "iico_ctrl" | "iico_order",
    from: readonly number[],
    to: readonly number[],
  ): void {
    for (const source of from) for (const target of to) this.found[relation].push([source, target]);
  }

  /** A constant makes no event. */
  private read(operand: Operand | undefined, isData = false): number[] {
    if (typeof operand !== "number") return [];
    const events = isData ? this.event("Rreg", "DATA") : this.event("Rreg");
    const source = this.lastWrites.get(operand);
    if (source !== undefined) this.found["rf-reg"].push([source, events[0]]);
    return events;
  }

  private write(target: Target, from: readonly number[]): number[] {
    if (target === null) return [];
    const events = this.event("Wreg");
    this.lastWrites.set(target, events[0]);
    this.link("iico_data", from, events);
    return events;
  }

  private branch(kind: "BCC" | "PRED", from: readonly number[]): number[] {
    const events = this.event("B", kind);
    this.link("iico_data", from, events);
    return events;
  }

  private address({ base, index }: Address): number[] {
    return [...this.read(typeof base === "string" ? undefined : base), ...this.read(index)];
  }

  private access(instruction: MemoryInstruction, reads: number[], writes: number[], isPicked: boolean): void {
    const address = this.address(instruction.address);
    const data = "source" in instruction ? this.read(instruction.source, true) : [];
    const expected = instruction.kind === "cas" ? this.read(instruction.expected, true) : [];
    this.link("iico_data", address, [...reads, ...writes]);
    this.link("iico_data", data, writes);
    if ("setsFlags" in instruction && instruction.setsFlags) this.write(FLAGS, [...reads, ...expected]);
    match(instruction)
      .with({ kind: "store" }, () => {})
      .with({ kind: "load" }, { kind: "load-exclusive" }, ({ target }) => this.write(target, reads))
      .with({ kind: "store-exclusive" }, ({ status }) => {
        const origin = { nothing: [], operands: [...address, ...data], write: writes }[this.path.conventions.status];
        this.write(status === "flags" ? FLAGS : status, origin);
      })
      .with({ kind: "rmw" }, ({ op, target }) => {
        this.link(op === "swap" ? "iico_order" : "iico_data", reads, writes);
        this.write(target, reads);
      })
      .with({ kind: "cas" }, ({ target }) => {
        const comparison = this.branch("PRED", [...reads, ...expected]);
        const result = this.write(target, isPicked && writes.length > 0 ? expected : reads);
        this.link("iico_ctrl", comparison, isPicked ? [...writes, ...result] : writes);
      })
      .exhaustive();
  }

  instruction(instruction: Instruction, reads: number[], writes: number[]): void {
    const tookOtherWay = this.path.otherWays.includes(this.step);
    const both = ({ left, right }: Record<"left" | "right", Operand>): number[] => [
      ...this.read(left),
      ...this.read(right),
    ];
    if ("address" in instruction) this.access(instruction, reads, writes, tookOtherWay);
    else {
      match(instruction)
        .with({ kind: "move" }, ({ target, source }) => this.write(target, this.read(source)))
        .with({ kind: "compute" }, (compute) => {
          const operands = both(compute);
          this.write(compute.target, operands);
          if (compute.setsFlags) this.write(FLAGS, operands);
        })
        .with({ kind: "compare" }, (compare) => this.write(FLAGS, both(compare)))
        .with({ kind: "branch" }, () => this.branch("BCC", this.read(FLAGS)))
        .with({ kind: "compare-branch" }, (branch) => this.branch("BCC", both(branch)))
        .with({ kind: "select" }, ({ target, left, right }) => {
          const test = this.branch("PRED", this.read(FLAGS));
          const chosen = this.read(tookOtherWay ? right : left, true);
          const result = this.write(target, chosen);
          this.link("iico_ctrl", test, [...chosen, ...result]);
        })
        .with({ kind: "fence" }, { kind: "jump" }, { kind: "label" }, { kind: "nop" }, () => {})
        .exhaustive();
    }
  }
}

/** Appends the events to the layout. */
export function registerEventsOf(layout: Layout): RegisterEvents {
  const found: RegisterEvents = {
    ...{ Rreg: [], Wreg: [], B: [], BCC: [], PRED: [], DATA: [] },
    ...{ iico_data: [], iico_ctrl: [], iico_order: [], "rf-reg": [] },
  };
  const { paths, test } = layout.candidate;
  let event = 0;
  for (const path of paths) {
    const walk = new ThreadWalk(layout, found, path);
    let position = 0;
    for (const [step, index] of path.executed.entries()) {
      const made = { read: [] as number[], write: [] as number[], fence: [] as number[] };
      for (; path.steps[position] === step; position++) made[path.events[position].kind].push(layout.numbers[event++]);
      walk.step = step;
      walk.instruction(test.threads[path.thread][index], made.read, made.write);
    }
  }
  return found;
}
