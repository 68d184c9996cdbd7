/** Turns the names in a step into what the monitor follows: fences, and the reads and writes of an access. */
import { spellableAccesses } from "../../isa/loops.ts";
import { fullestLevel } from "../../model/levels.ts";
import { type Access, FLUSH, type Model, OPERATIONS, RESUME, servesAs } from "../../model/model.ts";
import {
  type AccessInput,
  accessInputs,
  type Event,
  formsOf,
  outcomesOf,
  plainInputs,
} from "../../model/operations.ts";
import { CAS_PATHS, type CasPath } from "../../synth/transducer.ts";

/** One upstream operation, with the downstream operations emitted for it. */
export interface Step {
  /** An access, a fence, `flush`, or `resume` for an unknown history. Absent where fences stand on their own. */
  readonly input?: string | undefined;
  readonly emit: readonly string[];
  /** The step is only this path of a compare-and-swap. */
  readonly when?: CasPath | undefined;
}

/** A read or a write, as each side knows it. */
export interface Occurrence {
  readonly id: number;
  readonly upstream: Event;
  readonly downstream: string;
  /** An upstream access that makes it, and the form that it is emitted as. */
  readonly input: string;
  readonly form: string;
}

export interface Action {
  readonly input: string | undefined;
  readonly sameAddress: boolean;
  /** Downstream fences before and after the access. */
  readonly before: readonly string[];
  readonly after: readonly string[];
  /** The reads and writes of each way that the access can go. Absent where there is no access. */
  readonly outcomes?: readonly (readonly Occurrence[])[];
}

const isExclusive = ({ name }: Access): boolean => name.split(".")[1] === "excl";

/** A load may be the failing path of a compare-and-swap, and a compare-and-swap may stand for a store-exclusive. */
function standsFor(form: Access, access: Access, when: CasPath | undefined): boolean {
  if (isExclusive(form) && !isExclusive(access)) return form.operation === "ld" && access.operation === "ld";
  // Some compilers store with a swap, for its ordering.
  if (access.operation === "st" && !access.conditional && form.operation === "rmw") return true;
  if (form.operation === access.operation) return true;
  return when === "fails" ? form.operation === "ld" : access.conditional === true && form.operation === "cas";
}

export class Vocabulary {
  readonly upstream: Model;
  readonly downstream: Model;
  readonly accesses: ReadonlyMap<string, AccessInput>;
  /** Every input that a shim for this pair must take. */
  readonly inputs: readonly string[];
  /** Those that it may take besides. */
  readonly optionalInputs: readonly string[];
  private readonly levels: readonly (string | undefined)[];
  private readonly forms: readonly Access[];
  private readonly occurrences = new Map<string, Occurrence>();

  constructor(upstream: Model, downstream: Model) {
    this.upstream = upstream;
    this.downstream = downstream;
    const [always, plain] = [accessInputs(upstream), plainInputs(upstream)];
    this.accesses = new Map([...always, ...plain].map((input) => [input.name, input]));
    const fences = upstream.fences.filter(servesAs("upstream")).map(({ name }) => name);
    this.inputs = [...always.map(({ name }) => name), ...fences, FLUSH];
    this.optionalInputs = plain.map(({ name }) => name);
    this.levels = [undefined, ...downstream.levels, fullestLevel(downstream)];
    this.forms = [
      ...new Set(
        OPERATIONS.flatMap((operation) => this.levels.flatMap((level) => formsOf(downstream, operation, level))),
      ),
    ];
  }

  /** The reads and writes of every upstream access, in every downstream form. */
  everyOccurrence(): Occurrence[] {
    return this.occurrencesIn((operation) => this.forms.filter((form) => form.operation === operation));
  }

  /**
   * Those in a form without ordering of its own. Which form that is depends on the feature level, which a machine shows
   * only by what it emits.
   */
  plainOccurrences(emitted: ReadonlySet<string>): Occurrence[] {
    return this.occurrencesIn((operation) => {
      const plain = this.levels.flatMap((level) => formsOf(this.downstream, operation, level).slice(0, 1));
      const used = plain.filter(({ name }) => emitted.has(name));
      return used.length > 0 ? used : plain.slice(0, 1);
    });
  }

  private occurrencesIn(formsFor: (operation: Access["operation"]) => readonly Access[]): Occurrence[] {
    const found = [...this.accesses.values()].flatMap(({ access }) =>
      formsFor(access.operation).flatMap((form) => this.outcomes(access, form).flat()),
    );
    return [...new Set(found)];
  }

  /** What a step does, or why it is no translation of its input. */
  action({ input, emit, when }: Step): Action | string {
    if (input !== undefined && input !== RESUME && !this.inputs.includes(input) && !this.accesses.has(input)) {
      return `${input} is no operation of ${this.upstream.name}`;
    }
    const others = emit.filter((name) => !this.downstream.fences.some((fence) => fence.name === name));
    const forms = others.map(
      (name) =>
        this.forms.find((form) => form.name === name) ??
        spellableAccesses(this.downstream).find((form) => form.name === name && (isExclusive(form) || form.loop)),
    );
    if (forms.includes(undefined)) {
      return `${others[forms.indexOf(undefined)]} is no operation that a shim may emit on ${this.downstream.name}`;
    }
    const taken = input === undefined ? undefined : this.accesses.get(input);
    if (!taken) {
      if (others.length > 0) return `the access ${others[0]} is emitted where there is none upstream`;
      return { input, sameAddress: true, before: emit, after: [] };
    }
    const [form] = forms;
    if (!form) return `the access ${input} is dropped`;
    if (forms.length > 1) return `the access ${input} is emitted more than once`;
    if (!standsFor(form, taken.access, when)) return `the access ${input} is changed into ${form.name}`;
    if (taken.plainOnly && form !== this.forms.find(({ operation }) => operation === form.operation)) {
      return `the access ${input} has no form ${form.name}`;
    }
    const at = emit.indexOf(form.name);
    const outcomes = this.outcomes(taken.access, form, when);
    return { input, sameAddress: taken.sameAddress, before: emit.slice(0, at), after: emit.slice(at + 1), outcomes };
  }

  private outcomes(access: Access, form: Access, when?: CasPath): Occurrence[][] {
    const outcomes = outcomesOf(access).flatMap((events, way) => {
      if (when && when !== CAS_PATHS[way]) return [];
      const read = (CAS_PATHS[way] === "fails" && form.failed) || form.read;
      const occurrences = events.map((upstream) => {
        const downstream = (upstream.writes ? form.write : read) as string;
        const key = `${upstream.kind} ${upstream.writes} ${downstream}`;
        const id = this.occurrences.size;
        const known = this.occurrences.get(key) ?? { id, upstream, downstream, input: access.name, form: form.name };
        this.occurrences.set(key, known);
        return known;
      });
      return [occurrences];
    });
    return access.conditional ? [...outcomes, []] : outcomes;
  }
}
