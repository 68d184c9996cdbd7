/** What upstream asks of each pair of accesses, and how one fence or access changes that. README.md has the lattice. */
import { type Access, type Model, sameName, servesAs } from "../model/model.ts";
import { type Event, outcomesOf } from "../model/operations.ts";
import { PLAIN_KINDS } from "../most/kinds.ts";
import { MULTI_COPY } from "../most/strength.ts";
import { ADDRESSES, type Address, type Table } from "../most/table.ts";
import { cached } from "../text/cached.ts";
import { EVERYTHING, type Guarantees, type Reading, readTable, required } from "./cells.ts";

/** A set of downstream kinds, or of one side's fences, one bit each. */
type Mask = number;

/** A read or a write as upstream knows it, with the downstream kind that it is emitted as. */
export interface EmittedEvent extends Event {
  readonly id: number;
  readonly as: string;
}

/** Some earlier read or write is not yet ordered before one kind of later event. */
export interface Obligation {
  readonly afterWrite: boolean;
  /** The `id` of the later event. */
  readonly towards: number;
  /** It holds only at another address, and every access since has promised the same one. */
  readonly elsewhereOnly: boolean;
  /** One of these upstream fences must come first. None where it is due. */
  readonly awaits: Mask;
  /** The downstream fences that meet it. */
  readonly metBy: Mask;
  /** The kinds of the accesses that are known to follow the earlier one, and the kinds that would follow those. */
  readonly chain: Mask;
  readonly reached: Mask;
}

export function maskOf<Item>(items: readonly Item[], holds: (item: Item) => boolean): Mask {
  return items.reduce((mask: Mask, item, index) => (holds(item) ? mask | (1 << index) : mask), 0);
}

function within(some: Mask, all: Mask): boolean {
  return (some & ~all) === 0;
}

/** Whether whatever meets `strong` in time meets `weak` in time. */
export function covers(strong: Obligation, weak: Obligation): boolean {
  return (
    strong.towards === weak.towards &&
    (weak.elsewhereOnly || !strong.elsewhereOnly) &&
    (strong.awaits === 0 || (weak.awaits !== 0 && within(weak.awaits, strong.awaits))) &&
    within(strong.metBy, weak.metBy) &&
    within(strong.chain, weak.chain) &&
    within(strong.reached, weak.reached)
  );
}

export class Obligations {
  /** The downstream fences that order all plain accesses with no help from program order. */
  readonly fullFences: Mask;
  readonly #events: EmittedEvent[] = [];
  readonly #downstream: Model;
  readonly #kinds: readonly string[];
  /** The upstream tables. `given` is what downstream has whenever one of them applies. */
  readonly #demands: readonly { reading: Reading; awaits: Mask; given?: Table | undefined }[];
  readonly #readings = new Map<Table, Reading>();
  readonly #links = new Map<string, Mask>();
  readonly #arising = new Map<EmittedEvent, Obligation[]>();

