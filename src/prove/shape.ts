/** Reads from two cat files what the argument needs of them, or says why they do not have it. */
import type { CatModel } from "../cat/model.ts";
import { OF_REGISTERS } from "../cat/primitives.ts";
import { type Check, reachable } from "../cat/term.ts";
import type { Alphabet } from "./alphabet.ts";
import { Approximation } from "./approximation.ts";
import { type Automaton, addGuards, automatonOf, closure, type Edge } from "./automaton.ts";
import { downstreamLinks } from "./downstream-links.ts";
import type { Events } from "./expression.ts";
import { EXTERNAL, type Link, SAME_ADDRESS } from "./links.ts";
import { CO, Fact, type Facts, FR, includes, type Pairs, PO, PO_LOC, RF, RMW, within } from "./pairs.ts";
import { Unsupported } from "./unsupported.ts";
import { type Obstacle, upstreamLinks } from "./upstream-links.ts";
import { onlyRestatesCo } from "./within-co.ts";

export interface Side {
  readonly name: string;
  readonly cat: CatModel;
  readonly alphabet: Alphabet;
}

/** A transitive relation, with the name of the check that it comes from. */
export interface Order {
  readonly check: string;
  readonly automaton: Automaton<Link>;
}

const OBSTACLES: Readonly<Record<Obstacle, string>> = {
  unordered: "is not made of program order, dependencies and communication alone",
  status: "has dependencies through the status of a store-exclusive, even one that fails",
  pick: "has pick dependencies, which are known only for Arm",
};

const axiomsOf = ({ checks }: CatModel): Check[] => checks.filter(({ role }) => role === "axiom");

/** The stretches of a relation's paths that stay in one thread, and the edges to a later write of one variable. */
function localPart({ edges }: Automaton<Link>, { classes }: Alphabet): Automaton<Link> {
  const isExternal = (at: number): boolean => EXTERNAL.includes(edges[at].label);
  const entered = new Map<number, Events>();
  for (const [at, { follow }] of edges.entries()) if (isExternal(at)) addGuards(entered, follow);
  const cut = edges.map(({ label, first, last, follow }, at): Edge<Link> => {
    if (isExternal(at)) return { label, first: 0n, last: 0n, follow: new Map() };
    const leaving = [...follow].reduce((all, [next, events]) => (isExternal(next) ? all | events : all), 0n);
    return { label, first: first | (entered.get(at) ?? 0n), last: last | leaving, follow };
  });
  const overwrites: Edge<Link>[] = [
    { label: "loc", first: classes.accesses, last: classes.writes, follow: new Map() },
    { label: "inside", first: classes.firstHalves, last: classes.secondHalves, follow: new Map() },
  ];
  return { edges: [...cut, ...overwrites], empty: 0n };
}

/** The thread-local order of each upstream check that coherence and atomicity do not already imply. */
export function requiredOrders({ name, cat, alphabet }: Side, hostPicks: boolean): Order[] {
  if (cat.higherOrder)
    throw new Unsupported(`the cat file of ${name} looks inside an execution: ${cat.higherOrder.message}`);
  const checks = axiomsOf(cat);
  if (
    reachable(checks.map(({ term }) => term)).some(
      (term) => term.op === "primitive" && OF_REGISTERS.has(term.primitive),
    )
  )
    throw new Unsupported(`the cat file of ${name} reads register or branch events`);
  const approximation = new Approximation(alphabet);
  const links = upstreamLinks(alphabet, hostPicks);
  return checks.flatMap((check) => {
    const refuse = (why: string): never => {
      throw new Unsupported(`the check ${check.name} of ${name} ${why}`);
    };
    if (check.negated) refuse("is negated");
    if (onlyRestatesCo(check, approximation, alphabet.classes.writes)) return [];
    if (check.test === "empty") {
      const isAtomicity = ({ facts }: Pairs): boolean => includes(facts, Fact.rmw | Fact.interrupted);
      const found = check.term.sort === "relation" ? approximation.pairs(check.term, "over") : undefined;
      return found?.whole && found.members.every(isAtomicity) ? [] : refuse("is neither atomicity nor against cycles");
    }
    const automaton = automatonOf(approximation.relation(check.term, "over"), links);
    for (const { label } of automaton.edges) if (label in OBSTACLES) refuse(OBSTACLES[label as Obstacle]);
    if (automaton.empty !== 0n) refuse("may relate an event to itself");
    const linked = automaton as Automaton<Link>;
    if (linked.edges.every(({ label }) => SAME_ADDRESS.includes(label))) return [];
    return { check: check.name, automaton: closure(localPart(linked, alphabet)) };
  });
}

