/** Gives a lowered thread the target's registers. Two share one only when none is left unused. */
import { type Instruction, mapRegisters, type Register } from "../isa/instruction.ts";
import { reads } from "./facts.ts";
import { destinationOf, labelPositions } from "./flow.ts";
import { ACCUMULATOR, type Writer } from "./writer.ts";

/** Positions in the code between which a register's value may matter. */
interface Span {
  first: number;
  last: number;
}

export interface Allocation {
  readonly registers: ReadonlyMap<Register, Register>;
  /** The registers whose initial values may matter. */
  readonly liveAtStart: ReadonlySet<Register>;
}

const START = -1;

function spansOf(code: readonly Instruction[], observed: readonly Register[]): Map<Register, Span> {
  const spans = new Map<Register, Span>();
  const touch = (register: Register, at: number, isRead: () => boolean): Register => {
    const span = spans.get(register);
    if (span) span.last = at;
    else spans.set(register, { first: isRead() ? START : at, last: at });
    return register;
  };
  for (const [at, instruction] of code.entries()) {
    mapRegisters(instruction, (register) => touch(register, at, () => reads(instruction, register)));
  }
  for (const register of observed) touch(register, code.length, () => true);

  const labels = labelPositions(code);
  const jumps = code.flatMap((instruction, from) => {
    const to = labels.get(destinationOf(instruction) ?? "");
    return to === undefined ? [] : [{ from, to }];
  });
  for (const span of spans.values()) {
    // A jump into the span from outside needs the value that the register has there.
    for (;;) {
      const entry = jumps.find(
        ({ from, to }) => to > span.first && to <= span.last && (from < span.first || from > span.last),
      );
      if (!entry) break;
      if (entry.from < span.first) span.first = START;
      else span.last = entry.from;
    }
  }
  return spans;
}

/** The `observed` registers keep their values to the end. */
export function allocate(out: Writer, observed: readonly Register[]): Allocation {
  const spans = spansOf(out.code, observed);
  const { general } = out.target.dialect;
  const registers = new Map<Register, Register>();
  const busyUntil = new Map<Register, number>();
  if (spans.delete(ACCUMULATOR)) {
    registers.set(ACCUMULATOR, general[0]);
    busyUntil.set(general[0], Number.POSITIVE_INFINITY);
  }
  const liveAtStart = new Set<Register>();
  for (const [register, { first, last }] of [...spans].sort(([, a], [, b]) => a.first - b.first)) {
    const real = general[busyUntil.size] ?? general.find((used) => (busyUntil.get(used) as number) < first);
    if (real === undefined) out.refuse(`a thread that needs more than ${general.length} registers at once`);
    registers.set(register, real);
    busyUntil.set(real, last);
    if (first === START) liveAtStart.add(register);
  }
  return { registers, liveAtStart };
}
