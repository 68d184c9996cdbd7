import { sameName } from "../model/model.ts";
import type { Event } from "../model/operations.ts";
import { implies } from "../most/strength.ts";
import type { Address, Table } from "../most/table.ts";
import { type Grade, providedGrade, requiredGrade } from "./grade.ts";
import type { Pair } from "./pair.ts";

/** Something that upstream asks of a pair of events. */
export interface Requirement {
  readonly grade: Grade;
  /** The upstream fences, one bit each, of which one must stand between the two. None where it always holds. */
  readonly awaits: number;
  /** The downstream table that holds whenever this is asked, without a fence. */
  readonly given: Table;
}

export function requirementsOf(pair: Pair, from: Event, to: Event, address: Address): Requirement[] {
  const { upstream, downstream } = pair;
  const always = requiredGrade(upstream.ppo, from, to, address);
  const requirements = always ? [{ grade: always, awaits: 0, given: downstream.ppo }] : [];
  // A shim cannot see dependencies, so where downstream's gives less, any pair may be a dependent one.
  for (const { name, table } of upstream.dependencies) {
    const grade = requiredGrade(table, from, to, address);
    if (!implies(always, grade)) requirements.push({ grade, awaits: 0, given: keptDependency(pair, name) });
  }
  const fencesByGrade = new Map<Grade, number>();
  for (const [index, { table }] of pair.upstreamFences.entries()) {
    const grade = requiredGrade(table, from, to, address);
    if (!implies(always, grade)) fencesByGrade.set(grade, (fencesByGrade.get(grade) ?? 0) | (1 << index));
  }
  for (const [grade, awaits] of fencesByGrade) requirements.push({ grade, awaits, given: downstream.ppo });
  return requirements;
}

/** What downstream gives a pair that has upstream's dependency of this name. */
export function keptDependency({ dependencies, downstream }: Pair, name: string): Table {
  const kept = dependencies ? downstream.dependencies.find((other) => sameName(other.name, name)) : undefined;
  return kept?.table ?? downstream.ppo;
}

/** What of `grade` a downstream table and program order together leave unmet between two downstream kinds. */
export function unmet(
  { downstream }: Pair,
  grade: Grade,
  table: Table,
  from: string,
  to: string,
  address: Address,
): Grade {
  return grade & ~providedGrade(table, from, to, address) & ~providedGrade(downstream.ppo, from, to, address);
}
