/** Intersection and difference, which regular expressions lack. They are exact on relations of a single edge. */
import { cached } from "../text/cached.ts";
import { ANY, type Events, type Expression, edge, test, union } from "./expression.ts";

/** What may be known of an ordered pair of events. A label is a set of these, all of which hold. */
export const Fact = {
  identical: 1 << 0,
  distinct: 1 << 1,
  int: 1 << 2,
  ext: 1 << 3,
  po: 1 << 4,
  loc: 1 << 5,
  rf: 1 << 6,
  co: 1 << 7,
  fr: 1 << 8,
  rmw: 1 << 9,
  amo: 1 << 10,
  addr: 1 << 11,
  data: 1 << 12,
  ctrl: 1 << 13,
  pick: 1 << 14,
  pickAddr: 1 << 15,
  pickCtrl: 1 << 16,
  rfInverse: 1 << 17,
  /** `po-loc; [W]; po-loc`, and its complement. */
  writeBetween: 1 << 18,
  noWriteBetween: 1 << 19,
  /** `rf^-1; rf`, and its complement. */
  sameSource: 1 << 20,
  otherSource: 1 << 21,
  /** `fre; coe` */
  interrupted: 1 << 22,
} as const;
export type Facts = number;

/** The facts of the relations that cat has names for, with all that they imply. */
export const INTERNAL: Facts = Fact.int | Fact.distinct;
export const PO: Facts = Fact.po | INTERNAL;
export const PO_LOC: Facts = PO | Fact.loc;
export const RMW: Facts = Fact.rmw | Fact.loc | INTERNAL;
export const RF: Facts = Fact.rf | Fact.loc;
export const CO: Facts = Fact.co | Fact.loc | Fact.distinct;
export const FR: Facts = Fact.fr | Fact.loc | Fact.distinct;

const OPPOSITES = [
  [Fact.identical, Fact.distinct],
  [Fact.int, Fact.ext],
  [Fact.writeBetween, Fact.noWriteBetween],
  [Fact.sameSource, Fact.otherSource],
];
const OPPOSITE = new Map(OPPOSITES.flatMap(([a, b]) => [[a, b] as const, [b, a] as const]));
const MOST_WORDS = 2000;

/** Which way a relation may err: with pairs that it does not have, or without some that it has. */
export type Bound = "over" | "under";

/** The pairs from one set of event types to another of which the facts hold. */
export interface Pairs {
  readonly from: Events;
  readonly facts: Facts;
  readonly to: Events;
}

export const includes = (facts: Facts, wanted: Facts): boolean => (facts & wanted) === wanted;
export const within = (few: Events, many: Events): boolean => (few & ~many) === 0n;

/** Nothing if the description contradicts itself. */
function pairs(from: Events, facts: Facts, to: Events): Pairs[] {
  if (OPPOSITES.some(([a, b]) => includes(facts, a | b))) return [];
  const ends = facts & Fact.identical ? { from: from & to, to: from & to } : { from, to };
  return ends.from && ends.to ? [{ ...ends, facts }] : [];
}

export function intersect(a: Pairs, b: Pairs): Pairs[] {
  return pairs(a.from & b.from, a.facts | b.facts, a.to & b.to);
}

/** A pair of `a` escapes `b` by either end, or by lacking one of its facts. Only some such lacks can be stated. */
export function subtract(a: Pairs, b: Pairs, bound: Bound): Pairs[] {
  if (intersect(a, b).length === 0) return [a];
  const left = [...pairs(a.from & ~b.from, a.facts, a.to), ...pairs(a.from & b.from, a.facts, a.to & ~b.to)];
  for (const fact of Object.values(Fact)) {
    if (!(b.facts & ~a.facts & fact)) continue;
    const opposite = OPPOSITE.get(fact);
    if (opposite) left.push(...pairs(a.from & b.from, a.facts | opposite, a.to & b.to));
    else if (bound === "over") return [a];
  }
  return left;
}

export function expressionOf(all: readonly Pairs[], bound: Bound): Expression<Facts> {
  const parts = all.map(({ from, facts, to }) => {
    if (!(facts & Fact.identical)) return edge(from, facts, to);
    return test(bound === "over" || facts === Fact.identical ? from : 0n);
  });
  return union(...parts);
}

/** A path of at most three edges, with a test before, between and after them. */
export interface Word {
  readonly tests: readonly Events[];
  readonly edges: readonly Facts[];
}

/** Some of what an expression holds. With `whole`, all of it. */
export interface Part<Member> {
  readonly members: readonly Member[];
  readonly whole: boolean;
}

function concatenate(heads: Part<Word>, tails: Part<Word>): Part<Word> {
  const members: Word[] = [];
  let whole = heads.whole && tails.whole;
  for (const head of heads.members) {
    for (const tail of tails.members) {
      const joint = head.tests[head.edges.length] & tail.tests[0];
      if (joint === 0n) continue;
      if (members.length === MOST_WORDS) return { members, whole: false };
      const edges = [...head.edges, ...tail.edges];
      if (edges.length > 3) whole = false;
      else members.push({ tests: [...head.tests.slice(0, -1), joint, ...tail.tests.slice(1)], edges });
    }
  }
  return { members, whole };
}

/** Reads expressions as unions of `Pairs`. */
export class PairReader {
  private readonly known = new Map<Expression<Facts>, Part<Word>>();
  /** Every type of write, with and without the initial ones. */
  private readonly writes: Events;
  private readonly threadWrites: Events;

  constructor(writes: Events, threadWrites: Events) {
    this.writes = writes;
    this.threadWrites = threadWrites;
  }

  read(expression: Expression<Facts>): Part<Pairs> {
    const words = this.words(expression);
    const facts = words.members.map((word) => this.factsOf(word));
    const members = words.members.flatMap(({ tests, edges }, at) =>
      facts[at] === undefined ? [] : pairs(tests[0], facts[at], tests[edges.length]),
    );
    return { members, whole: words.whole && !facts.includes(undefined) };
  }

  /** Three paths of two edges have a fact of their own, if they may pass through any write. */
  private factsOf({ tests: [, middle], edges }: Word): Facts | undefined {
    if (edges.length < 2) return edges[0] ?? Fact.identical;
    const is = (first: Facts, second: Facts, through: Events): boolean =>
      edges.length === 2 &&
      edges[0] === first &&
      edges[1] === second &&
      within(through, middle) &&
      within(middle, this.writes);
    if (is(PO_LOC, PO_LOC, this.threadWrites)) return PO_LOC | Fact.writeBetween;
    if (is(FR | Fact.ext, CO | Fact.ext, this.threadWrites)) return Fact.interrupted;
    return is(Fact.rfInverse, RF, this.writes) ? Fact.sameSource : undefined;
  }

  words(expression: Expression<Facts>): Part<Word> {
    return cached(this.known, expression, (): Part<Word> => {
      switch (expression.op) {
        case "test":
          return { members: [{ tests: [expression.events], edges: [] }], whole: true };
        case "edge":
          return { members: [{ tests: [ANY, ANY], edges: [expression.label] }], whole: true };
        case "plus":
          return { members: this.words(expression.part).members, whole: false };
        case "sequence":
          return expression.parts.map((part) => this.words(part)).reduce(concatenate);
        case "union": {
          const parts = expression.parts.map((part) => this.words(part));
          const members = parts.flatMap((part) => part.members);
          const whole = members.length <= MOST_WORDS && parts.every((part) => part.whole);
          return { members: members.slice(0, MOST_WORDS), whole };
        }
      }
    });
  }
}
