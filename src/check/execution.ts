/** Events, and the relations on them that tables are read by: a `Program` is fixed, and a `Communication` is chosen. */
import type { MemoryInstruction, Ordering } from "../isa/instruction.ts";
import { type EventSet, eventSet, Relation } from "./relation.ts";

/** Earlier events of the same thread, each by its position in that thread. */
export type Sources = readonly number[];

export interface Event {
  readonly thread: number;
  readonly kind: "read" | "write" | "fence";
  /** The variable, or the name of the fence. */
  readonly name: string;
  /** The access that made it, where there is a test. */
  readonly instruction: MemoryInstruction | undefined;
  readonly order: Ordering;
  /** `amo` marks both halves of a read-modify-write instruction, and the read of a failed compare-and-swap. */
  readonly atomic: "no" | "amo" | "exclusive";
  /** The read of an `amo` whose result is discarded. */
  readonly noReturn: boolean;
  /** For an atomic write, its read. */
  readonly rmw: Sources;
  readonly addr: Sources;
  readonly data: Sources;
  readonly ctrl: Sources;
  /** Arm's pick dependencies, which also pass through the test of a select or a compare-and-swap. */
  readonly pick: Sources;
  readonly pickAddr: Sources;
  readonly pickCtrl: Sources;
}

export type SourcesKey = "rmw" | "addr" | "data" | "ctrl" | "pick" | "pickAddr" | "pickCtrl";

export type EventDetails = { -readonly [K in Exclude<keyof Event, "thread" | "kind" | "name">]?: Event[K] };

export const NO_SOURCES: Sources = [];

export function makeEvent(thread: number, kind: Event["kind"], name: string, more: EventDetails = {}): Event {
  return {
    thread,
    kind,
    name,
    instruction: more.instruction,
    order: more.order ?? "plain",
    atomic: more.atomic ?? "no",
    noReturn: more.noReturn ?? false,
    rmw: more.rmw ?? NO_SOURCES,
    addr: more.addr ?? NO_SOURCES,
    data: more.data ?? NO_SOURCES,
    ctrl: more.ctrl ?? NO_SOURCES,
    pick: more.pick ?? NO_SOURCES,
    pickAddr: more.pickAddr ?? NO_SOURCES,
    pickCtrl: more.pickCtrl ?? NO_SOURCES,
  };
}

export function acquires({ order }: Event): boolean {
  return order.startsWith("acquire") || order === "both";
}

/** Events, thread after thread and each thread in program order. Initial values have no event. */
export class Program {
  readonly events: readonly Event[];
  readonly R: EventSet;
  readonly W: EventSet;
  readonly M: EventSet;
  readonly po: Relation;
  /** Pairs of accesses to one variable, in program order. */
  readonly poLoc: Relation;
  /** Pairs of events of one thread. */
  readonly int: Relation;

  constructor(events: readonly Event[]) {
    this.events = events;
    this.R = this.where((event) => event.kind === "read");
    this.W = this.where((event) => event.kind === "write");
    this.M = this.where((event) => event.kind !== "fence");
    this.po = new Relation(events.length, "po");
    this.poLoc = new Relation(events.length, "po-loc");
    this.int = new Relation(events.length);
    for (let from = 0; from < events.length; from++) {
      const { thread, name, kind } = events[from];
      for (let to = from + 1; to < events.length && events[to].thread === thread; to++) {
        this.po.add(from, to);
        this.int.add(from, to);
        this.int.add(to, from);
        if (events[to].name === name && kind !== "fence" && events[to].kind !== "fence") this.poLoc.add(from, to);
      }
    }
  }

  where(belongs: (event: Event) => boolean): EventSet {
    return eventSet(this.events, belongs);
  }

  /** The relation that the events list under this key. */
  relation(key: SourcesKey): Relation {
    const { events } = this;
    const relation = new Relation(events.length, key);
    for (let to = 0, first = 0; to < events.length; to++) {
      if (events[to].thread !== events[first].thread) first = to;
      const sources = events[to][key];
      for (let index = 0; index < sources.length; index++) relation.add(first + sources[index], to);
    }
    return relation;
  }

  /** Pairs of accesses with a fence between them. `orders` gives those of its pairs that a fence of this name orders. */
  fenced(orders: (name: string, pairs: Relation) => Relation | undefined): Relation {
    const names: string[] = [];
    for (const { kind, name } of this.events) if (kind === "fence" && !names.includes(name)) names.push(name);
    const ordered: Relation[] = [];
    for (const name of names) {
      const fences = this.where((event) => event.kind === "fence" && event.name === name);
      const pairs = orders(name, this.po.from(this.M).to(fences).seq(this.po).to(this.M).as(name));
      if (pairs) ordered.push(pairs);
    }
    return new Relation(this.events.length).or(...ordered);
  }
}

/** What a read reads from when no write gave it its value. */
export const INITIAL = -1;

export class Communication {
  readonly readsFrom: readonly number[];
  readonly rf: Relation;
  readonly co: Relation;
  readonly fr: Relation;
  readonly rfi: Relation;
  readonly rfe: Relation;
  readonly coe: Relation;
  readonly fre: Relation;

  /** `readsFrom` gives each read's write, by event number. `coherence` lists the writes to each variable in order. */
  constructor({ events, int }: Program, readsFrom: readonly number[], coherence: readonly (readonly number[])[]) {
    const size = events.length;
    const rf = new Relation(size, "rf");
    const co = new Relation(size, "co");
    const fr = new Relation(size, "fr");
    for (let variable = 0; variable < coherence.length; variable++) {
      const writes = coherence[variable];
      if (writes.length === 0) continue;
      for (let later = 1; later < writes.length; later++) {
        for (let earlier = 0; earlier < later; earlier++) co.add(writes[earlier], writes[later]);
      }
      const { name } = events[writes[0]];
      for (let read = 0; read < size; read++) {
        if (events[read].kind !== "read" || events[read].name !== name) continue;
        const source = readsFrom[read];
        if (source !== INITIAL) rf.add(source, read);
        for (let later = writes.length - 1; later >= 0 && writes[later] !== source; later--)
          fr.add(read, writes[later]);
      }
    }
    this.readsFrom = readsFrom;
    this.rf = rf;
    this.co = co;
    this.fr = fr;
    this.rfi = rf.and(int);
    this.rfe = rf.minus(int);
    this.coe = co.minus(int);
    this.fre = fr.minus(int);
  }
}
