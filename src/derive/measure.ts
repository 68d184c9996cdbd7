/** Runs the tests for each cell of a table. */
import type { Dependency, Model } from "../model/model.ts";
import { areStores, LOAD, PLAIN_KINDS, STORE } from "../most/kinds.ts";
import { implies, LOCAL, MULTI_COPY, NON_ATOMIC, type Strength, UNORDERED } from "../most/strength.ts";
import { ADDRESSES, cellAt, type Heading } from "../most/table.ts";
import { PLAIN_LOAD, PLAIN_STORE } from "../verify/cycles/accesses.ts";
import type { Body, Item } from "../verify/cycles/body.ts";
import { partner } from "../verify/cycles/partners.ts";
import { planCycle, ringOf } from "../verify/cycles/plan.ts";
import { outOfOrder, type Probe, type Prober } from "./probes.ts";
import { across, afterBranch, afterRetryLoop, atOneAddress, type TableThreads } from "./threads.ts";
import { pairsOf, type Witness, type Witnesses, witnessesOf } from "./witnesses.ts";

export interface MeasuredCell {
  readonly row: Heading;
  readonly column: Heading;
  /** What every witness has. */
  readonly strength: Strength;
  readonly probes: readonly Probe[];
  /** Forbidden tests that the strength does not account for. Unless other cells do, the cell is open. */
  readonly surplus: readonly Probe[];
}

/** The tests of one pair of witnesses, and the most that they can show. */
interface Trials {
  readonly probes: readonly Probe[];
  readonly isLoop: boolean;
  readonly most?: Strength;
}

const bodyOf = (items: readonly Item[], entry: Body["entry"]): Body => ({ items, entry, promises: false });
const allForbidden = (probes: readonly Probe[]): boolean => probes.every(({ forbidden }) => forbidden);

export class Measurer {
  private readonly model: Model;
  private readonly prober: Prober;
  private readonly witnesses: { readonly rows: Witnesses; readonly columns: Witnesses };
  /** Of program order. */
  readonly ppo: readonly MeasuredCell[];

  constructor(model: Model, prober: Prober) {
    this.model = model;
    this.prober = prober;
    this.witnesses = witnessesOf(model, prober.judge.forms);
    const apart = this.table([{ from: "either", threads: across({}) }], () => true).map((cell) =>
      cell.column.cumulative ? cell : { ...cell, column: { ...cell.column, address: "different" as const } },
    );
    const own = apart.filter(({ row, column }) => !row.cumulative && !column.cumulative);
    this.ppo = [...apart, ...own.flatMap((cell) => this.atOneAddress(cell))];
  }

  /** Its cells between plain accesses are all measured, so that the table reads whole. */
  fence(name: string): MeasuredCell[] {
    const isPlain = (row: Heading, column: Heading): boolean =>
      PLAIN_KINDS.has(row.kind) && PLAIN_KINDS.has(column.kind);
    const sources: TableThreads[] = [
      { from: "either", threads: across({ before: [name] }) },
      { from: "R", threads: afterBranch(name) },
    ];
    return this.table(sources, (row, column) => isPlain(row, column) || !this.inOrder(row, column));
  }

  /** Only cells that program order leaves unordered. */
  dependency(source: TableThreads): MeasuredCell[] {
    if (!source.sameAddress) return this.table([source], (row, column) => !this.inOrder(row, column));
    const isWanted = (row: Heading, column: Heading): boolean =>
      !row.cumulative && !this.inOrder(row, column) && !this.inOrder(row, { ...column, address: "same" });
    return this.table([source], isWanted).flatMap((cell) => [
      { ...cell, column: { ...cell.column, address: "same" } },
      { ...cell, column: { ...cell.column, address: "different" }, strength: UNORDERED, probes: [], surplus: [] },
    ]);
  }

  /** The tables for retry loops only approximate them, so their ordered cells are tested and no others sought. */
  ofLoops({ name, table }: Dependency): MeasuredCell[] {
    const trials = (first: Witness, second: Witness): Trials[] => {
      if (name === "retry") {
        const items = afterRetryLoop(first.access, first.port, second.access);
        return first.isLoop ? [{ probes: this.prober.cycles([bodyOf(items, "R")]), isLoop: false }] : [];
      }
      const body = { ...partner(first.access, second.access), entry: first.port };
      return [{ probes: [this.prober.probe(planCycle(ringOf(body, body)), NON_ATOMIC)], isLoop: false }];
    };
    return this.headings().flatMap(([row, column]) => {
      const { most } = cellAt(table, row, { ...column, address: "different" });
      if (most === UNORDERED) return { row, column, strength: UNORDERED, probes: [], surplus: [] };
      const found = this.pairs(row, column).flatMap(([first, second]) => trials(first, second));
      return this.cell(row, column, found).map((cell) => ({ ...cell, strength: cell.strength & most, surplus: [] }));
    });
  }

