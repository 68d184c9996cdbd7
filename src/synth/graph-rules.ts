import { isMatching, P } from "ts-pattern";
import { PLAIN_SUFFIX } from "../model/operations.ts";
import { PLAIN_KINDS } from "../most/kinds.ts";
import { implies, MULTI_COPY } from "../most/strength.ts";
import { InputError } from "../text/errors.ts";
import { providedGrade } from "./grade.ts";
import type { PendingSet } from "./pending-sets.ts";
import type { Rule, SearchSpace } from "./search-space.ts";

type PlainAccess = "ld" | "st";
type Transfer = "call" | "foreign-call" | "syscall" | "jump" | "return";

const ACCESSES = P.array(P.union("ld", "st"));

/** Rules for what a control-flow graph holds besides a shim's inputs. The search space must be one for a graph. */
export interface GraphRules {
  /** The state in which only these accesses have left orderings due. For none it is `start`. */
  boundary(accesses: readonly PlainAccess[]): PendingSet;
  /** Control leaves with at most `limit` pending, and goes on with `after`. */
  transfer(limit: PendingSet, after: PendingSet): Rule;
  /** The state at an entry from anywhere, and the rule for each transfer, under a calling convention or under none. */
  convention(agreed: Readonly<Record<"call" | "return", readonly PlainAccess[]>> | undefined): {
    readonly entry: PendingSet;
    readonly transfers: Readonly<Record<Transfer, Rule>>;
  };
  /** A downstream fence that is in the code already. One that no shim emits enforces nothing. */
  existingFence(name: string): Rule;
  repeated(accesses: readonly PlainAccess[]): Rule;
  private(access: PlainAccess): Rule;
  /** Without a fence on a side where the code has `fullFence` already. */
  weak(access: PlainAccess, fenced: { readonly before: boolean; readonly after: boolean }): Rule;
  /** The cheapest fence that orders everything with no help from program order. */
  readonly fullFence: string | undefined;
}

export function graphRules({ pair, sets, rules, fences, start, unknown, forgetAddress }: SearchSpace): GraphRules {
  const keepAll = sets.orderings.map((ordering) => sets.setOf([ordering]));
  const keepNone = sets.orderings.map(() => 0n);
  const nothing: Rule = { emit: [], cost: 0, blockers: 0n, effect: keepAll, arising: 0n };
  const kinds = [...PLAIN_KINDS.keys()];
  const [full] = fences
    .filter(({ effect }, index) => {
      const { table } = pair.downstreamFences[index];
      const orders = (from: string, to: string): boolean =>
        implies(providedGrade(table, from, to, "different"), MULTI_COPY);
      return sets.apply(effect, unknown) === 0n && kinds.every((from) => kinds.every((to) => orders(from, to)));
    })
    .sort((a, b) => a.cost - b.cost);

  function plain(access: PlainAccess): Rule {
    const [rule] = rules.get(access + PLAIN_SUFFIX) ?? [];
    if (rule) return rule;
    throw new InputError(`${pair.downstream.name} cannot order a plain ${access} as ${pair.upstream.name} requires`);
  }
  const arisingFrom = (own: readonly Rule[]): PendingSet =>
    sets.apply(
      forgetAddress,
      own.reduce((union, { arising }) => union | arising, 0n),
    );

  const boundary: GraphRules["boundary"] = (accesses) =>
    start | arisingFrom(accesses.flatMap((access) => rules.get(access) ?? []));
  const transfer: GraphRules["transfer"] = (limit, after) => {
    return { ...nothing, blockers: unknown & ~limit, effect: keepNone, arising: after };
  };

  return {
    boundary,
    transfer,
    convention(agreed) {
      if (agreed !== undefined && !isMatching({ call: ACCESSES, return: ACCESSES }, agreed)) {
        throw new InputError('a convention needs `call` and `return`, each a list that may hold "ld" and "st"');
      }
      const [call, back] = [boundary(agreed?.call ?? []), boundary(agreed?.return ?? [])];
      const transfers = {
        call: transfer(call, agreed ? back : unknown),
        "foreign-call": transfer(start, unknown),
        syscall: transfer(start, unknown),
        jump: transfer(call & back, call & back),
        return: transfer(back, back),
      };
      return { entry: agreed ? call : unknown, transfers };
    },
    existingFence: (name) => ({ ...nothing, effect: fences.find(({ emit }) => emit[0] === name)?.effect ?? keepAll }),
    repeated(accesses) {
      const own = accesses.map(plain);
      return {
        emit: own.flatMap(({ emit }) => emit),
        cost: own.reduce((sum, { cost }) => sum + cost, 0),
        blockers: own.reduce((union, { blockers }) => union | blockers, 0n),
        // The accesses may not happen, so no chain of program order runs through them.
        effect: forgetAddress,
        arising: arisingFrom(own),
      };
    },
    private: (access) => ({ ...nothing, emit: [access] }),
    weak(access, fenced) {
      if (!full) throw new InputError(`${pair.downstream.name} has no full fence to put around a weak access`);
      const { emit, cost, arising } = plain(access);
      const [before, after] = [fenced.before, fenced.after].map((has) => (has ? nothing : full));
      return {
        emit: [...before.emit, ...emit, ...after.emit],
        cost: before.cost + cost + after.cost,
        blockers: 0n,
        effect: keepNone,
        arising: fenced.after ? arising : 0n,
      };
    },
    fullFence: full?.emit[0],
  };
}
