/** The accesses that generated tests are made of: one or more for each access that a transducer takes. */
import type { MemoryInstruction } from "../../isa/instruction.ts";
import type { AccessInput } from "../../model/operations.ts";
import { LOAD, STORE } from "../../most/kinds.ts";

/** One instruction of a test access. */
export interface Part {
  /** The input that the transducer gets, and the upstream model's access that this is. They differ for `ld.plain`. */
  readonly input: string;
  readonly access: string;
  readonly kind: MemoryInstruction["kind"];
}

export interface TestAccess {
  /** For reports. */
  readonly name: string;
  /** Two for an exclusive pair. A store-exclusive must succeed. */
  readonly parts: readonly Part[];
  readonly reads: boolean;
  /** False for a compare-and-swap that is set up to fail. */
  readonly writes: boolean;
  /** One for being atomic or exclusive, and one for each other suffix, such as `.acq`. */
  readonly size: number;
}

function testAccess(parts: readonly Part[], fails = false): TestAccess {
  const isOneOf = (...kinds: Part["kind"][]): boolean => parts.every(({ kind }) => kinds.includes(kind));
  const suffixed = parts.filter(({ input }) => input.replace(".excl", "").includes("."));
  return {
    name: parts.map(({ input }) => input).join("+") + (fails ? ".fail" : ""),
    parts,
    reads: !isOneOf("store", "store-exclusive"),
    writes: !isOneOf("load", "load-exclusive") && !fails,
    size: Number(!isOneOf("load", "store")) + suffixed.length,
  };
}

const part = (name: string, kind: Part["kind"]): Part => ({ input: name, access: name, kind });

export const PLAIN_LOAD = testAccess([part(LOAD, "load")]);
export const PLAIN_STORE = testAccess([part(STORE, "store")]);
export const PLAIN_PAIR = testAccess([part("ld.excl", "load-exclusive"), part("st.excl", "store-exclusive")]);

export const hasPart = ({ parts }: TestAccess, kind: Part["kind"]): boolean => parts.some((own) => own.kind === kind);

export const isExclusive = (access: string): boolean => access.split(".")[1] === "excl";

export function partOf({ name, access }: Pick<AccessInput, "name" | "access">): Part {
  const exclusive = isExclusive(access.name);
  const kinds = {
    ld: exclusive ? "load-exclusive" : "load",
    st: exclusive ? "store-exclusive" : "store",
    rmw: "rmw",
    cas: "cas",
  } as const;
  return { input: name, access: access.name, kind: kinds[access.operation] };
}

/** A compare-and-swap both succeeds and fails. An exclusive load stands alone, and in a pair with each store. */
export function testAccesses(parts: readonly Part[]): TestAccess[] {
  const stores = parts.filter(({ kind }) => kind === "store-exclusive");
  return parts.flatMap((own) => {
    if (own.kind === "store-exclusive") return [];
    if (own.kind === "cas") return [testAccess([own]), testAccess([own], true)];
    const pairs = own.kind === "load-exclusive" ? stores.map((store) => testAccess([own, store])) : [];
    return [testAccess([own]), ...pairs];
  });
}

/** The halves of an exclusive pair, for a thread that has other accesses between them. */
export function halvesOf({ parts }: TestAccess): TestAccess[] {
  return parts.map((own) => testAccess([own]));
}
