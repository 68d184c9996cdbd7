/** A cat term as a regular expression that holds at least its pairs (`over`), or at most (`under`). */
import { match } from "ts-pattern";
import type { PrimitiveRelation, PrimitiveSet } from "../cat/primitives.ts";
import type { Term } from "../cat/term.ts";
import { cached } from "../text/cached.ts";
import type { Alphabet } from "./alphabet.ts";
import {
  ANY,
  type Events,
  type Expression,
  edge,
  NOTHING,
  optional,
  plus,
  sequence,
  test,
  union,
} from "./expression.ts";
import {
  type Bound,
  CO,
  expressionOf,
  Fact,
  type Facts,
  FR,
  INTERNAL,
  includes,
  intersect,
  PairReader,
  type Pairs,
  type Part,
  PO,
  PO_LOC,
  RF,
  RMW,
  subtract,
  type Word,
  within,
} from "./pairs.ts";

const EVERY_PAIR = edge(ANY, 0, ANY);
const MOST_PAIRS = 2000;

const reverse = (bound: Bound): Bound => (bound === "over" ? "under" : "over");
const unknownSet = (bound: Bound): Events => (bound === "over" ? ANY : 0n);
const unknownRelation = (bound: Bound): Expression<Facts> => (bound === "over" ? EVERY_PAIR : NOTHING);

/** The relations that have facts of their own, each between the event types that it can relate. */
function primitives({ classes }: Alphabet): Partial<Record<PrimitiveRelation, Expression<Facts>>> {
  const { reads, writes, accesses, firstHalves, secondHalves, inLoops, exclusives } = classes;
  const sides = (from: Events, facts: Facts, to: Events): Expression<Facts>[] =>
    [0, Fact.int, Fact.ext].map((side) => edge(from, facts | side, to));
  const [rf, rfi, rfe] = sides(writes, RF, reads);
  const [co, coi, coe] = sides(writes, CO, writes);
  const [fr, fri, fre] = sides(reads, FR, writes);
  return {
    ...{ rf, rfi, rfe, co, coi, coe, fr, fri, fre },
    po: edge(ANY, PO, ANY),
    "po-loc": edge(accesses, PO_LOC, accesses),
    loc: edge(ANY, Fact.loc, ANY),
    int: edge(ANY, Fact.int, ANY),
    ext: edge(ANY, Fact.ext, ANY),
    rmw: edge(firstHalves | (exclusives & reads), RMW, secondHalves | (exclusives & writes)),
    amo: edge(firstHalves & ~inLoops, RMW | Fact.amo, secondHalves & ~inLoops),
    addr: edge(accesses, Fact.addr | PO, accesses),
    data: edge(accesses, Fact.data | INTERNAL, writes),
    ctrl: edge(accesses, Fact.ctrl | PO, ANY),
    pick: edge(accesses, Fact.pick | INTERNAL, accesses),
    "pick-addr": edge(accesses, Fact.pickAddr | PO, accesses),
    "pick-ctrl": edge(accesses, Fact.pickCtrl | PO, ANY),
  };
}

export class Approximation {
  private readonly alphabet: Alphabet;
  private readonly reader: PairReader;
  private readonly primitives: ReturnType<typeof primitives>;
  private readonly sets = { over: new Map<Term, Events>(), under: new Map<Term, Events>() };
  private readonly relations = { over: new Map<Term, Expression<Facts>>(), under: new Map<Term, Expression<Facts>>() };

  constructor(alphabet: Alphabet) {
    const { writes, inThreads } = alphabet.classes;
    this.alphabet = alphabet;
    this.reader = new PairReader(writes, writes & inThreads);
    this.primitives = primitives(alphabet);
  }

  /** The paths of one edge in a term's expression. They bound it from above only if they are the whole. */
  pairs(term: Term, bound: Bound): Part<Pairs> {
    return this.reader.read(this.relation(term, bound));
  }

  words(term: Term, bound: Bound): Part<Word> {
    return this.reader.words(this.relation(term, bound));
  }

  relation(term: Term, bound: Bound): Expression<Facts> {
    const { operands } = term;
    const parts = (): Expression<Facts>[] => operands.map((operand) => this.relation(operand, bound));
    return cached(this.relations[bound], term, () =>
      match(term)
        .returnType<Expression<Facts>>()
        .with({ op: "empty" }, () => NOTHING)
        .with({ op: "universe" }, () => EVERY_PAIR)
        .with(
          { op: "primitive" },
          (own) => this.primitives[own.primitive as PrimitiveRelation] ?? unknownRelation(bound),
        )
        .with({ op: "union" }, () => union(...parts()))
        .with({ op: "sequence" }, () => sequence(...parts()))
        .with({ op: "plus" }, () => plus(parts()[0]))
        .with({ op: "optional" }, () => optional(parts()[0]))
        .with({ op: "identity" }, () => test(this.set(operands[0], bound)))
        .with({ op: "product" }, () => edge(this.set(operands[0], bound), 0, this.set(operands[1], bound)))
        .with({ op: "intersection" }, () => parts().reduce((a, b) => this.intersection(a, b, bound)))
        .with({ op: "difference" }, () => this.difference(operands[0], operands[1], bound))
        .with({ op: "inverse" }, () => this.inverse(parts()[0], bound))
        .otherwise(() => unknownRelation(bound)),
    );
  }

