/** Searches all threads, breadth first, for a segment that upstream orders and downstream does not. */
import type { Link } from "./links.ts";
import { within } from "./pairs.ts";
import type { Entry } from "./provided.ts";
import type { Segment, Segments, Successor } from "./segments.ts";
import type { Arc, Threads } from "./threads.ts";
import { Unsupported } from "./unsupported.ts";

const MOST_CONFIGURATIONS = 100_000;
const MOST_GAPS = 8;

/** A thread, back from its end. */
export interface Trail {
  readonly arc: Arc;
  readonly before: Trail | undefined;
  /** Set where the segment begins. */
  readonly entry?: Entry | undefined;
  /** Set where upstream's path visits the operation and goes on. */
  readonly leaving?: Link | undefined;
}

interface Configuration {
  readonly node: number;
  readonly trail: Trail | undefined;
  /** Absent before the segment begins. */
  readonly segment?: Segment;
  /** The length of the trail. */
  readonly depth: number;
}

/** What tells one gap from another: the operations that upstream's path visits. */
function signature(last: Trail): string {
  const parts = [last.arc.translation.id];
  for (let trail = last.before; trail; trail = trail.before) if (trail.leaving) parts.push(trail.arc.translation.id);
  return parts.join();
}

/** Threads that end with a segment which is not shown to be ordered, short ones first. None means inclusion. */
export function findGaps({ roots, arcs }: Threads, segments: Segments): Trail[] {
  const queue: Configuration[] = roots.map((node) => ({ node, trail: undefined, depth: 0 }));
  const entered = new Set(roots);
  const seen = arcs.map(() => new Set<Segment>());
  // An antichain for each node and edge: whatever fails from a frontier also fails from its subsets.
  const least = arcs.map((): Required<Configuration>[][] => []);
  // Those that a subset has replaced. One that was found sooner than the subset stays, to keep gaps short.
  const needless = new Set<Configuration>();
  const gaps = new Map<string, Trail>();

  const reach = ({ segment, entry, leaving }: Successor, arc: Arc, from: Configuration): void => {
    const node = arc.next;
    if (seen[node].has(segment)) return;
    seen[node].add(segment);
    const { edge, frontier } = segment;
    const known = least[node][edge] ?? [];
    if (known.some((other) => within(other.segment.frontier, frontier))) return;
    const found = { node, trail: { arc, before: from.trail, entry, leaving }, segment, depth: from.depth + 1 };
    least[node][edge] = [found];
    for (const other of known) {
      if (!within(frontier, other.segment.frontier)) least[node][edge].push(other);
      else if (other.depth === found.depth) needless.add(other);
    }
    if (queue.push(found) > MOST_CONFIGURATIONS)
      throw new Unsupported(`the search is past its limit of ${MOST_CONFIGURATIONS} configurations`);
  };

  for (const from of queue) {
    if (needless.has(from)) continue;
    const { node, trail: before, segment, depth } = from;
    for (const arc of arcs[node]) {
      if (!segment) {
        if (!entered.has(arc.next)) queue.push({ node: arc.next, trail: { arc, before }, depth: depth + 1 });
        entered.add(arc.next);
        for (const successor of segments.begin(arc.translation)) reach(successor, arc, from);
        continue;
      }
      const { successors, isGap } = segments.step(segment, arc.translation);
      for (const successor of successors) reach(successor, arc, from);
      if (!isGap) continue;
      const key = signature({ arc, before });
      if (!gaps.has(key)) gaps.set(key, { arc, before });
      if (gaps.size === MOST_GAPS) return [...gaps.values()];
    }
  }
  return [...gaps.values()];
}
