/** A body is the code of one thread of a cycle. It leads from the variable `in` to the variable `out`. */
import type { TestAccess } from "./accesses.ts";

export const IN = "in";
export const OUT = "out";

/** On the value that an earlier access has read, or on its status if that is an exclusive pair. */
export interface Dependency {
  readonly kind: "addr" | "data" | "ctrl";
  readonly on: "value" | "status";
  /** How many accesses back that one is. By default it is the one just before. */
  readonly distance?: number | undefined;
}

export interface Item {
  readonly access: TestAccess;
  /** `IN`, `OUT`, or any other name for a variable that only this thread uses. */
  readonly variable: string;
  readonly dependency?: Dependency | undefined;
  /** An access to `IN` that comes before the cycle enters, and so before the other thread's accesses to it. */
  readonly early?: boolean | undefined;
  /** What stands before the access: upstream fences, `flush`, and `resume` where translated code takes over. */
  readonly before?: readonly string[] | undefined;
  /** It is not translated, and runs in its plain form: before `resume`, or after a `flush` that leaves for good. */
  readonly foreign?: boolean | undefined;
}

type Port = "R" | "W";

export interface Body {
  readonly items: readonly Item[];
  /** Whether the cycle enters it at a read or at a write. A read-modify-write offers both. */
  readonly entry: Port;
  /** The translator tells the shim where an access has the address of the one before. */
  readonly promises: boolean;
  /** For each input in turn, which of a mapping's moves it takes. By default the first. */
  readonly choices?: readonly number[] | undefined;
}

export function exitOf({ items }: Body): Port {
  return items.findLast(({ variable }) => variable === OUT)?.access.writes ? "W" : "R";
}

/** The same code, with each entry that it offers and with and without promises of the same address. */
export function variantsOf(items: readonly Item[]): Body[] {
  const first = items.find(({ variable, early }) => variable === IN && !early)?.access;
  const entries = (["R", "W"] as const).filter((port) => (port === "R" ? first?.reads : first?.writes));
  const repeats = items.some(({ variable, access }, at) => access.size === 0 && variable === items[at - 1]?.variable);
  return entries.flatMap((entry) =>
    (repeats ? [false, true] : [false]).map((promises) => ({ items, entry, promises })),
  );
}

export function lengthOf({ items }: Pick<Body, "items">): number {
  return items.reduce(
    (sum, { access, dependency, before = [] }) => sum + 1 + access.size + before.length + (dependency ? 1 : 0),
    0,
  );
}

function describeDependency({ kind, on, distance = 1 }: Dependency, items: readonly Item[], at: number): string {
  const source = [...(on === "status" ? [on] : []), ...(distance > 1 ? [items[at - distance].variable] : [])];
  return source.length > 0 ? `${kind} on ${source.join(" of ")}` : kind;
}

/** As in `st x; mfence; ld y`. */
export function describeItems(items: readonly Item[]): string {
  return items
    .flatMap(({ access, variable, dependency, before = [], foreign }, at) => [
      ...(dependency ? [describeDependency(dependency, items, at)] : []),
      ...before,
      `${foreign ? "foreign " : ""}${access.name} ${variable}`,
    ])
    .join("; ");
}
