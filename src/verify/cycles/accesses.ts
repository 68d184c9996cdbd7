/** The accesses that generated tests are made of: those of a shim's inputs that litmus tests can express. */
import type { MemoryInstruction, Ordering } from "../../litmus/instruction.ts";
import type { Model } from "../../model/model.ts";
import { accessInputs } from "../../model/operations.ts";
import { orderingOf } from "../../translate/vocabulary.ts";

export interface TestAccess {
  /** For the names of tests. */
  readonly name: string;
  /** The shim inputs that it makes: two for an exclusive pair, which must succeed. */
  readonly inputs: readonly string[];
  readonly kind: "load" | "store" | "rmw" | "cas" | "pair";
  /** One for each input. */
  readonly orders: readonly Ordering[];
  readonly reads: boolean;
  /** False for a compare-and-swap that is set up to fail. */
  readonly writes: boolean;
  /** One for being atomic, and one for each ordering that it carries. */
  readonly size: number;
}

function access(kind: TestAccess["kind"], inputs: readonly string[], fails = false): TestAccess {
  const orders = inputs.map((input) => orderingOf(input) ?? "plain");
  return {
    name: inputs.join("+") + (fails ? ".fail" : ""),
    inputs,
    kind,
    orders,
    reads: kind !== "store",
    writes: kind !== "load" && !fails,
    size: Number(kind !== "load" && kind !== "store") + orders.filter((order) => order !== "plain").length,
  };
}

export const PLAIN_LOAD = access("load", ["ld"]);
export const PLAIN_STORE = access("store", ["st"]);
export const PLAIN_PAIR = access("pair", ["ld.excl", "st.excl"]);

const KINDS = { ld: "load", st: "store", rmw: "rmw", cas: "cas" } as const;

/** `standsFor` says whether an instruction has a meaning upstream and reaches the shim as that input. */
export function testAccesses(
  upstream: Model,
  standsFor: (input: string, kind: MemoryInstruction["kind"], order: Ordering) => boolean,
): TestAccess[] {
  const halves: Record<string, string[]> = { load: [], store: [] };
  const whole = accessInputs(upstream).flatMap(({ name, access: { operation }, sameAddress }) => {
    const [kind, order] = [KINDS[operation], orderingOf(name)];
    if (sameAddress || order === undefined) return [];
    if (name.includes(".excl") && (kind === "load" || kind === "store")) {
      if (standsFor(name, `${kind}-exclusive`, order)) halves[kind].push(name);
      return [];
    }
    if (!standsFor(name, kind, order)) return [];
    return kind === "cas" ? [access(kind, [name]), access(kind, [name], true)] : [access(kind, [name])];
  });
  const pairs = halves.load.flatMap((load) => halves.store.map((store) => access("pair", [load, store])));
  return [...whole, ...pairs];
}
