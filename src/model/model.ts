import type { Kinds } from "../most/kinds.ts";
import type { Table } from "../most/table.ts";

/** What an access does. A shim may replace an access only by another of the same operation. */
export const OPERATIONS = ["ld", "st", "rmw", "cas"] as const;
export type AccessOperation = (typeof OPERATIONS)[number];

/** The side of a shim on which an access or a fence may appear. */
export type Side = "upstream" | "downstream";

export type StoreAtomicity = "single-copy" | "multi-copy" | "non-atomic";

/** Inputs that every shim has besides its upstream model's accesses and fences. */
export const FLUSH = "flush";
export const RESUME = "resume";
export const SAME_SUFFIX = ".same";

interface Instruction {
  readonly name: string;
  /** Assembly spelling. */
  readonly asm?: string | undefined;
  readonly only?: Side | undefined;
}

export interface Access extends Instruction {
  readonly operation: AccessOperation;
  /** The kinds, as the tables name them, of its read, its write, and the read of a compare-and-swap that fails. */
  readonly read?: string | undefined;
  readonly write?: string | undefined;
  readonly failed?: string | undefined;
  /** A store that may not take place, such as a store-exclusive. */
  readonly conditional?: boolean | undefined;
  /** The exclusive load and store of which it is a retry loop. */
  readonly loop?: readonly string[] | undefined;
  /** The first feature level, or the extension, that has it. */
  readonly level?: string | undefined;
}

export interface Fence extends Instruction {
  /** As written. Preserved program order holds across the fence as well. */
  readonly table: Table;
  /** The extension under which a shim may not emit it. */
  readonly unless?: string | undefined;
  /** A cheaper instruction that may stand for it: its name in cost profiles, and when it may. */
  readonly substitute?: { readonly name: string; readonly note: string } | undefined;
}

/** Orderings that hold only between accesses that the program links in some way. Models match them by name. */
export interface Dependency {
  readonly name: string;
  readonly table: Table;
}

/** A memory model. */
export interface Model {
  readonly name: string;
  readonly title: string;
  readonly group: string;
  readonly aliases: readonly string[];
  readonly source: string;
  readonly stores: StoreAtomicity;
  /** @internal The path of the cat file that holds its axioms, from the folder of the model file. */
  readonly cat?: string | undefined;
  /** @internal That file and those that it includes, once they are loaded. */
  readonly axioms?: {
    readonly name: string;
    readonly files: readonly {
      readonly file: string;
      readonly text: string;
      readonly includes: Readonly<Record<string, number>>;
    }[];
    readonly variants: readonly string[];
    readonly fences: readonly string[];
    readonly accesses: readonly string[];
  };
  /** @internal */
  readonly kinds: Kinds;
  /** @internal */
  readonly ppo: Table;
  /** @internal */
  readonly accesses: readonly Access[];
  /** @internal */
  readonly fences: readonly Fence[];
  /** @internal */
  readonly dependencies: readonly Dependency[];
  /** Feature levels, each with all that the ones before it have. */
  readonly levels: readonly string[];
  /** @internal Features that a processor may have whatever its level. A shim assumes none unless asked. */
  readonly extensions: readonly string[];
  /** What a translator that targets this model must see to. */
  readonly assumptions: readonly string[];
}

export function servesAs(side: Side): (instruction: Instruction) => boolean {
  return ({ only }) => only === undefined || only === side;
}

export function sameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}
