/** A cat file as it is written. */
import type { Location } from "../text/errors.ts";

/** One name binds a whole value, and any other number a tuple. `_` binds nothing. */
export type Pattern = readonly string[];

export interface Binding {
  readonly pattern: Pattern;
  readonly value: CatExpression;
}

export type VariantTest =
  | { readonly kind: "variant"; readonly name: string }
  | { readonly kind: "not"; readonly operand: VariantTest }
  | { readonly kind: "all" | "any"; readonly operands: readonly VariantTest[] };

export type Comparison = {
  readonly kind: "=" | "subset" | "in";
  readonly left: CatExpression;
  readonly right: CatExpression;
};

/** A clause with no tag is the default. */
export interface Clause<Body> {
  readonly tag: string | undefined;
  readonly body: Body;
}

export type Prefix = "~" | "[]";
export type Postfix = "+" | "*" | "?" | "^-1";
export type Infix = "|" | "++" | ";" | "\\" | "&" | "product";

export type CatExpression = { readonly at: Location } & (
  | { readonly kind: "empty" | "universe" }
  | { readonly kind: "name" | "tag"; readonly name: string }
  | { readonly kind: "unary"; readonly operator: Prefix | Postfix; readonly operand: CatExpression }
  | { readonly kind: "infix"; readonly operator: Infix; readonly operands: readonly CatExpression[] }
  | { readonly kind: "tuple" | "set"; readonly items: readonly CatExpression[] }
  | { readonly kind: "apply"; readonly callee: CatExpression; readonly argument: CatExpression }
  | { readonly kind: "fun"; readonly pattern: Pattern; readonly body: CatExpression }
  | { readonly kind: "let"; readonly rec: boolean; readonly bindings: readonly Binding[]; readonly body: CatExpression }
  | { readonly kind: "try"; readonly body: CatExpression; readonly fallback: CatExpression }
  | {
      readonly kind: "if";
      readonly test: VariantTest | Comparison;
      readonly yes: CatExpression;
      readonly no: CatExpression;
    }
  | { readonly kind: "match-tag"; readonly subject: CatExpression; readonly clauses: readonly Clause<CatExpression>[] }
  // The pattern is `member ++ rest`, or with three names `before | member ++ after`.
  | {
      readonly kind: "match-set";
      readonly subject: CatExpression;
      readonly ifEmpty: CatExpression;
      readonly pattern: Pattern;
      readonly body: CatExpression;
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
      readonly subject: CatExpression;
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
  | {
      readonly kind: "call";
      readonly name: string;
      readonly argument: CatExpression;
      readonly label: string | undefined;
    }
  | { readonly kind: "forall"; readonly name: string; readonly set: CatExpression; readonly body: Block }
  | { readonly kind: "with"; readonly name: string; readonly set: CatExpression }
  | { readonly kind: "if"; readonly test: VariantTest; readonly yes: Block; readonly no: Block }
  | { readonly kind: "match"; readonly subject: CatExpression; readonly clauses: readonly Clause<Block>[] }
);

export type Block = readonly Statement[];

export interface CatFile {
  /** The first word of the header, which may name a litmus dialect. */
  readonly architecture: string | undefined;
  readonly body: Block;
}
