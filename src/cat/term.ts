/** The first-order form of a model: a graph of expressions over the events of an execution, and checks on them. */
import type { Location } from "../text/errors.ts";
import type { Primitive } from "./primitives.ts";
import type { Role, TestKind } from "./syntax.ts";

export type Sort = "set" | "relation";

/** The equations of one `let rec`. Their least solution is meant. */
export interface Equations {
  readonly variables: Term[];
  readonly bodies: Term[];
  readonly at: Location;
}

export type Operator =
  // These take two operands or more.
  | "union"
  | "intersection"
  | "sequence"
  // These take two.
  | "difference"
  | "product"
  // These take one. `[S]` is `identity`, `r*` is `optional(plus(r))`, and `~x` is `difference(universe, x)`.
  | "identity"
  | "inverse"
  | "plus"
  | "optional"
  | "domain"
  | "range";

export type Shape =
  | { readonly op: Operator | "empty" | "universe" }
  | { readonly op: "primitive"; readonly primitive: Primitive }
  // The events of a fence or an access, by its name in model files, and the accesses to a variable.
  | { readonly op: "fence" | "access" | "location"; readonly key: string }
  // An unknown of the equations as their bodies see it, and its solution as everything else does.
  | { readonly op: "variable" | "fixpoint"; readonly equations: Equations; readonly index: number }
  // Events, or pairs of them. Only a model that looks inside an execution has these.
  | { readonly op: "constant"; readonly members: readonly (readonly number[])[] };

/** Equal expressions are one object. */
export type Term = Shape & {
  /** Greater than that of any operand. */
  readonly id: number;
  readonly sort: Sort;
  readonly operands: readonly Term[];
  /** The length of the longest chain of terms below it. */
  readonly depth: number;
  /** The first name that the model gave it. */
  name: string | undefined;
};

export interface Check {
  readonly role: Role;
  readonly test: TestKind;
  readonly negated: boolean;
  readonly term: Term;
  /** The name after `as`, or else the check's file and line. */
  readonly name: string;
  readonly at: Location;
}

/** Every term that these rest on, through equations too, each after its operands. */
export function reachable(roots: readonly Term[]): Term[] {
  const found = new Set(roots);
  for (const term of found) {
    for (const operand of term.operands) found.add(operand);
    if (term.op === "fixpoint")
      for (const part of [...term.equations.variables, ...term.equations.bodies]) found.add(part);
  }
  return [...found].sort((a, b) => a.id - b.id);
}

/** The operands of a union, through inner unions. Any other term is its own only alternative. */
export function alternatives(term: Term): Term[] {
  const found = new Set([term]);
  for (const part of found) if (part.op === "union") for (const operand of part.operands) found.add(operand);
  return [...found].filter(({ op }) => op !== "union");
}
