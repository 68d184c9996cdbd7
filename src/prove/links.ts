/**
 * A link is what a program or its execution gives from one operation to another. Both sides' relations are written
 * in links, since translation keeps links and not relations: each processor has its own idea of `addr`.
 */
import { match } from "ts-pattern";
import type { Alphabet } from "./alphabet.ts";
import { ANY, type Events, type Expression, edge, NOTHING, plus, sequence, star, union } from "./expression.ts";

/** A result goes through registers to an address, to a value that is stored, or to a branch before the operation. */
export type Dependency = "addr" | "data" | "ctrl";

export type Link =
  // To a later operation of the thread: any, one at the same address, a load of what this one stored, and the
  // store-exclusive of this load-exclusive.
  | "po"
  | "loc"
  | "rf"
  | "pair"
  | Dependency
  // As a dependency, but it may also go through the test of a select or of a compare-and-swap.
  | `pick-${Dependency}`
  // From the read of an operation to its write. With `feeds`, the value written is computed from the value read.
  | "inside"
  | "feeds"
  // To another thread.
  | "rfe"
  | "coe"
  | "fre";

export const EXTERNAL: readonly Link[] = ["rfe", "coe", "fre"];
export const INSIDE: readonly Link[] = ["inside", "feeds"];
export const SAME_ADDRESS: readonly Link[] = ["loc", "rf", "pair", ...INSIDE, ...EXTERNAL];

export function dependencyOf(link: Link): Dependency | undefined {
  return (["addr", "data", "ctrl"] as const).find((kind) => link === kind || link === `pick-${kind}`);
}

/** The links that hold downstream between two operations that have this one upstream, besides `po`. */
export function keptBy(link: Link, keepsDependencies: boolean): readonly Link[] {
  const dependent = (...links: Link[]): Link[] => (keepsDependencies ? links : []);
  return match(link)
    .returnType<Link[]>()
    .with("po", "rfe", "coe", "fre", () => [])
    .with("loc", "inside", (own) => [own])
    .with("rf", "pair", (own) => [own, "loc"])
    .with("feeds", () => ["inside", ...dependent("feeds")])
    .with("addr", "data", "ctrl", (own) => dependent(own, `pick-${own}`))
    .with("pick-addr", "pick-data", "pick-ctrl", (own) => dependent(own))
    .exhaustive();
}

export type Linked = Expression<Link>;

/** The relations that mean the same on both sides, in an execution that is coherent. */
export function commonRelations({ classes }: Alphabet) {
  const { reads, writes, accesses, firstHalves, secondHalves, inLoops, exclusives } = classes;
  const inside = (of: Events = ANY, link: Link = "inside"): Linked => edge(firstHalves & of, link, secondHalves);
  return {
    inside,
    po: union(edge(ANY, "po", ANY), inside(inLoops)),
    poLoc: union(edge(accesses, "loc", accesses), inside(inLoops)),
    pair: edge(exclusives & reads, "pair", exclusives & writes),
    rfi: edge(writes, "rf", reads),
    coi: edge(writes, "loc", writes),
    fri: union(edge(reads, "loc", writes), inside()),
    rfe: edge(writes, "rfe", reads),
    coe: edge(writes, "coe", writes),
    fre: edge(reads, "fre", writes),
  };
}

/** One step of each kind of dependency. */
export type DependencySteps = Readonly<Record<Dependency, Linked>>;

/** Arm's dependencies go on through the address of a load, and through a store to the next load of its variable. */
export function throughMemory({ classes }: Alphabet, { addr, data }: DependencySteps, nextLoad: Linked): Linked {
  const toRead = sequence(addr, { op: "test", events: classes.reads });
  return union(toRead, sequence(union(addr, data), nextLoad));
}

/** Arm's `pick`, `pick-addr` and `pick-ctrl`. */
export function pickRelations(alphabet: Alphabet, steps: DependencySteps, nextLoad: Linked): DependencySteps {
  const flow = throughMemory(alphabet, steps, nextLoad);
  return {
    data: union(plus(flow), sequence(star(flow), union(steps.addr, steps.data))),
    addr: sequence(star(flow), steps.addr),
    ctrl: sequence(star(flow), steps.ctrl),
  };
}

export const NO_DEPENDENCIES: DependencySteps = { addr: NOTHING, data: NOTHING, ctrl: NOTHING };
