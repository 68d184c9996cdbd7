/** The product of the two automata. It does not depend on the shim's state, so each step of it is worked out once. */
import { cached } from "../text/cached.ts";
import type { Link } from "./links.ts";
import { type Entry, entersAt, type Frontier, type ProvidedOrder } from "./provided.ts";
import type { RequiredOrder } from "./required.ts";
import type { Translation } from "./threads.ts";

/** A segment that has begun and not ended: the edge that upstream's path is on, and where downstream's are. */
export interface Segment {
  readonly id: number;
  readonly edge: number;
  readonly frontier: Frontier;
}

export interface Successor {
  readonly segment: Segment;
  /** Set if the segment begins at this operation. */
  readonly entry?: Entry;
  /** Set if upstream's path visits this operation. */
  readonly leaving?: Link | undefined;
}

export interface Successors {
  readonly successors: readonly Successor[];
  /** Upstream's path can end at this operation, and no path of downstream's does. */
  readonly isGap: boolean;
}

export class Segments {
  private readonly required: RequiredOrder;
  private readonly provided: ProvidedOrder;
  private readonly byEdge: Map<Frontier, Segment>[] = [];
  private readonly beginnings: Successor[][] = [];
  private readonly steps: Successors[][] = [];

  constructor(required: RequiredOrder, provided: ProvidedOrder) {
    this.required = required;
    this.provided = provided;
  }

  begin(translation: Translation): readonly Successor[] {
    this.beginnings[translation.id] ??= (["R", "W"] as const).flatMap((entry) => {
      const at = translation.upstream.findIndex((type) => entersAt(type, entry));
      const visits = at < 0 ? [] : this.required.beginnings(translation.upstream, at);
      return visits.flatMap((visit) =>
        this.provided
          .begin(translation, entry, visit)
          .map((frontier) => ({ segment: this.intern(visit.edge as number, frontier), entry, leaving: visit.leaving })),
      );
    });
    return this.beginnings[translation.id];
  }

  step({ id, edge, frontier }: Segment, translation: Translation): Successors {
    const known = this.steps[id][translation.id];
    if (known) return known;
    const skipped = this.provided.pass(frontier, translation, undefined).frontier;
    const successors: Successor[] = [{ segment: this.intern(edge, skipped) }];
    let isGap = false;
    for (const visit of this.required.visits(edge, translation.upstream)) {
      const after = this.provided.pass(frontier, translation, visit);
      if (visit.edge === undefined) isGap ||= !after.ordered;
      else successors.push({ segment: this.intern(visit.edge, after.frontier), leaving: visit.leaving });
    }
    this.steps[id][translation.id] = { successors, isGap };
    return this.steps[id][translation.id];
  }

  private intern(edge: number, frontier: Frontier): Segment {
    this.byEdge[edge] ??= new Map();
    return cached(this.byEdge[edge], frontier, () => ({ id: this.steps.push([]) - 1, edge, frontier }));
  }
}
