/** For each read or write, the orderings that later ones may need of it, one bit each, and what raises and meets them. */

import { EVERYTHING, type Guarantees, type Reading, readTable, required } from "../../checker/cells.ts";
import { type Model, sameName, servesAs } from "../../model/model.ts";
import { ADDRESSES, type Address } from "../../most/table.ts";
import { cached } from "../../text/cached.ts";
import type { Occurrence, Vocabulary } from "./steps.ts";

const MOST_TELLING_FIRST: readonly Address[] = ["different", "same"];

export interface Obligation {
  readonly second: Occurrence;
  readonly address: Address;
  readonly need: Guarantees;
  /** The upstream tables that ask for it. */
  readonly tables: string[];
}

/** The obligations of one earlier read or write that downstream's program order does not meet. Each mask is a set of them. */
export interface Watch {
  readonly first: Occurrence;
  readonly obligations: readonly Obligation[];
  readonly all: bigint;
  /** Those that hold without an upstream fence. */
  readonly always: bigint;
  readonly sameAddress: bigint;
  /** By the `id` of the later read or write. */
  readonly towards: readonly (bigint | undefined)[];
  readonly raisedBy: ReadonlyMap<string, bigint>;
  /** Those that some downstream fence meets. The rest only the right form of an access can meet. */
  fenceable(): bigint;
  /** Those that a downstream fence leaves. */
  leftBy(fence: string): bigint;
  /** Those that are left once chains lead to this set of downstream kinds. */
  leftByChains(kinds: number): bigint;
}

export class Rules {
  private readonly upstream: Model;
  private readonly downstream: Model;
  private readonly later: readonly Occurrence[];
  private readonly dependencies: boolean;
  private readonly kinds: readonly string[];
  private readonly readings = { least: new Map<object, Reading>(), most: new Map<object, Reading>() };
  private readonly watches = new Map<Occurrence, Watch>();
  private readonly links = new Map<string | undefined, Map<number, number>>();

  /** `later` lists every read and write that may come second in a pair. */
  constructor({ upstream, downstream }: Vocabulary, later: readonly Occurrence[], dependencies: boolean) {
    this.upstream = upstream;
    this.downstream = downstream;
    this.later = later;
    this.dependencies = dependencies;
    this.kinds = [...downstream.kinds.keys()];
  }

  /** A downstream kind, as a set of one. */
  kindBit(kind: string): number {
    return 1 << this.kinds.indexOf(kind);
  }

  /** The kinds that follow one of `kinds` as a link of a chain: across a fence, or by program order alone. */
  linked(kinds: number, fence?: string): number {
    return cached(
      cached(this.links, fence, () => new Map()),
      kinds,
      () => {
        const table = this.downstream.fences.find(({ name }) => name === fence)?.table;
        const isLink = (first: string, second: string): boolean =>
          ADDRESSES.every((address) => this.given(table, first, second, address) === EVERYTHING);
        const firsts = this.kinds.filter((kind) => kinds & this.kindBit(kind));
        return this.kinds
          .filter((second) => firsts.some((first) => isLink(first, second)))
          .reduce((set, kind) => set | this.kindBit(kind), 0);
      },
    );
  }

  watch(first: Occurrence): Watch {
    return cached(this.watches, first, () => this.build(first));
  }

  private read(table: Model["ppo"], bound: "least" | "most"): Reading {
    return cached(this.readings[bound], table, () => readTable(table, bound));
  }

  /** What downstream's program order gives, together with one other table. */
  private given(table: Model["ppo"] | undefined, first: string, second: string, address: Address): Guarantees {
    const always = this.read(this.downstream.ppo, "least")(first, second, address);
    return table ? always | this.read(table, "least")(first, second, address) : always;
  }

  private obligationsOf(first: Occurrence): Obligation[] {
    const { upstream, downstream } = this;
    const kept = this.dependencies ? downstream.dependencies : [];
    const sources = [
      { name: "ppo", table: upstream.ppo, counterpart: undefined },
      ...upstream.dependencies.map(({ name, table }) => {
        return { name, table, counterpart: kept.find((other) => sameName(other.name, name))?.table };
      }),
      ...upstream.fences
        .filter(servesAs("upstream"))
        .map(({ name, table }) => ({ name, table, counterpart: undefined })),
    ];
    const obligations: Obligation[] = [];
    for (const second of this.later) {
      for (const address of MOST_TELLING_FIRST) {
        if (this.given(undefined, first.downstream, second.downstream, address) === EVERYTHING) continue;
        const byNeed = new Map<Guarantees, Obligation>();
        for (const { name, table, counterpart } of sources) {
          const need = required(this.read(table, "most"), first.upstream, second.upstream, address);
          if (need === 0 || !(need & ~this.given(counterpart, first.downstream, second.downstream, address))) continue;
          cached(byNeed, need, () => ({ second, address, need, tables: [] })).tables.push(name);
        }
        obligations.push(...byNeed.values());
      }
    }
    return obligations;
  }

  private build(first: Occurrence): Watch {
    const { downstream } = this;
    const obligations = this.obligationsOf(first);
    const where = (holds: (obligation: Obligation) => boolean): bigint =>
      BigInt(`0b0${obligations.reduce((bits, obligation) => (holds(obligation) ? "1" : "0") + bits, "")}`);
    const fences = this.upstream.fences.map(({ name }) => name);
    const towards: bigint[] = [];
    obligations.forEach(({ second: { id } }, index) => {
      towards[id] = (towards[id] ?? 0n) | (1n << BigInt(index));
    });
    const [byFence, byChains] = [new Map<string, bigint>(), new Map<number, bigint>()];
    let fenceable: bigint | undefined;
    const watch: Watch = {
      first,
      obligations,
      all: where(() => true),
      always: where(({ tables }) => tables.some((name) => !fences.includes(name))),
      sameAddress: where(({ address }) => address === "same"),
      towards,
      raisedBy: new Map(fences.map((name) => [name, where(({ tables }) => tables.includes(name))])),
      fenceable() {
        const usable = downstream.fences.filter(servesAs("downstream"));
        fenceable ??= usable.reduce((met, { name }) => met | (watch.all & ~watch.leftBy(name)), 0n);
        return fenceable;
      },
      leftBy: (fence) =>
        cached(byFence, fence, () => {
          const table = this.downstream.fences.find(({ name }) => name === fence)?.table;
          return where(
            ({ second, address, need }) =>
              (need & ~this.given(table, first.downstream, second.downstream, address)) !== 0,
          );
        }),
      leftByChains: (kinds) =>
        cached(byChains, kinds, () => where(({ second }) => !(kinds & this.kindBit(second.downstream)))),
    };
    return watch;
  }
}
