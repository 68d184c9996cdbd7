/** The events that a model's operations make, from the instruction that each one is. No table is read. */
import type { Event } from "../check/execution.ts";
import type { Conventions } from "../isa/conventions.ts";
import { type LitmusForm, litmusForm } from "../isa/forms.ts";
import type { Ordering } from "../isa/instruction.ts";
import type { Model } from "../model/model.ts";
import { cached } from "../text/cached.ts";
import { Alphabet } from "./alphabet.ts";
import { Unsupported } from "./unsupported.ts";

type Traits = Pick<Event, "kind" | "order" | "atomic" | "noReturn">;
export type InstructionKind = LitmusForm["kind"] | "fence";

export interface EventType {
  /** Those of the operation that makes it. */
  readonly name: string;
  readonly kind: InstructionKind;
  readonly inLoop: boolean;
  readonly fails: boolean;
  /** An update is one event that both reads and writes. */
  readonly role: "read" | "write" | "update" | "fence";
  /** Each way that a program may write the operation. A way lists both halves of an update. */
  readonly variants: readonly (readonly Traits[])[];
}

const PLAIN_KINDS = { ld: "load", st: "store", rmw: "rmw", cas: "cas" } as const;

/** A compare-and-swap that fails only reads. A store-exclusive that fails does nothing. */
export function outcomesOf(kind: InstructionKind): readonly { readonly fails: boolean }[] {
  return kind === "cas" || kind === "store-exclusive" ? [{ fails: false }, { fails: true }] : [{ fails: false }];
}

export class Instructions {
  readonly model: Model;
  private readonly conventions: Conventions;
  private readonly namedInCat: ReadonlySet<string>;
  private readonly mayDiscardResults: boolean;
  private readonly forms = new Map<string, LitmusForm>();
  private readonly made = new Map<string, readonly EventType[]>();

  /** `namedInCat` has the accesses that the model's cat file knows by name. */
  constructor(model: Model, conventions: Conventions, namedInCat: ReadonlySet<string>, mayDiscardResults: boolean) {
    this.model = model;
    this.conventions = conventions;
    this.namedInCat = namedInCat;
    this.mayDiscardResults = mayDiscardResults;
  }

  kindOf(name: string): InstructionKind {
    return this.model.fences.some((fence) => fence.name === name) ? "fence" : this.formOf(name).kind;
  }

  formOf(name: string): LitmusForm {
    return cached(this.forms, name, (): LitmusForm => {
      const access = this.model.accesses.find((known) => known.name === name);
      const form = litmusForm(this.model, name);
      if (form && (form.kind === "store-exclusive" || !access?.conditional)) return form;
      if (access && this.namedInCat.has(name) && !access.conditional && !access.loop)
        return { kind: PLAIN_KINDS[access.operation], order: "plain" };
      throw new Unsupported(`the cat file of ${this.model.name} gives ${name} no meaning`);
    });
  }

  eventsOf(name: string, fails = false): readonly EventType[] {
    return cached(this.made, `${name} ${fails}`, () => this.describe(name, fails));
  }

  /** Of all that `eventsOf` has given so far. */
  alphabet(): Alphabet {
    // A loop may first try in vain, which leaves a read with no write.
    for (const [first] of [...this.made.values()]) if (first?.inLoop) this.eventsOf(first.name, true);
    return new Alphabet([...this.made.values()], this.conventions);
  }

  private describe(name: string, fails: boolean): EventType[] {
    const kind = this.kindOf(name);
    const { order = "plain", loop } = kind === "fence" ? {} : this.formOf(name);
    const type = { name, kind, inLoop: loop !== undefined, fails };
    const single = (role: Traits["kind"], own: Ordering, atomic: Traits["atomic"]): EventType => ({
      ...type,
      role,
      variants: [[{ kind: role, order: own, atomic, noReturn: false }]],
    });
    if (kind === "fence") return [single("fence", order, "no")];
    if (kind === "load" || kind === "store") return [single(kind === "load" ? "read" : "write", order, "no")];
    if (kind === "load-exclusive") return [single("read", order, "exclusive")];
    if (kind === "store-exclusive") return fails ? [] : [single("write", order, "exclusive")];
    if (loop)
      return [single("read", loop.load, "exclusive"), single("write", loop.store, "exclusive")].slice(0, fails ? 1 : 2);

    const ways = this.atomicHalves(order, fails);
    if (!fails && this.conventions.amoIsOneEvent) return [{ ...type, role: "update", variants: ways }];
    const halves = (["read", "write"] as const).map((role, at) => ({
      ...type,
      role,
      variants: ways.map((way) => [way[at]]),
    }));
    return halves.slice(0, fails ? 1 : 2);
  }

  /** The read and the write of one atomic instruction, in each way that a program may write it. */
  private atomicHalves(order: Ordering, fails: boolean): Traits[][] {
    const { annotatesBothHalves, amoIsOneEvent, locksAtomics, armDependencies } = this.conventions;
    const part = (whole: Ordering, own: "acquire" | "release"): Ordering => {
      if (annotatesBothHalves && !(fails && amoIsOneEvent)) return whole;
      return whole === own || whole === "both" ? own : "plain";
    };
    const orders: Ordering[] = locksAtomics ? [order, "both"] : [order];
    const discards = armDependencies && this.mayDiscardResults ? [false, true] : [false];
    return orders.flatMap((whole) =>
      discards.map((noReturn): Traits[] => [
        { kind: "read", order: part(whole, "acquire"), atomic: "amo", noReturn },
        { kind: "write", order: part(whole, "release"), atomic: "amo", noReturn: false },
      ]),
    );
  }
}
