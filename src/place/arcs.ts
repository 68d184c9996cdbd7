import { cached } from "../text/cached.ts";
import { type LabelBits, type LabelSet, type Labels, smallest } from "./labels.ts";
import type { Frontier, Routes } from "./routes.ts";

/** What a block or an edge costs from each label before it to within each label after it, less some constant. */
export interface Arc {
  /** A row for each label before. */
  readonly table: readonly number[];
  /** By the label before: a label that holds whatever it or a smaller one can lead to. */
  readonly leadsTo: readonly number[];
  /** By the label after: those before that cannot grow without making the arc dearer. */
  readonly maximal: readonly LabelBits[];
  /** The same for each set of labels after, by its id. */
  readonly maximalFor: (LabelSet | undefined)[];
}

/** Where some operations lead from each label, and at what cost beyond the least. Few of these differ. */
interface Progress {
  readonly frontiers: readonly Frontier[];
  readonly costs: readonly number[];
  /** By the code of one more operation. */
  readonly next: (Progress | undefined)[];
  arc: Arc | undefined;
}

/** Tabulates blocks over one set of labels. */
export class Arcs {
  readonly labels: Labels;
  /** Free where the label after includes the one before, and impossible elsewhere. */
  readonly edge: Arc;
  readonly #routes: Routes;
  readonly #beginning: Progress;
  readonly #known = new Map<string, Progress>();

  constructor(labels: Labels, routes: Routes) {
    this.labels = labels;
    this.#routes = routes;
    const frontiers = labels.states.map((state) => routes.frontierAt(state));
    this.#beginning = { frontiers, costs: frontiers.map(() => 0), next: [], arc: undefined };
    this.edge = this.of([]);
  }

  of(codes: readonly number[]): Arc {
    let progress = this.#beginning;
    for (let i = 0; i < codes.length; i++) progress = progress.next[codes[i]] ?? this.#advance(progress, codes[i]);
    progress.arc ??= this.#tabulate(progress);
    return progress.arc;
  }

  /** The labels that are worth having before an arc, if these are after it. The largest always is. */
  worthwhileBefore(arc: Arc, after: LabelSet): LabelSet {
    arc.maximalFor[after.id] ??= this.labels.setOf(after.labels.reduce((bits, label) => bits | arc.maximal[label], 1));
    return arc.maximalFor[after.id] as LabelSet;
  }

  #advance(progress: Progress, code: number): Progress {
    this.#routes.remembered++;
    const advances = progress.frontiers.map((frontier) => this.#routes.advance(frontier, code));
    const totals = advances.map(({ cost }, label) => progress.costs[label] + cost);
    const least = Math.min(...totals);
    const [frontiers, costs] = [advances.map(({ frontier }) => frontier), totals.map((total) => total - least)];
    const key = `${frontiers.map(({ id }) => id)} ${costs}`;
    progress.next[code] = cached(this.#known, key, () => ({ frontiers, costs, next: [], arc: undefined }));
    return progress.next[code];
  }

  #tabulate({ frontiers, costs }: Progress): Arc {
    const { count, above } = this.labels;
    const table: number[] = [];
    const holdingAll = frontiers.map(() => -1);
    const maximal = frontiers.map(() => 0);
    for (let from = 0; from < count; from++) {
      const { ends } = frontiers[from];
      const holding = ends.map(({ next }) => this.labels.holding(next));
      const larger = this.labels.setOf(above[from]).labels;
      for (const label of larger) for (const bits of holding) holdingAll[label] &= bits;
      for (let to = 0; to < count; to++) {
        // The ends come cheapest first.
        let end = 0;
        while (end < ends.length && !((holding[end] >> to) & 1)) end++;
        const cost = end < ends.length ? costs[from] + ends[end].cost : Infinity;
        let isMaximal = cost < Infinity;
        for (let i = 0; isMaximal && larger[i] < from; i++) isMaximal = table[larger[i] * count + to] > cost;
        if (isMaximal) maximal[to] |= 1 << from;
        table.push(cost);
      }
    }
    return { table, leadsTo: holdingAll.map(smallest), maximal, maximalFor: [] };
  }
}
