/** A cat file as it is written. */
import type { Location } from "../text/errors.ts";

/** One name binds a whole value, and any other number a tuple. `_` binds nothing. */
export type Pattern = readonly string[];

export interface Binding {
  readonly pattern: Pattern;
  readonly value: Expression;
}

export type VariantTest =
  | { readonly kind: "variant"; readonly name: string }
  | { readonly kind: "not"; readonly operand: VariantTest }
  | { readonly kind: "all" | "any"; readonly operands: readonly VariantTest[] };

export type Comparison = {
  readonly kind: "=" | "subset" | "in";
  readonly left: Expression;
  readonly right: Expression;
};

/** A clause with no tag is the default. */
export interface Clause<Body> {
  readonly tag: string | undefined;
  readonly body: Body;
}

export type Prefix = "~" | "[]";
export type Postfix = "+" | "*" | "?" | "^-1";
export type Infix = "|" | "++" | ";" | "\\" | "&" | "product";

export type Expression = { readonly at: Location } & (
  | { readonly kind: "empty" | "universe" }
  | { readonly kind: "name" | "tag"; readonly name: string }
  | { readonly kind: "unary"; readonly operator: Prefix | Postfix; readonly operand: Expression }
  | { readonly kind: "infix"; readonly operator: Infix; readonly operands: readonly Expression[] }
  | { readonly kind: "tuple" | "set"; readonly items: readonly Expression[] }
  | { readonly kind: "apply"; readonly callee: Expression; readonly argument: Expression }
  | { readonly kind: "fun"; readonly pattern: Pattern; readonly body: Expression }
  | { readonly kind: "let"; readonly rec: boolean; readonly bindings: readonly Binding[]; readonly body: Expression }
  | { readonly kind: "try"; readonly body: Expression; readonly fallback: Expression }
  | { readonly kind: "if"; readonly test: VariantTest | Comparison; readonly yes: Expression; readonly no: Expression }
  | { readonly kind: "match-tag"; readonly subject: Expression; readonly clauses: readonly Clause<Expression>[] }
  // The pattern is `member ++ rest`, or with three names `before | member ++ after`.
  | {
      readonly kind: "match-set";
      readonly subject: Expression;
      readonly ifEmpty: Expression;
      readonly pattern: Pattern;
      readonly body: Expression;
    }
);

export type TestKind = "acyclic" | "irreflexive" | "empty";
/** An axiom forbids an execution that fails it. A flag is raised if its test holds, and `undefined` if its test fails. */
export type Role = "axiom" | "flag" | "undefined" | "assert";

export type Statement = { readonly at: Location } & (
  | { readonly kind: "let"; readonly rec: boolean; readonly bindings: readonly Binding[] }
  | {
      readonly kind: "check";
      readonly role: Role;
      readonly test: TestKind;
      readonly negated: boolean;
      readonly subject: Expression;
      readonly name: string | undefined;
    }
  | { readonly kind: "include"; readonly name: string }
  | { readonly kind: "enum"; readonly name: string; readonly tags: readonly string[] }
  | {
      readonly kind: "procedure";
      readonly name: string;
      readonly rec: boolean;
      readonly pattern: Pattern;
      readonly body: Block;
    }
  | { readonly kind: "call"; readonly name: string; readonly argument: Expression; readonly label: string | undefined }
  | { readonly kind: "forall"; readonly name: string; readonly set: Expression; readonly body: Block }
  | { readonly kind: "with"; readonly name: string; readonly set: Expression }
  | { readonly kind: "if"; readonly test: VariantTest; readonly yes: Block; readonly no: Block }
  | { readonly kind: "match"; readonly subject: Expression; readonly clauses: readonly Clause<Block>[] }
);

export type Block = readonly Statement[];

export interface CatFile {
  /** The first word of the header, which may name a litmus dialect. */
  readonly architecture: string | undefined;
  readonly body: Block;
}