/** Whether each pair that is wanted is in one of those given. */
function covers(given: readonly Pairs[], { from, facts, to }: Pairs, alphabet: Alphabet): boolean {
  const usable = given.filter((pairs) => includes(facts, pairs.facts));
  const reached = (source: Events): Events => usable.reduce((all, own) => (own.from & source ? all | own.to : all), 0n);
  return alphabet.each(from).every((source) => within(to & alphabet.classes.inThreads, reached(source)));
}

function coherence({ classes: { reads, writes, accesses }, halves }: Alphabet): Pairs[] {
  const sides = (from: Events, facts: Facts, to: Events): Pairs[] =>
    [Fact.int, Fact.ext].map((side) => ({ from, facts: facts | side, to }));
  const communication = [...sides(writes, RF, reads), ...sides(writes, CO, writes), ...sides(reads, FR, writes)];
  return [{ from: accesses, facts: PO_LOC, to: accesses }, ...halves, ...communication];
}

/** An irreflexive relation has no cycle only if it is transitive. */
const forbidsCycles = ({ test, term }: Check): boolean =>
  test === "acyclic" || (test === "irreflexive" && term.op === "plus");

export interface Provided {
  /** The orders that have no cycle, of those that go through all three kinds of communication. */
  readonly orders: readonly Order[];
  /** An exclusive pair stays atomic around a store of its own thread to its variable. */
  readonly pairsSurviveOwnStores: boolean;
}

export function providedOrders({ name, cat, alphabet }: Side): Provided {
  const checks = axiomsOf(cat).filter(({ negated, term }) => !negated && term.sort === "relation");
  const approximation = new Approximation(alphabet);
  const pairsOf = ({ term }: Check): readonly Pairs[] => approximation.pairs(term, "under").members;

  const acyclic = checks.filter(forbidsCycles);
  if (!acyclic.some((check) => coherence(alphabet).every((wanted) => covers(pairsOf(check), wanted, alphabet))))
    throw new Unsupported(`${name} has no check that gives coherence: acyclic po-loc | amo | rf | co | fr`);

  const forbidden = checks.filter(({ test }) => test === "empty").flatMap(pairsOf);
  const isAtomic = (pairs: Pairs): boolean =>
    covers(forbidden, { ...pairs, facts: pairs.facts | Fact.interrupted }, alphabet);
  const { reads, writes, exclusives } = alphabet.classes;
  const pair = { from: exclusives & reads, facts: RMW | PO, to: exclusives & writes };
  if (![...alphabet.halves, { ...pair, facts: pair.facts | Fact.noWriteBetween }].every(isAtomic))
    throw new Unsupported(`${name} has no check that gives atomicity: empty rmw & (fre; coe)`);

  const links = downstreamLinks(alphabet);
  const orders = acyclic
    .map((check) => ({ check: check.name, automaton: automatonOf(approximation.relation(check.term, "under"), links) }))
    .filter(({ automaton: { edges } }) => EXTERNAL.every((link) => edges.some(({ label }) => label === link)))
    // Coherence is such an order too, and is tried last.
    .sort((a, b) => Number(hasProgramOrder(b)) - Number(hasProgramOrder(a)))
    .map((order) => ({ ...order, automaton: closure(order.automaton) }));
  if (orders.length === 0) throw new Unsupported("it translates no load, or no store");
  return { orders, pairsSurviveOwnStores: isAtomic(pair) };
}

function hasProgramOrder({ automaton }: Order): boolean {
  return automaton.edges.some(({ label }) => !SAME_ADDRESS.includes(label));
}
