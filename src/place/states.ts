import { match } from "ts-pattern";
import { FLUSH } from "../model/model.ts";
import type { Debts } from "../synth/debt-sets.ts";
import type { Ledger, Move } from "../synth/ledger.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import type { Operation, PlaceState, Transfer } from "./types.ts";

/** A set of debts, with what has been worked out about it. There is one object for each set. */
export interface State {
  readonly id: number;
  readonly debts: Debts;
  /** How many debts. */
  readonly size: number;
  /** By the code of the operation. */
  readonly steps: (readonly Step[] | undefined)[];
  /** By the id of the other state. */
  readonly unions: (State | undefined)[];
}

export interface Step {
  readonly emit: readonly string[];
  readonly cost: number;
  readonly next: State;
}

/** The codes of a block's last step, its tail: one that may pay debts before they are due, and one that may not. */
export const PAY = 0;
export const NO_TAIL = 1;

const TRANSFERS: readonly Transfer[] = ["call", "foreign-call", "syscall", "jump", "return"];

/** A ledger with numbered operations and remembered results, as large graphs ask the same few questions. */
export class States {
  readonly none: State;
  readonly start: State;
  readonly unknown: State;
  readonly entry: State;
  readonly #known = new Map<Debts, State>();
  readonly #moves: ((debts: Debts) => readonly Move[])[];
  readonly #inputs: Map<string, number>;
  readonly #fences: Map<string, number>;
  readonly #transfers: Map<string, number>;
  readonly #ledger: Ledger;

  constructor(ledger: Ledger, allTranslated: boolean) {
    this.#ledger = ledger;
    this.none = this.#stateOf(0n);
    this.start = this.#stateOf(ledger.start);
    this.unknown = this.#stateOf(ledger.unknown);
    this.entry = allTranslated ? this.start : this.unknown;
    this.#moves = [ledger.payments, (debts) => [{ emit: [], cost: 0, next: debts }]];
    const number = <Name extends string>(
      names: readonly Name[],
      moves: (debts: Debts, name: Name) => readonly Move[],
    ): Map<string, number> => new Map(names.map((name) => [name, this.#moves.push((debts) => moves(debts, name)) - 1]));
    this.#inputs = number(ledger.inputs, ledger.moves);
    this.#fences = number(
      ledger.pair.downstream.fences.map(({ name }) => name),
      (debts, name) => [{ emit: [], cost: 0, next: ledger.afterFence(debts, name) }],
    );
    this.#transfers = number(TRANSFERS, (debts, transfer) => {
      const after = match(transfer)
        .with("call", () => this.entry)
        .with("foreign-call", "syscall", () => this.unknown)
        .with("jump", "return", () => this.start)
        .exhaustive();
      return ledger.moves(debts, FLUSH).map((move) => ({ ...move, next: after.debts }));
    });
  }

  #stateOf(debts: Debts): State {
    let state = this.#known.get(debts);
    if (!state) {
      const size = debts.toString(2).replaceAll("0", "").length;
      state = { id: this.#known.size, debts, size, steps: [], unions: [] };
      this.#known.set(debts, state);
    }
    return state;
  }

  /** A state that a user has handed back. */
  own(state: unknown): State {
    const found = this.#known.get((state as State | undefined)?.debts as Debts);
    if (found && found === state) return found;
    throw new InputError("not a state of this placer");
  }

  codeOf(operation: Operation): number {
    const { upstream, downstream } = this.#ledger.pair;
    if (typeof operation === "string") {
      return this.#inputs.get(operation) ?? refuse(`operation of ${upstream.name}`, operation, this.#inputs);
    }
    if (typeof operation === "object" && operation !== null) {
      if ("transfer" in operation) {
        return this.#transfers.get(operation.transfer) ?? refuse("transfer", operation.transfer, this.#transfers);
      }
      if ("fence" in operation) {
        const { fence } = operation;
        return this.#fences.get(fence) ?? refuse(`fence of ${downstream.name}`, fence, this.#fences);
      }
    }
    throw new InputError("an operation must be the name of an input, { fence } or { transfer }");
  }

  /** The sound ways on, cheapest first. */
  steps(state: State, code: number): readonly Step[] {
    state.steps[code] ??= this.#moves[code](state.debts).map(({ emit, cost, next }) => ({
      emit: Object.freeze([...emit]),
      cost,
      next: this.#stateOf(next),
    }));
    return state.steps[code];
  }

  union(a: State, b: State): State {
    if (a === b) return a;
    a.unions[b.id] ??= this.#stateOf(a.debts | b.debts);
    return a.unions[b.id] as State;
  }

  common(a: State, b: State): State {
    if (this.includes(a, b)) return b;
    return this.includes(b, a) ? a : this.#stateOf(a.debts & b.debts);
  }

  includes(all: State, some: State): boolean {
    return this.union(all, some) === all;
  }
}

export function hide(state: State): PlaceState {
  return state as unknown as PlaceState;
}

function refuse(what: string, name: string, known: ReadonlyMap<string, number>): never {
  throw new InputError(unknownName(what, String(name), [...known.keys()]));
}
