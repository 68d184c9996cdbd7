/** What LLVM's instructions mean in the upstream model. */
import { type AccessOperation, type Fence, type Model, servesAs } from "../../model/model.ts";
import { isCaseOf, PLAIN_KINDS } from "../../most/kinds.ts";
import { implies, NON_ATOMIC, type Strength } from "../../most/strength.ts";
import { ADDRESSES, cellAt, type Table } from "../../most/table.ts";

const PLAIN = [...PLAIN_KINDS.keys()];

/** For an instruction that is relaxed, acquire, release, or both: the access with that suffix, or else the plain one. */
export function accessesByOrdering(upstream: Model, operation: AccessOperation): (string | undefined)[] {
  const names = upstream.accesses.filter(servesAs("upstream")).map(({ name }) => name);
  const both = { ld: ".acq", st: ".rel", rmw: ".acqrel", cas: ".acqrel" }[operation];
  return ["", ".acq", ".rel", both].map((suffix) =>
    [operation + suffix, operation].find((name) => names.includes(name)),
  );
}

/** A fence that orders every pair of plain accesses. */
export function fullFenceOf({ fences, ppo }: Model): Fence | undefined {
  const orders = (table: Table, from: string, to: string): boolean =>
    implies(cellAt(table, { kind: from }, { kind: to, address: "different" }).least, NON_ATOMIC);
  const isFull = ({ table }: Fence): boolean =>
    PLAIN.every((from) => PLAIN.every((to) => orders(table, from, to) || orders(ppo, from, to)));
  return fences.filter(servesAs("upstream")).findLast(isFull);
}

/**
 * Foreign code counts as plain accesses, on both sides of the boundary. That covers an ordering if the first side must
 * enforce it for a plain later access, or the second for a plain earlier one. It covers all of x86's, and not AArch64's
 * from `stlr` to `ldar`, which then needs a flush.
 */
export function needsFlushBeforeForeignCode({ kinds, ppo, fences, dependencies }: Model): boolean {
  const plainOf = (kind: string): string[] => PLAIN.filter((plain) => isCaseOf(kinds, kind, plain));
  const isCovered = (table: Table, from: string, to: string): boolean =>
    ADDRESSES.every((address) => {
      const required = (earlier: string, later: string): Strength =>
        cellAt(table, { kind: earlier }, { kind: later, address }).most |
        cellAt(ppo, { kind: earlier }, { kind: later, address }).most;
      const covers = (earlier: string, later: string): boolean => implies(required(earlier, later), required(from, to));
      return plainOf(to).every((later) => covers(from, later)) || plainOf(from).every((earlier) => covers(earlier, to));
    });
  const tables = [ppo, ...[...fences, ...dependencies].map(({ table }) => table)];
  const names = [...kinds.keys()];
  return !tables.every((table) => names.every((from) => names.every((to) => isCovered(table, from, to))));
}
