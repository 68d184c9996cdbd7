/** Searches the product of the threads and the two orders for a segment that upstream orders and downstream does not. */
import { cached } from "../text/cached.ts";
import type { Link } from "./links.ts";
import { type Entry, entersAt, type Frontier, isWithin, type ProvidedOrder } from "./provided.ts";
import type { RequiredOrder, Visit } from "./required.ts";
import type { Arc, Threads, Translation } from "./threads.ts";
import { Unsupported } from "./unsupported.ts";

const MOST_CONFIGURATIONS = 200_000;
const MOST_GAPS = 8;

/** A thread, back from its end. */
export interface Trail {
  readonly arc: Arc;
  readonly before: Trail | undefined;
  /** Set where the segment begins. */
  readonly entry?: Entry;
  /** Set where upstream's path visits the operation and goes on. */
  readonly leaving?: Link | undefined;
}

interface Configuration {
  readonly node: number;
  readonly trail: Trail | undefined;
  /** Absent before the segment begins. */
  readonly segment?: { readonly edge: number; readonly frontier: Frontier };
}

/** What tells one gap from another: the operations that upstream's path visits, and its links. */
function signature(last: Trail): string {
  const parts = [last.arc.translation.id];
  for (let trail = last.before; trail; trail = trail.before) if (trail.leaving) parts.push(trail.arc.translation.id);
  return parts.join();
}

/** Threads that end with a segment which is not shown to be ordered, shortest first. None means inclusion. */
export function findGaps({ roots, arcs }: Threads, required: RequiredOrder, provided: ProvidedOrder): Trail[] {
  const queue: Configuration[] = [...roots].map((node) => ({ node, trail: undefined }));
  const entered = new Set(roots);
  // A larger frontier orders all that a smaller one does, so only the least ones at each place are followed.
  const least = arcs.map((): Frontier[][] => []);
  const gaps = new Map<string, Trail>();
  const beginnings = new Map<Translation, { entry: Entry; visit: Visit; frontier: Frontier }[]>();

  const reach = (edge: number, frontier: Frontier, trail: Trail): void => {
    const node = trail.arc.next;
    const known = least[node][edge] ?? [];
    if (known.some((other) => isWithin(other, frontier))) return;
    least[node][edge] = [...known.filter((other) => !isWithin(frontier, other)), frontier];
    if (queue.push({ node, trail, segment: { edge, frontier } }) > MOST_CONFIGURATIONS)
      throw new Unsupported(`the search is past its limit of ${MOST_CONFIGURATIONS} configurations`);
  };
  const begin = (translation: Translation) =>
    (["R", "W"] as const).flatMap((entry) => {
      const at = translation.upstream.findIndex((type) => entersAt(type, entry));
      const visits = at < 0 ? [] : required.beginnings(translation.upstream, at);
      return visits.flatMap((visit) =>
        provided.begin(translation, entry, visit).map((frontier) => ({ entry, visit, frontier })),
      );
    });

  for (const { node, trail: before, segment } of queue) {
    for (const arc of arcs[node]) {
      const { translation, next } = arc;
      if (!segment) {
        if (!entered.has(next)) queue.push({ node: next, trail: { arc, before } });
        entered.add(next);
        for (const { entry, visit, frontier } of cached(beginnings, translation, () => begin(translation)))
          reach(visit.edge as number, frontier, { arc, before, entry, leaving: visit.leaving });
        continue;
      }
      reach(segment.edge, provided.pass(segment.frontier, translation, undefined).frontier, { arc, before });
      for (const visit of required.visits(segment.edge, translation.upstream)) {
        const { frontier, ordered } = provided.pass(segment.frontier, translation, visit);
        const trail = { arc, before, leaving: visit.leaving };
        if (visit.edge !== undefined) reach(visit.edge, frontier, trail);
        else if (!ordered) cached(gaps, signature(trail), () => trail);
        if (gaps.size === MOST_GAPS) return [...gaps.values()];
      }
    }
  }
  return [...gaps.values()];
}
