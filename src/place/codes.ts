import { isMatching, match, P } from "ts-pattern";
import type { Convention, GraphOperation } from "../checker/graph.ts";
import { fenceSpelt, inputSpelt } from "../checker/names.ts";
import { FLUSH } from "../model/model.ts";
import { type GraphRules, graphRules } from "../synth/graph-rules.ts";
import type { Rule } from "../synth/search-space.ts";
import { cached } from "../text/cached.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import type { State, States } from "./states.ts";

const PLAIN = P.union("ld", "st");

function arePlain(accesses: unknown): accesses is readonly ("ld" | "st")[] {
  return isMatching(P.array(PLAIN), accesses);
}

/** Numbers the operations of graphs, under one calling convention. */
export class Codes {
  /** Of a block that is entered from anywhere. */
  readonly entry: State;
  readonly flush: number;
  /** What nearly every function holds. It counts as present in all, so that most share one set of labels. */
  readonly usual: readonly number[];
  readonly #states: States;
  readonly #rules: GraphRules;
  readonly #inputs: Map<string, number>;
  readonly #fences: Map<string, number>;
  readonly #transfers: ReadonlyMap<string, number>;
  readonly #others = new Map<string, number>();

  constructor(states: States, convention: Convention | undefined) {
    const { space } = states;
    const { start } = space;
    const rules = graphRules(space);
    const { entry, transfers } = rules.convention(convention);
    const numbered = (all: readonly (readonly [string, readonly Rule[]])[]): Map<string, number> =>
      new Map(all.map(([name, own]) => [name, states.define(own)]));
    this.#states = states;
    this.#rules = rules;
    this.entry = states.of(entry);
    this.#inputs = numbered([...space.rules, [FLUSH, [rules.transfer(start, start)]]]);
    this.flush = this.of(FLUSH);
    this.#fences = numbered(space.pair.downstream.fences.map(({ name }) => [name, [rules.existingFence(name)]]));
    this.#transfers = numbered(Object.entries(transfers).map(([name, rule]) => [name, [rule]]));
    const plain = ["ld", "st", "ld.plain", "st.plain"].flatMap((name) => this.#inputs.get(name) ?? []);
    this.usual = [...plain, ...this.#transfers.values(), this.flush];
  }

  /** The codes of some operations, then of their tail. */
  ofBlock(operations: readonly GraphOperation[], tail: number): number[] {
    const codes = new Array<number>(operations.length + 1);
    for (let i = 0; i < operations.length; i++) codes[i] = this.of(operations[i], operations[i - 1], operations[i + 1]);
    codes[operations.length] = tail;
    return codes;
  }

  of(operation: GraphOperation, before?: GraphOperation, after?: GraphOperation): number {
    const { upstream, downstream } = this.#states.space.pair;
    if (typeof operation === "string") {
      return (
        this.#inputs.get(operation) ??
        respell(this.#inputs, operation, inputSpelt(upstream, this.#states.space.inputs, operation))
      );
    }
    if (typeof operation !== "object" || operation === null) return refuseShape();
    if ("transfer" in operation) {
      return this.#transfers.get(operation.transfer) ?? refuse("transfer", operation.transfer, this.#transfers);
    }
    if ("fence" in operation) {
      return (
        this.#fences.get(operation.fence) ??
        respell(this.#fences, operation.fence, fenceSpelt(downstream, operation.fence))
      );
    }
    const rules = this.#rules;
    const define = (key: string, rule: () => Rule): number =>
      cached(this.#others, key, () => this.#states.define([rule()]));
    return match(operation)
      .with({ private: PLAIN }, (own) => define(own.private, () => rules.private(own.private)))
      .with({ repeated: P.when(arePlain) }, ({ repeated }) =>
        define(`repeated ${repeated}`, () => rules.repeated(repeated)),
      )
      .with({ weak: PLAIN }, ({ weak }) => {
        const isFull = isMatching({ fence: rules.fullFence ?? "" });
        const fenced = { before: isFull(before) || isMatching({ weak: PLAIN })(before), after: isFull(after) };
        return define(`weak ${weak} ${fenced.before} ${fenced.after}`, () => rules.weak(weak, fenced));
      })
      .exhaustive(refuseShape);
  }
}

/** Remembers that a spelling has the code of a name. */
function respell(codes: Map<string, number>, spelling: string, name: string): number {
  const code = codes.get(name) as number;
  codes.set(spelling, code);
  return code;
}

function refuse(what: string, name: string, known: ReadonlyMap<string, number>): never {
  throw new InputError(unknownName(what, String(name), [...known.keys()]));
}

function refuseShape(): never {
  throw new InputError(
    'an operation must be the name of an input, { fence }, { transfer }, or { repeated }, { weak } or { private } of "ld" and "st"',
  );
}