  constructor(upstream: Model, downstream: Model, dependencies: boolean) {
    this.#downstream = downstream;
    this.#kinds = [...downstream.kinds.keys()];
    const kept = dependencies ? downstream.dependencies : [];
    this.#demands = [
      { table: upstream.ppo, awaits: 0 },
      ...upstream.dependencies.map(({ name, table }) => {
        return { table, awaits: 0, given: kept.find((other) => sameName(other.name, name))?.table };
      }),
      ...upstream.fences.filter(servesAs("upstream")).map(({ table }, index) => ({ table, awaits: 1 << index })),
    ].map(({ table, ...rest }) => ({ reading: readTable(table, "most"), ...rest }));
    const plain = [...PLAIN_KINDS.keys()];
    this.fullFences = maskOf(downstream.fences, ({ table }) =>
      plain.every((from) => plain.every((to) => within(MULTI_COPY, this.#read(table)(from, to, "different")))),
    );
  }

  /** The events of each way that an access can go in one form. Ask this for every form before any obligation. */
  eventsOf(access: Access, form: Access): EmittedEvent[][] {
    const emitted = outcomesOf(form);
    const outcomes = outcomesOf(access).map((events, way) =>
      events.map(({ kind, writes }, index) => {
        const as = emitted[way][index].kind;
        const known = this.#events.find((own) => own.kind === kind && own.writes === writes && own.as === as);
        return known ?? this.#events[this.#events.push({ id: this.#events.length, kind, writes, as }) - 1];
      }),
    );
    return access.conditional ? [...outcomes, []] : outcomes;
  }

  arisingFrom(first: EmittedEvent): readonly Obligation[] {
    return cached(this.#arising, first, () =>
      this.#events.flatMap((second) => ADDRESSES.flatMap((address) => this.#between(first, second, address))),
    );
  }

  /** What is left of an obligation after the downstream fence with this index: itself or nothing. */
  afterFence(obligation: Obligation, fence: number): Obligation[] {
    if (obligation.metBy & (1 << fence)) return [];
    return this.#reaching(obligation, this.#linked(obligation.chain, fence));
  }

  /** An event that follows the earlier one passes that on to whatever program order keeps after it. */
  afterEvent(obligation: Obligation, { as }: EmittedEvent): Obligation[] {
    const kind = 1 << this.#kinds.indexOf(as);
    if (!(obligation.reached & kind)) return [obligation];
    return this.#reaching({ ...obligation, chain: obligation.chain | kind }, this.#linked(kind));
  }

  #reaching(obligation: Obligation, more: Mask): Obligation[] {
    const reached = obligation.reached | more;
    return reached & (1 << this.#kinds.indexOf(this.#events[obligation.towards].as))
      ? []
      : [{ ...obligation, reached }];
  }

  /**
   * A store fence gets no credit for holding back a load. What counts as meeting an obligation also decides what other
   * code may leave at a boundary, so it must be no more than placed code counts on.
   */
  #read(table: Table): Reading {
    return cached(this.#readings, table, () => readTable(table, "least", false));
  }

  /** What downstream's program order gives, together with one other table. */
  #given(table: Table | undefined, first: string, second: string, address: Address): Guarantees {
    const always = this.#read(this.#downstream.ppo)(first, second, address);
    return table ? always | this.#read(table)(first, second, address) : always;
  }

  /** The kinds that follow one of `kinds` for every observer: across a fence, or by program order alone. */
  #linked(kinds: Mask, fence?: number): Mask {
    return cached(this.#links, `${kinds} ${fence}`, () => {
      const table = fence === undefined ? undefined : this.#downstream.fences[fence].table;
      const firsts = this.#kinds.filter((_, index) => kinds & (1 << index));
      return maskOf(this.#kinds, (second) =>
        firsts.some((first) => ADDRESSES.every((address) => this.#given(table, first, second, address) === EVERYTHING)),
      );
    });
  }

  #between(first: EmittedEvent, second: EmittedEvent, address: Address): Obligation[] {
    const meets = (table: Table | undefined, need: Guarantees): boolean =>
      within(need, this.#given(table, first.as, second.as, address));
    const awaitsByNeed = new Map<Guarantees, Mask>();
    for (const { reading, awaits, given } of this.#demands) {
      const need = required(reading, first, second, address);
      if (meets(given, need)) continue;
      // The tables that always apply come first, and what they ask for waits for no fence.
      const known = awaitsByNeed.get(need);
      if (known !== 0) awaitsByNeed.set(need, (known ?? 0) | awaits);
    }
    const chain = 1 << this.#kinds.indexOf(first.as);
    return [...awaitsByNeed].map(([need, awaits]) => ({
      afterWrite: first.writes,
      towards: second.id,
      elsewhereOnly: address === "different",
      awaits,
      metBy: maskOf(this.#downstream.fences, ({ table }) => meets(table, need)),
      chain,
      reached: this.#linked(chain),
    }));
  }
}
