/** The accesses that stand for a table's row or column in a test. */
import type { Access, Model } from "../model/model.ts";
import { partOf, type TestAccess, testAccesses } from "../verify/cycles/accesses.ts";
import type { Body } from "../verify/cycles/body.ts";
import type { Forms } from "../verify/cycles/forms.ts";

/** The read or the write of an access, which has some kind. */
export interface Witness {
  readonly access: TestAccess;
  readonly port: Body["entry"];
  /** The branches of a retry loop order more than its kind does. */
  readonly isLoop: boolean;
}

/** By kind, and the simplest first. */
export type Witnesses = ReadonlyMap<string, readonly Witness[]>;

/** A cycle cannot leave by the read of an access that also writes, so that read is no witness for a column. */
export function witnessesOf(model: Model, forms: Forms): { rows: Witnesses; columns: Witnesses } {
  const known = model.accesses.filter(({ name }) => forms.has(name));
  const [rows, columns] = [new Map<string, Witness[]>(), new Map<string, Witness[]>()];
  const add = (to: typeof rows, kind: string | undefined, witness: Witness): void => {
    const rank = ({ access, isLoop }: Witness): number => access.size + 10 * Number(isLoop);
    if (kind)
      to.set(
        kind,
        [...(to.get(kind) ?? []), witness].sort((a, b) => rank(a) - rank(b)),
      );
  };
  for (const access of testAccesses(known.map((own) => partOf({ name: own.name, access: own })))) {
    const halves = access.parts.map((part) => known.find(({ name }) => name === part.access) as Access);
    const [first, last] = [halves[0], halves[halves.length - 1]];
    const isLoop = first.loop !== undefined;
    const read = access.writes ? first.read : (first.failed ?? first.read);
    add(rows, read, { access, port: "R", isLoop });
    if (access.writes) add(rows, last.write, { access, port: "W", isLoop });
    add(columns, access.writes ? last.write : read, { access, port: access.writes ? "W" : "R", isLoop });
  }
  return { rows, columns };
}

/** Each witness of the row with the simplest of the column, and the other way round. */
export function pairsOf(rows: readonly Witness[], columns: readonly Witness[]): (readonly [Witness, Witness])[] {
  return rows.flatMap((row, i) => columns.filter((_, j) => i === 0 || j === 0).map((column) => [row, column] as const));
}
