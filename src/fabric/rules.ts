/** When an access may be issued to a fabric that has no fence, after Naeem (2013), for any model's tables. */
import { type Access, type Fence, type Model, servesAs } from "../model/model.ts";
import { outcomesOf } from "../model/operations.ts";
import { LOCAL } from "../most/strength.ts";
import type { Table } from "../most/table.ts";
import { requiredGrade } from "../synth/grade.ts";

/** How long an outstanding access holds a later one back. */
type Hold = "never" | "same address" | "always";

/** Accesses that hold the same later ones back, and so share a counter. The other lists are of those later ones. */
export interface Group {
  readonly members: readonly Access[];
  readonly always: readonly Access[];
  readonly atSameAddress: readonly Access[];
  /** Beyond program order, if the later access depends on an earlier one. */
  readonly ifDependent: readonly Access[];
  /** Beyond program order, for each fence, if that fence stands between them. */
  readonly afterFence: readonly (readonly Access[])[];
}

export interface IssueRules {
  readonly accesses: readonly Access[];
  readonly fences: readonly Fence[];
  readonly groups: readonly Group[];
}

/** Memory is atomic, so waiting for completion gives every strength, and all cumulative cells. */
function holdIn(table: Table, earlier: Access, later: Access): Hold {
  const [firsts, seconds] = [earlier, later].map((access) => outcomesOf(access).flat());
  const pairs = firsts.flatMap((from) => seconds.map((to) => ({ from, to })));
  // A core cannot see the order of its own accesses to two addresses.
  if (pairs.some(({ from, to }) => requiredGrade(table, from, to, "different") & ~LOCAL)) return "always";
  return pairs.some(({ from, to }) => requiredGrade(table, from, to, "same")) ? "same address" : "never";
}

/** Every model is coherent, also one whose table has no column for the same address. */
function holdInProgramOrder({ ppo }: Model, earlier: Access, later: Access): Hold {
  const hold = holdIn(ppo, earlier, later);
  return hold === "never" && (earlier.write || later.write) ? "same address" : hold;
}

export function issueRules(model: Model): IssueRules {
  const accesses = model.accesses.filter(servesAs("upstream"));
  const fences = model.fences.filter(servesAs("upstream"));
  const groups = new Map<string, Group>();
  for (const earlier of accesses) {
    const inProgramOrder = (hold: Hold): Access[] =>
      accesses.filter((later) => holdInProgramOrder(model, earlier, later) === hold);
    const addedBy = (tables: readonly { table: Table }[]): Access[] =>
      accesses.filter((later) => {
        const enough: Hold[] = ["never", holdInProgramOrder(model, earlier, later)];
        return (
          !enough.includes("always") && tables.some(({ table }) => !enough.includes(holdIn(table, earlier, later)))
        );
      });
    const holds = {
      always: inProgramOrder("always"),
      atSameAddress: inProgramOrder("same address"),
      ifDependent: addedBy(model.dependencies),
      afterFence: fences.map((fence) => addedBy([fence])),
    };
    const key = JSON.stringify(holds);
    groups.set(key, { ...holds, members: [...(groups.get(key)?.members ?? []), earlier] });
  }
  return { accesses, fences, groups: [...groups.values()] };
}
