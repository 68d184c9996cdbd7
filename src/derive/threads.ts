/** For each table, the threads in which it applies to two accesses. */
import { hasPart, PLAIN_LOAD, PLAIN_STORE, type TestAccess } from "../verify/cycles/accesses.ts";
import { type Dependency, IN, type Item, OUT } from "../verify/cycles/body.ts";
import type { Link } from "./probes.ts";

/** Every thread that must be ordered for the cell to be. `afterLoad` orders a load before what follows. */
export type Threads = (first: TestAccess, second: TestAccess, afterLoad: Link) => (readonly Item[])[];

const OWN = "own";

const item = (access: TestAccess, variable: string, link: Link = {}): Item => ({ access, variable, ...link });
const depends = (kind: Dependency["kind"], on: Dependency["on"] = "value"): Link => ({ dependency: { kind, on } });
const isLoad = ({ writes }: TestAccess): boolean => !writes;

export function across(link: Link): Threads {
  return (first, second) => [[item(first, IN), item(second, OUT, link)]];
}

/** Some fences order two loads only after a branch. That thread adds nothing to a cell, and can leave it open. */
export function afterBranch(fence: string): Threads {
  return across({ ...depends("ctrl"), before: [fence] });
}

/** An ordering that ends at a load of a thread's own variable shows in what that load orders. A fence would hide it. */
function observed(items: readonly Item[], afterLoad: Link): (readonly Item[])[] {
  return [[...items, item(PLAIN_LOAD, OUT, afterLoad.before ? {} : afterLoad)]];
}

export interface TableThreads {
  /** Where it leads from: the read of the first access, its write, or either. */
  readonly from: "R" | "W" | "either";
  readonly threads: Threads;
  /** It holds only between accesses to one address. */
  readonly sameAddress?: boolean;
}

/** The dependencies that docs/models.md names, but for the two that describe a retry loop. */
export const DEPENDENCIES: Readonly<Record<string, TableThreads>> = {
  addr: { from: "R", threads: across(depends("addr")) },
  data: {
    from: "R",
    threads: (first, second, afterLoad) => (second.writes ? across(depends("data"))(first, second, afterLoad) : []),
  },
  ctrl: { from: "R", threads: across(depends("ctrl")) },
  "addr-po": {
    from: "R",
    threads: (first, second) =>
      [PLAIN_LOAD, PLAIN_STORE].map((middle) => [
        item(first, IN),
        item(middle, OWN, depends("addr")),
        item(second, OUT),
      ]),
  },
  "dep-forward": {
    from: "R",
    threads: (first, second, afterLoad) =>
      (isLoad(second) ? (["addr", "data"] as const) : []).flatMap((kind) =>
        observed([item(first, IN), item(PLAIN_STORE, OWN, depends(kind)), item(second, OWN)], afterLoad),
      ),
  },
  "dep-store-load": {
    from: "R",
    threads: (first, second, afterLoad) =>
      (isLoad(second) ? (["addr", "data", "ctrl"] as const) : []).flatMap((kind) =>
        observed(
          [item(first, IN), item(PLAIN_STORE, OWN, depends(kind)), item(PLAIN_STORE, OWN), item(second, OWN)],
          afterLoad,
        ),
      ),
  },
  "dep-same-address": {
    from: "R",
    threads: (first, second) =>
      [
        [item(PLAIN_STORE, OWN, depends("data")), item(PLAIN_STORE, OWN), item(PLAIN_LOAD, OWN)],
        [item(PLAIN_STORE, IN), item(PLAIN_LOAD, IN)],
        [item(PLAIN_LOAD, IN)],
      ].map((chain) => [item(first, IN), ...chain, item(second, OUT, depends("addr"))]),
  },
  "rmw-forward": {
    from: "either",
    sameAddress: true,
    threads: (first, second, afterLoad) =>
      first.reads && first.writes && isLoad(second) ? observed([item(first, IN), item(second, IN)], afterLoad) : [],
  },
  status: {
    from: "W",
    threads: (first, second, afterLoad) =>
      hasPart(first, "store-exclusive") ? across(depends("addr", "status"))(first, second, afterLoad) : [],
  },
};

/** A store after a retry loop, from the loop's read, or from a load that its operand depends on. */
export function afterRetryLoop(loop: TestAccess, port: "R" | "W", second: TestAccess): Item[] {
  const start = port === "R" ? [item(loop, IN)] : [item(PLAIN_LOAD, IN), item(loop, OWN, depends("data"))];
  return [...start, item(second, OUT)];
}

/** The second access has the address of the first: at once, after a store to it, and for comparison not at all. */
export function atOneAddress(
  first: TestAccess,
  second: TestAccess,
  link: Link,
): Record<"direct" | "afterStore" | "elsewhere", Item[]> {
  const [start, end] = [item(first, IN), item(PLAIN_LOAD, OUT, link)];
  return {
    direct: [start, item(second, IN), end],
    afterStore: [start, item(PLAIN_STORE, IN), item(second, IN), end],
    elsewhere: [start, item(second, OWN), end],
  };
}
