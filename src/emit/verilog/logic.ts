import type { ShimView } from "../view.ts";
import type { Beat, BeatMachine } from "./beats.ts";
import { type Cover, coverOf, literalsOf, type Signal, signalOf, sizeOf } from "./cover.ts";
import { widthFor } from "./numbers.ts";
import type { PortsView } from "./ports.ts";

export interface Equation extends Cover {
  readonly name: string;
}

export interface Logic {
  /** The code of each state. */
  readonly codes: readonly number[];
  /** Inner wires, each of which may use those before it. */
  readonly wires: readonly Equation[];
  readonly results: readonly Equation[];
  /** In literals, which follow the count of LUTs closely. */
  readonly size: number;
}

const TRIES_PER_PAIR_OF_STATES = 3;
/** Divided by the cube of the beats, this bounds the tries: large machines gain least from them, and pay most. */
const SEARCH_WORK = 1e9;
/** A try that is worse by this share of the first size is still taken at first, and less so as the search goes on. */
const TOLERANCE = 0.04;

/** The machine's logic for any state codes. */
function logicMaker(view: ShimView, ports: PortsView, machine: BeatMachine): (codes: readonly number[]) => Logic {
  const { beats, stateCount } = machine;
  const where = (name: string, valueAt: (beat: Beat) => boolean | undefined): Signal => signalOf(name, beats, valueAt);
  const bits = (name: string, width: number, valueAt: (beat: Beat) => number | undefined): Signal[] =>
    Array.from({ length: width }, (_, bit) =>
      where(`${name}[${bit}]`, (beat) => {
        const value = valueAt(beat);
        return value === undefined ? undefined : ((value >> bit) & 1) === 1;
      }),
    );
  const resumes = ({ request }: Beat): boolean => request === view.inputs.length;
  const flushes = ({ request }: Beat): boolean => request === view.flush.code;
  const requests = [
    where("flushing", (beat) => (resumes(beat) ? undefined : flushes(beat))),
    ...(beats.some(resumes) ? [where("resuming", resumes)] : []),
    ...bits("in_op", ports.inOp.width, (beat) => (resumes(beat) || flushes(beat) ? undefined : beat.request)),
  ];
  const inner = [
    ...view.outputs
      .filter(({ isFence }) => isFence)
      .map((fence) => where(`due_${fence.id}`, ({ output }) => output === fence)),
    where("fences", ({ output }) => output?.isFence ?? false),
  ];
  const handshake = [where("emits", ({ output }) => output !== undefined), where("last", ({ last }) => last)];
  const outOp = bits("out_op", ports.outOp.width, ({ output }) => output?.code);
  const width = widthFor(stateCount);

  return (codes) => {
    const literals = [...requests, ...bits("state", width, ({ state }) => codes[state])].flatMap(literalsOf);
    const solve = (signal: Signal): Equation => ({ name: signal.name, ...coverOf(signal, literals) });
    const solveAndShare = (signal: Signal): Equation => {
      const equation = solve(signal);
      literals.push(...literalsOf(signal));
      return equation;
    };
    const wires = inner.map(solveAndShare);
    const results = [
      ...handshake.map(solveAndShare),
      ...[...outOp, ...bits("next", width, ({ next }) => codes[next])].map(solve),
    ];
    return { codes, wires, results, size: [...wires, ...results].reduce((sum, cover) => sum + sizeOf(cover), 0) };
  };
}

/** Searches for state codes that make the logic small, by threshold accepting. It always takes the same steps. */
export function smallLogic(view: ShimView, ports: PortsView, machine: BeatMachine): Logic {
  const { stateCount, beats } = machine;
  const logicFor = logicMaker(view, ports, machine);
  const width = widthFor(stateCount);
  const tries = Math.min(TRIES_PER_PAIR_OF_STATES * stateCount ** 2, Math.floor(SEARCH_WORK / beats.length ** 3));
  let seed = 1;
  const below = (bound: number): number => {
    seed = (Math.imul(seed, 1664525) + 1013904223) >>> 0;
    return (seed >>> 8) % bound;
  };

  const first = logicFor(Array.from({ length: stateCount }, (_, state) => state));
  let [current, best] = [first, first];
  for (let left = tries; left > 0; left--) {
    const old = current.codes[below(stateCount)];
    const fresh = below(2) ? old ^ (1 << below(width)) : below(1 << width);
    const tried = logicFor(current.codes.map((code) => (code === old ? fresh : code === fresh ? old : code)));
    if (tried.size <= current.size + (TOLERANCE * first.size * left) / tries) current = tried;
    if (tried.size < best.size) best = tried;
  }
  return best;
}
