/** Every thread that a transducer can translate, as a graph whose paths are the threads. */
import { spellableAccesses } from "../isa/loops.ts";
import { FLUSH, RESUME, SAME_SUFFIX } from "../model/model.ts";
import { type Move, movesOf, type Transducer } from "../synth/transducer.ts";
import { cached } from "../text/cached.ts";
import { type EventType, type InstructionKind, type Instructions, outcomesOf } from "./instructions.ts";
import { Unsupported } from "./unsupported.ts";

/** One input, gone one way, with the events that it makes on each side. */
export interface Translation {
  readonly id: number;
  readonly input: string;
  readonly fails: boolean;
  /** It is in code that was not translated. */
  readonly foreign: boolean;
  readonly upstream: readonly EventType[];
  readonly downstream: readonly EventType[];
  /** Whether the last access so far has the address of the one that was last before this input. */
  readonly keepsAddress: boolean;
}

export interface Arc {
  readonly translation: Translation;
  /** Its index among the transducer's moves for the input. */
  readonly move: number;
  readonly next: number;
}

export interface Threads {
  readonly roots: readonly number[];
  /** By node. The transducer's states come first. */
  readonly arcs: readonly (readonly Arc[])[];
}

/** What each kind of access may be emitted as. The first is what stands for it in foreign code. */
const EMITTED_AS: Readonly<Record<InstructionKind, readonly InstructionKind[]>> = {
  load: ["load"],
  store: ["store"],
  "load-exclusive": ["load", "load-exclusive"],
  "store-exclusive": ["store", "store-exclusive"],
  rmw: ["rmw"],
  cas: ["cas"],
  fence: [],
};

const isMark = (input: string): boolean => input === FLUSH || input === RESUME;
/** `ld.same` and `ld.plain` are `ld` upstream. */
const operationOf = (input: string): string => input.replace(/^(ld|st)\.(same|plain)$/, "$1");

export class Translator {
  private readonly upstream: Instructions;
  private readonly downstream: Instructions;
  private readonly known = new Map<string, Translation>();

  constructor(upstream: Instructions, downstream: Instructions) {
    this.upstream = upstream;
    this.downstream = downstream;
  }

  kindOf(input: string): InstructionKind {
    return isMark(input) ? "fence" : this.upstream.kindOf(operationOf(input));
  }

  /** Downstream's forms of an access that carry no ordering. */
  plainForms(input: string): string[] {
    const [kind] = EMITTED_AS[this.kindOf(input)];
    const isPlain = (name: string): boolean => /^(ld|st|rmw|cas)(\.llsc|\.amo)?$/.test(name);
    const names = new Set([
      "ld",
      "st",
      "rmw",
      "cas",
      ...spellableAccesses(this.downstream.model).map(({ name }) => name),
    ]);
    return [...names].filter((name) => isPlain(name) && this.downstream.kindOf(name) === kind);
  }

  translate(input: string, emit: readonly string[], fails: boolean, foreign = false): Translation {
    return cached(this.known, [input, fails, foreign, ...emit].join(" "), () => {
      const kind = this.kindOf(input);
      const accesses = emit.map((name) => this.downstream.kindOf(name)).filter((own) => own !== "fence");
      const allowed = [...EMITTED_AS[kind], ...(kind === "cas" && fails ? ["load"] : [])];
      if (accesses.length !== Math.min(allowed.length, 1) || !accesses.every((own) => allowed.includes(own)))
        throw new Unsupported(`${input} is emitted as "${emit.join("; ")}", which makes other accesses`);
      const downstream = emit.flatMap((name) => {
        const own = this.downstream.kindOf(name);
        if (own !== "fence" && fails && kind === "store-exclusive") return [];
        return this.downstream.eventsOf(name, fails && own === "cas");
      });
      const upstream = isMark(input) ? [] : this.upstream.eventsOf(operationOf(input), fails);
      const keepsAddress = kind === "fence" ? !isMark(input) : input === operationOf(input) + SAME_SUFFIX;
      return { id: this.known.size, input, fails, foreign, upstream, downstream, keepsAddress };
    });
  }
}

function arcsOf(translator: Translator, input: string, moves: readonly Move[], states: number): Arc[] {
  const kind = translator.kindOf(input);
  return outcomesOf(kind).flatMap(({ fails }) => {
    const other = fails ? "succeeds" : "fails";
    const arcs = moves.flatMap(({ emit, next, when }, move) => {
      if (!(Number.isInteger(next) && next >= 0 && next < states)) throw new Unsupported(`${input} leads to no state`);
      return kind === "cas" && when === other
        ? []
        : { translation: translator.translate(input, emit, fails), move, next };
    });
    if (arcs.length === 0) throw new Unsupported(`a state has no transition for ${input}`);
    return arcs;
  });
}

/**
 * A shim's graph has two more nodes, for foreign code. From the start of a thread, or after `flush`, that code may
 * make one access in a plain form. Before `resume` it may have upstream fences for which nothing was emitted.
 */
export function threadsOf(transducer: Transducer, translator: Translator): Threads {
  const { states, start, unknown, resume, policy } = transducer;
  const inputs = [...new Set(states.flatMap(({ on }) => Object.keys(on)))];
  if (!states[start] || !states[unknown ?? start]) throw new Unsupported("it starts or resumes in no state");
  const arcs = states.map((_, state) =>
    inputs.flatMap((input) => arcsOf(translator, input, movesOf(transducer, state, input), states.length)),
  );
  if (unknown === undefined) return { roots: [start], arcs };

  const [leftTranslatedCode, aboutToResume] = [states.length, states.length + 1];
  const foreign = (input: string, emit: readonly string[]): Arc[] =>
    outcomesOf(translator.kindOf(input)).map(({ fails }) => ({
      translation: translator.translate(input, emit, fails, true),
      move: 0,
      next: aboutToResume,
    }));
  const operations = inputs.filter((input) => !isMark(input) && input === operationOf(input));
  const accesses = operations.flatMap((input) =>
    translator.plainForms(input).flatMap((form) => foreign(input, [form])),
  );
  // The paper's policy emits each fence at once.
  const unpaid = policy === "paper" ? [] : operations.filter((input) => translator.kindOf(input) === "fence");
  const resuming = [
    { translation: translator.translate(RESUME, resume, false), move: 0, next: unknown },
    ...unpaid.flatMap((input) => foreign(input, [])),
  ];
  const leaving = (own: readonly Arc[]): Arc[] =>
    own.filter(({ translation }) => translation.input === FLUSH).map((arc) => ({ ...arc, next: leftTranslatedCode }));
  return {
    roots: [start, leftTranslatedCode],
    arcs: [...arcs.map((own) => [...own, ...leaving(own), ...resuming]), accesses, resuming],
  };
}
