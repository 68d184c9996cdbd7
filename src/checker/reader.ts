/** Reads a block and what was emitted for it as a list of transfer functions. */

import { isMatching, match, P } from "ts-pattern";
import { fencesOf, levelOf } from "../model/levels.ts";
import { FLUSH, type Model, servesAs } from "../model/model.ts";
import { accessInputs, formsOf, plainInputs } from "../model/operations.ts";
import { cached } from "../text/cached.ts";
import { InputError } from "../text/errors.ts";
import type { Convention, GraphBlock, GraphOperation, Transfer } from "./graph.ts";
import type { Definition, Lattice, TransferFunction, Unmet } from "./lattice.ts";
import { fenceSpelt, inputSpelt } from "./names.ts";
import { maskOf, type Obligation, Obligations } from "./obligations.ts";
import { TransferFunctions, type Ways } from "./transfer-functions.ts";

/** They mean what the placer's options of the same names do. */
export interface CheckOptions {
  readonly level?: string | undefined;
  readonly fencesOnly?: boolean | undefined;
  readonly dependencies?: boolean | undefined;
  readonly allTranslated?: boolean | undefined;
  readonly convention?: Convention | undefined;
}

/** What an operation does, by the downstream accesses that stand for it, joined by spaces. */
type Meaning = ReadonlyMap<string, TransferFunction>;

const PLAIN = P.union("ld", "st");
const TRANSFER = P.union("call", "foreign-call", "syscall", "jump", "return");

function arePlain(accesses: unknown): accesses is readonly ("ld" | "st")[] {
  return isMatching(P.array(PLAIN), accesses);
}

export class PlacementReader {
  /** What arrives at a block that has an `entry`. */
  readonly entries: Readonly<Record<NonNullable<GraphBlock["entry"]>, Unmet>>;
  /** The end of a block that leads nowhere. */
  readonly end: TransferFunction;
  readonly #lattice: Lattice;
  readonly #functions: TransferFunctions;
  readonly #upstream: Model;
  readonly #downstream: Model;
  readonly #fences: ReadonlyMap<string, TransferFunction>;
  readonly #inputs = new Map<string, Meaning>();
  /** For each upstream access, by the name of the form. */
  readonly #outcomes = new Map<string, Map<string, Ways>>();
  readonly #transfers: Readonly<Record<Transfer, Meaning>>;
  readonly #spellings = new Map<string, Meaning>();
  readonly #others = new Map<string, Meaning>();
  readonly #wrong = new Map<string, TransferFunction>();

  constructor(lattice: Lattice, upstream: Model, downstream: Model, options: CheckOptions) {
    this.#lattice = lattice;
    this.#upstream = upstream;
    this.#downstream = downstream;
    const level = levelOf(downstream, options.level);
    const rules = new Obligations(upstream, downstream, options.dependencies ?? true);
    const inputs = [...accessInputs(upstream), ...plainInputs(upstream)];
    for (const { name, access, plainOnly } of inputs) {
      const forms = formsOf(downstream, access.operation, level).slice(
        0,
        plainOnly || options.fencesOnly ? 1 : undefined,
      );
      this.#outcomes.set(name, new Map(forms.map((form) => [form.name, rules.eventsOf(access, form)])));
    }
    const inAnyForm = ({ name }: { name: string }): [string, Ways[]] => [name, [...this.#formsOf(name).values()]];
    const usable = maskOf(downstream.fences, (fence) => fencesOf(downstream, level).includes(fence));
    const functions = new TransferFunctions(rules, usable, new Map(accessInputs(upstream).map(inAnyForm)));
    this.#functions = functions;
    this.#fences = new Map(
      downstream.fences.map(({ name }, index) => [name, lattice.transferFunction(functions.downstreamFence(index))]),
    );
    for (const { name, sameAddress } of inputs) {
      const meaning = new Map<string, TransferFunction>();
      for (const [form, outcomes] of this.#formsOf(name)) {
        meaning.set(form, lattice.transferFunction(functions.access(name, outcomes, sameAddress)));
      }
      this.#inputs.set(name, meaning);
    }
    for (const [index, { name }] of upstream.fences.filter(servesAs("upstream")).entries()) {
      this.#inputs.set(name, this.#only("", functions.upstreamFence(index)));
    }

    const distinct = (obligations: readonly Obligation[]): readonly Obligation[] =>
      lattice.setOf(obligations).obligations;
    const [start, unknown] = [functions.start(), functions.unknown()].map(distinct);
    const convention: Convention | undefined =
      options.convention ?? (options.allTranslated ? { call: [], return: [] } : undefined);
    if (convention !== undefined && !(arePlain(convention?.call) && arePlain(convention.return))) {
      throw new InputError('a convention needs `call` and `return`, each a list that may hold "ld" and "st"');
    }
    const [call, back] = [convention?.call, convention?.return].map((accesses = []) =>
      distinct([...start, ...functions.leftBy(accesses)]),
    );
    this.entries = {
      start: lattice.setOf(start),
      anywhere: lattice.setOf(convention ? call : unknown),
      foreign: lattice.setOf(unknown),
    };
    this.end = lattice.transferFunction(functions.leave("block's end", [start]));
    this.#inputs.set(FLUSH, this.#only("", functions.leave(FLUSH, [start])));
    this.#transfers = {
      call: this.#only("", functions.leave("call", [call], convention ? back : unknown)),
      "foreign-call": this.#only("", functions.leave("call", [start], unknown)),
      syscall: this.#only("", functions.leave("system call", [start], unknown)),
      jump: this.#only("", functions.leave("jump", [call, back])),
      return: this.#only("", functions.leave("return", [back])),
    };
  }

