/** Runs upstream's automaton along a thread. It follows one path at a time, and its state is the edge that it is on. */
import { cached } from "../text/cached.ts";
import type { Alphabet } from "./alphabet.ts";
import type { Automaton } from "./automaton.ts";
import type { Events } from "./expression.ts";
import type { EventType } from "./instructions.ts";
import { INSIDE, type Link } from "./links.ts";

/** One way for a path to go through an operation. */
export interface Visit {
  /** The edge by which it leaves. Absent if it ends here, at the operation's last access. */
  readonly edge: number | undefined;
  readonly leaving: Link | undefined;
  /** The link that it takes from the operation's read to its write, if any. */
  readonly inside: Link | undefined;
}

export class RequiredOrder {
  private readonly edges: Automaton<Link>["edges"];
  private readonly alphabet: Alphabet;
  private readonly known = new Map<readonly EventType[], Visit[][]>();

  constructor({ edges }: Automaton<Link>, alphabet: Alphabet) {
    this.edges = edges;
    this.alphabet = alphabet;
  }

  /** The paths that begin at one event of an operation, and go on to a later operation. */
  beginnings(events: readonly EventType[], at: number): Visit[] {
    const starts = this.edges.map(({ first }, edge) => [edge, first] as const);
    return this.onward(events, at, starts).filter(({ edge }) => edge !== undefined);
  }

  /** The ways on for a path whose edge leads to any event of an operation. */
  visits(edge: number, events: readonly EventType[]): readonly Visit[] {
    const byEdge = cached(this.known, events, () => []);
    byEdge[edge] ??= events.flatMap((_, at) => this.arrive(edge, events, at));
    return byEdge[edge];
  }

  private arrive(edge: number, events: readonly EventType[], at: number, inside?: Link): Visit[] {
    const { last, follow } = this.edges[edge];
    const ends = at === events.length - 1 && last & this.alphabet.bit(events[at]) & this.alphabet.classes.accesses;
    return [
      ...(ends ? [{ edge: undefined, leaving: undefined, inside }] : []),
      ...this.onward(events, at, follow, inside),
    ];
  }

  private onward(
    events: readonly EventType[],
    at: number,
    next: Iterable<readonly [number, Events]>,
    inside?: Link,
  ): Visit[] {
    const here = this.alphabet.bit(events[at]);
    return [...next].flatMap(([edge, guard]) => {
      const { label } = this.edges[edge];
      if (!(guard & here)) return [];
      if (!INSIDE.includes(label)) return { edge, leaving: label, inside };
      return at + 1 < events.length ? this.arrive(edge, events, at + 1, label) : [];
    });
  }
}
