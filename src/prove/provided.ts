/** Runs downstream's automaton along a translated thread. It follows all paths at once, by the subset construction. */
import { cached } from "../text/cached.ts";
import type { Alphabet } from "./alphabet.ts";
import type { Automaton, Edge } from "./automaton.ts";
import type { Events } from "./expression.ts";
import type { EventType } from "./instructions.ts";
import { keptBy, type Link } from "./links.ts";
import { within } from "./pairs.ts";
import type { Visit } from "./required.ts";
import type { Translation } from "./threads.ts";

/** A set of the automaton's edges, with one bit for each. */
type Edges = bigint;

/**
 * The edges that some path from the start of the segment is on. It packs three sets, by where an edge may lead:
 * `open` to any later event, `run` to an access that promises the address of the last one, and `linked` to the
 * operation that upstream's path visits next. A frontier that is a superset orders all that its subset does.
 */
export type Frontier = bigint;

/** How a cycle comes into a thread: at a read or at a write. */
export type Entry = "R" | "W";

/** What is left of any path of communication between two segments. README.md says why. */
const APPROACHES: Readonly<Record<Entry, readonly (readonly Link[])[]>> = {
  R: [["rfe"], ["coe", "rfe"], ["fre", "rfe"]],
  W: [["coe"], ["fre"]],
};

export const entersAt = ({ role }: EventType, entry: Entry): boolean =>
  role === "update" || role === (entry === "R" ? "read" : "write");

export class ProvidedOrder {
  private readonly edges: readonly Edge<Link>[];
  private readonly alphabet: Alphabet;
  private readonly keepsDependencies: boolean;
  /** One more edge, which accepts a segment that ends at the address at which it began. */
  private readonly sameVariable: Edges;
  private readonly width: bigint;
  private readonly labelled = new Map<Link, Edges>();
  private readonly kept = new Map<Link, Edges>();
  private readonly byEvent = new Map<
    Events,
    { first: Edges; last: Edges; follow: Edges[]; after: Map<Edges, Edges> }
  >();
  private readonly entries = new Map<string, Edges[]>();

  constructor({ edges }: Automaton<Link>, alphabet: Alphabet, keepsDependencies: boolean) {
    this.edges = [...edges, { label: "loc", first: 0n, last: alphabet.classes.accesses, follow: new Map() }];
    this.sameVariable = 1n << BigInt(edges.length);
    this.width = BigInt(this.edges.length);
    this.alphabet = alphabet;
    this.keepsDependencies = keepsDependencies;
  }

  /** The frontier after a segment's first operation, for each way that a cycle can approach it. */
  begin(translation: Translation, entry: Entry, visit: Visit): Frontier[] {
    const at = translation.downstream.findIndex((type) => entersAt(type, entry));
    const target = this.alphabet.bit(translation.downstream[at]);
    return cached(this.entries, `${entry} ${target}`, () => this.approach(entry, target)).map(
      (started) => this.pass(0n, translation, visit, { at, started: started | this.sameVariable }).frontier,
    );
  }

  /**
   * Takes the frontier over one translation. `visit` is given if upstream's path visits it. `ordered` says that a
   * whole path ends at its last access.
   */
  pass(
    before: Frontier,
    { downstream: events, keepsAddress }: Translation,
    visit: Visit | undefined,
    entry?: { readonly at: number; readonly started: Edges },
  ): { frontier: Frontier; ordered: boolean } {
    const { width } = this;
    const all = (1n << width) - 1n;
    const from = { open: before & all, run: (before >> width) & all, linked: before >> (2n * width) };
    const [po, loc] = [this.with("po"), this.with("loc")];
    const arriving = visit ? from.linked : 0n;
    const sameAddress = (keepsAddress ? from.run : 0n) | (arriving & loc);
    // All that follows a branch depends on it. The branch may be inside a loop, and so as late as the last access.
    const branches = arriving & (this.with("ctrl") | this.with("pick-ctrl"));
    const lastAccess = events.findLastIndex(({ role }) => role !== "fence");
    let open = from.open | (lastAccess < 0 ? branches : 0n);
    let fromAccesses = 0n;
    let ordered = false;
    for (let at = entry?.at ?? 0; at < events.length; at++) {
      const here = this.at(this.alphabet.bit(events[at]));
      if (events[at].role === "fence") {
        open |= this.follow(open, here) & po;
        continue;
      }
      if (at === lastAccess) open |= branches;
      const inside = fromAccesses & (this.with("inside") | this.keptBy(visit?.inside));
      const reaching = open | sameAddress | (arriving & ~branches) | inside;
      fromAccesses |= at === entry?.at ? entry.started : this.follow(reaching, here);
      // Only `inside` joins the halves of an operation, so what leaves the read does not open before the write.
      if (at < lastAccess) continue;
      ordered = (reaching & here.last) !== 0n;
      open |= fromAccesses & po;
    }
    const run = sameAddress | (fromAccesses & loc);
    const linked = visit ? (sameAddress | fromAccesses) & this.keptBy(visit.leaving) : from.linked;
    return { frontier: open | (run << width) | (linked << (2n * width)), ordered };
  }

  /** The least sets of edges that leave an event, over each approach to it from events of any type. */
  private approach(entry: Entry, target: Events): Edges[] {
    const { reads, writes } = this.alphabet.classes;
    const found = new Set<Edges>();
    for (const links of APPROACHES[entry]) {
      let sets = new Set(
        this.alphabet.each(links[0] === "fre" ? reads : writes).map((source) => this.at(source).first),
      );
      for (const [index, link] of links.entries()) {
        const stops = (index === links.length - 1 ? [target] : this.alphabet.each(writes)).map((stop) => this.at(stop));
        sets = new Set([...sets].flatMap((set) => stops.map((stop) => this.follow(set & this.with(link), stop))));
      }
      for (const set of sets) found.add(set);
    }
    return [...found].filter((set) => ![...found].some((other) => other !== set && within(other, set)));
  }

  private where(holds: (edge: Edge<Link>, index: number) => unknown): Edges {
    return this.edges.reduce((all, edge, index) => (holds(edge, index) ? all | (1n << BigInt(index)) : all), 0n);
  }

  private with(link: Link): Edges {
    return cached(this.labelled, link, () => this.where(({ label }) => label === link));
  }

  private keptBy(link: Link | undefined): Edges {
    if (link === undefined) return 0n;
    return cached(this.kept, link, () =>
      this.where(({ label }) => keptBy(link, this.keepsDependencies).includes(label)),
    );
  }

  /** The automaton as events of one type see it. */
  private at(event: Events) {
    return cached(this.byEvent, event, () => ({
      first: this.where(({ first }) => first & event),
      last: this.where(({ last }) => last & event),
      follow: this.edges.map(({ follow }) => this.where((_, next) => (follow.get(next) ?? 0n) & event)),
      after: new Map<Edges, Edges>(),
    }));
  }

  private follow(reaching: Edges, { follow, after }: ReturnType<ProvidedOrder["at"]>): Edges {
    return cached(after, reaching, () =>
      follow.reduce((all, next, edge) => (next && (reaching >> BigInt(edge)) & 1n ? all | next : all), 0n),
    );
  }
}