  /** Adds to `into` the transfer functions of one operation, or with none those of a block's tail. */
  read(operation: GraphOperation | undefined, emit: readonly string[], into: TransferFunction[]): void {
    const meaning = operation === undefined ? undefined : this.#meaningOf(operation);
    let [from, to] = [0, emit.length];
    for (; from < to && this.#fences.has(emit[from]); from++)
      into.push(this.#fences.get(emit[from]) as TransferFunction);
    while (from < to && this.#fences.has(emit[to - 1])) to--;
    const accesses = to === from ? "" : to === from + 1 ? emit[from] : emit.slice(from, to).join(" ");
    if (meaning || accesses) into.push(meaning?.get(accesses) ?? this.#misfit(accesses));
    for (; to < emit.length; to++) into.push(this.#fences.get(emit[to]) as TransferFunction);
  }

  /** A step that is wrong whatever comes before it. */
  wrong(reason: string): TransferFunction {
    return cached(this.#wrong, reason, () =>
      this.#lattice.transferFunction({ left: (before) => before, fault: () => reason }),
    );
  }

  #misfit(accesses: string): TransferFunction {
    return this.wrong(accesses ? `${accesses} may not be emitted here` : "the access is not emitted");
  }

  #formsOf(input: string): ReadonlyMap<string, Ways> {
    return this.#outcomes.get(input) ?? new Map();
  }

  #only(accesses: string, definition: Definition): Meaning {
    return new Map([[accesses, this.#lattice.transferFunction(definition)]]);
  }

  #meaningOf(operation: GraphOperation): Meaning {
    if (typeof operation === "string") {
      const spelt = (): Meaning => this.#meaningOf(inputSpelt(this.#upstream, [...this.#inputs.keys()], operation));
      return this.#inputs.get(operation) ?? cached(this.#spellings, operation, spelt);
    }
    if (
      typeof operation === "object" &&
      "transfer" in operation &&
      Object.hasOwn(this.#transfers, operation.transfer)
    ) {
      return this.#transfers[operation.transfer];
    }
    return cached(this.#others, JSON.stringify(operation), () => this.#interpret(operation));
  }

  #interpret(operation: Exclude<GraphOperation, string>): Meaning {
    const plain = (accesses: readonly string[], define: (events: Ways[number]) => Definition): Meaning => {
      const forms = accesses.flatMap((access) => [...this.#formsOf(access)].slice(0, 1));
      return this.#only(
        forms.map(([name]) => name).join(" "),
        define(forms.flatMap(([, outcomes]) => outcomes.flat())),
      );
    };
    return match(operation)
      .with({ transfer: TRANSFER }, ({ transfer }) => this.#transfers[transfer])
      .with({ fence: P.string }, ({ fence }) => {
        const name = this.#fences.has(fence) ? fence : fenceSpelt(this.#downstream, fence);
        return new Map([["", this.#fences.get(name) as TransferFunction]]);
      })
      .with({ repeated: P.when(arePlain) }, ({ repeated }) =>
        plain(repeated, (events) => this.#functions.repeated(events)),
      )
      .with({ weak: PLAIN }, ({ weak }) => plain([weak], (events) => this.#functions.weak(events)))
      .with({ private: PLAIN }, (own) => plain([own.private], () => ({ left: (before) => before })))
      .exhaustive((other) => {
        throw new InputError(`${JSON.stringify(other)} is no operation`);
      });
  }
}