  set(term: Term, bound: Bound): Events {
    const { alphabet } = this;
    const { operands } = term;
    const parts = (): Events[] => operands.map((operand) => this.set(operand, bound));
    // The exclusive accesses of a loop may or may not go by its name.
    const named = (op: "fence" | "access", key: string): Events =>
      alphabet.where(
        ({ name, role, inLoop }) =>
          (role === "fence") === (op === "fence") && (inLoop ? bound === "over" : name === key),
      );
    return cached(this.sets[bound], term, () =>
      match(term)
        .with({ op: "empty" }, () => 0n)
        .with({ op: "universe" }, () => ANY)
        .with({ op: "primitive" }, ({ primitive }) => alphabet.members(primitive as PrimitiveSet, bound))
        .with({ op: "fence" }, { op: "access" }, ({ op, key }) => named(op, key))
        .with({ op: "union" }, () => parts().reduce((a, b) => a | b))
        .with({ op: "intersection" }, () => parts().reduce((a, b) => a & b))
        .with({ op: "difference" }, () => this.set(operands[0], bound) & ~this.set(operands[1], reverse(bound)))
        .with({ op: "domain" }, () => this.ends(operands[0], "from", bound))
        .with({ op: "range" }, () => this.ends(operands[0], "to", bound))
        .otherwise(() => unknownSet(bound)),
    );
  }

  private inverse(part: Expression<Facts>, bound: Bound): Expression<Facts> {
    const { reads, writes } = this.alphabet.classes;
    if (part === NOTHING) return NOTHING;
    return part === this.primitives.rf ? edge(reads, Fact.rfInverse, writes) : unknownRelation(bound);
  }

  private intersection(a: Expression<Facts>, b: Expression<Facts>, bound: Bound): Expression<Facts> {
    const [left, right] = [this.reader.read(a), this.reader.read(b)];
    // Either operand bounds an intersection from above. The one with longer paths usually says more.
    if (bound === "over" && !(left.whole && right.whole)) return left.whole ? b : a;
    if (left.members.length * right.members.length > MOST_PAIRS) return bound === "over" ? a : NOTHING;
    const both = left.members.flatMap((one) => right.members.flatMap((other) => intersect(one, other)));
    return expressionOf(both, bound);
  }

  private difference(kept: Term, removed: Term, bound: Bound): Expression<Facts> {
    const expression = this.relation(kept, bound);
    const giveUp = bound === "over" ? expression : NOTHING;
    if (removed.op === "product") {
      const [from, to] = removed.operands.map((set) => this.set(set, reverse(bound)));
      return union(sequence(test(~from), expression), sequence(test(from), expression, test(~to)));
    }
    const [left, right] = [this.pairs(kept, bound), this.pairs(removed, reverse(bound))];
    if (!(bound === "over" ? left : right).whole) return giveUp;
    let rest = left.members;
    for (const other of right.members) {
      rest = rest.flatMap((one) => subtract(one, other, bound));
      if (rest.length > MOST_PAIRS) return giveUp;
    }
    return expressionOf(rest, bound);
  }

  /** The domain or range. An event's type settles it only for `rmw`, whose other end is sure to be there. */
  private ends(term: Term, end: "from" | "to", bound: Bound): Events {
    const { members, whole } = this.pairs(term, bound);
    if (bound === "over" && !whole) return ANY;
    const { alphabet } = this;
    const { reads, writes, exclusives } = alphabet.classes;
    let found = 0n;
    for (const pairs of members) {
      const { from, facts, to } = pairs;
      if (facts === Fact.identical || (bound === "over" && !(facts & Fact.amo))) found |= pairs[end];
      for (const halves of alphabet.halves) {
        const holds = bound === "over" || includes(halves.facts, facts);
        if (holds && from & halves.from && to & halves.to) found |= halves[end];
      }
      // A store-exclusive that takes place has a load before it. The converse is false.
      if (end === "to" && includes(RMW | PO, facts) && within(exclusives & reads, from))
        found |= to & exclusives & writes;
    }
    return found;
  }
}