  private inOrder(row: Heading, column: Heading): boolean {
    const address = column.cumulative ? undefined : (column.address ?? ADDRESSES[1]);
    const isSame = (a: Heading, b: Heading): boolean => a.kind === b.kind && !a.cumulative === !b.cumulative;
    return this.ppo.some(
      (cell) =>
        isSame(cell.row, row) &&
        isSame(cell.column, column) &&
        cell.column.address === address &&
        cell.strength === MULTI_COPY,
    );
  }

  private headings(): (readonly [row: Heading, column: Heading])[] {
    const others = this.prober.isAtomic ? [] : [LOAD, STORE].map((kind) => ({ kind, cumulative: true }));
    const [rows, columns] = [this.witnesses.rows, this.witnesses.columns].map((own): Heading[] => [
      ...[...own.keys()].map((kind) => ({ kind })),
      ...others,
    ]);
    return rows.flatMap((row) => columns.map((column) => [row, column] as const));
  }

  /** Another core's access comes in through a load of this one, or goes out through a store. */
  private pairs(row: Heading, column: Heading): (readonly [Witness, Witness])[] {
    const { rows, columns } = this.witnesses;
    return pairsOf(
      (rows.get(row.cumulative ? LOAD : row.kind) ?? []).slice(0, row.cumulative ? 1 : undefined),
      (columns.get(column.cumulative ? STORE : column.kind) ?? []).slice(0, column.cumulative ? 1 : undefined),
    );
  }

  private table(
    sources: readonly TableThreads[],
    isWanted: (row: Heading, column: Heading) => boolean,
  ): MeasuredCell[] {
    const { prober } = this;
    const onward = (kind: string): Body =>
      partner(PLAIN_LOAD, kind === LOAD ? PLAIN_LOAD : PLAIN_STORE, prober.afterLoad);
    return this.headings().flatMap(([row, column]) => {
      if (!isWanted(row, column)) return [];
      const before = row.cumulative && row.kind === LOAD ? [onward(STORE)] : [];
      const after = column.cumulative ? [onward(column.kind)] : [];
      const afterStore = row.cumulative && row.kind === STORE;
      const trials = this.pairs(row, column).flatMap(([{ access, port, isLoop }, second]) =>
        sources
          .filter(({ from }) => from === "either" || from === port)
          .flatMap(({ threads }) => threads(access, second.access, prober.afterLoad))
          .map((items) => ({ probes: prober.cycles([...before, bodyOf(items, port), ...after], afterStore), isLoop })),
      );
      return this.cell(row, column, trials);
    });
  }

  /** Coherence gives `L` before a load, and all that there is before a store. */
  private atOneAddress({ row, column, strength: apart }: MeasuredCell): MeasuredCell[] {
    const { prober } = this;
    const trials = this.pairs(row, column).map(([first, second]): Trials => {
      const { isLoop } = first;
      const coherence = prober.probe(outOfOrder(first.access, second.access), LOCAL);
      if (second.access.writes) {
        const isPerObserver = !prober.isAtomic && areStores(this.model.kinds, row.kind, column.kind);
        return { probes: [coherence], isLoop, most: isPerObserver ? NON_ATOMIC | apart : MULTI_COPY };
      }
      const run = (items: readonly Item[]): Probe[] => prober.cycles([bodyOf(items, first.port)]);
      let allowed: Probe[] = [];
      for (const link of [{}, prober.afterLoad]) {
        const { direct, afterStore, elsewhere } = atOneAddress(first.access, second.access, link);
        const probes = run(direct);
        if (!allForbidden(probes)) allowed = probes.filter(({ forbidden }) => !forbidden);
        else if (apart === MULTI_COPY || !allForbidden(run(elsewhere))) {
          return { probes: [coherence, ...probes, ...run(afterStore)], isLoop };
        }
      }
      return { probes: [coherence, ...allowed], isLoop, most: LOCAL };
    });
    return this.cell(row, { ...column, address: "same" }, trials);
  }

  /** No cell where no thread applies. */
  private cell(row: Heading, column: Heading, trials: readonly Trials[]): MeasuredCell[] {
    const probes = trials.flatMap((own) => own.probes);
    if (probes.length === 0) return [];
    const betweenStores = areStores(this.model.kinds, row.kind, column.kind);
    const levels = [MULTI_COPY, ...(betweenStores ? [NON_ATOMIC] : column.address === "same" ? [LOCAL] : [])];
    const holds = (level: Strength): boolean =>
      trials.every(({ most = MULTI_COPY }) => implies(most, level)) &&
      allForbidden(probes.filter(({ needs }) => implies(level, needs)));
    const strength =
      levels.find((level) => probes.some(({ needs }) => implies(level, needs)) && holds(level)) ?? UNORDERED;
    const surplus = trials
      .flatMap((own) => (own.isLoop ? [] : own.probes))
      .filter(({ forbidden, needs }) => forbidden && !implies(strength, needs));
    return [{ row, column, strength, probes, surplus }];
  }
}
