/** How each access of a model is written in a generated test, for the axioms that will judge it. */

import type { CatModel } from "../../cat/model.ts";
import { reachable } from "../../cat/term.ts";
import { orderingOf } from "../../isa/forms.ts";
import type { Ordering } from "../../isa/instruction.ts";
import { spellableAccesses } from "../../isa/loops.ts";
import { type Access, type Model, OPERATIONS } from "../../model/model.ts";
import { formsOf } from "../../model/operations.ts";

export interface LitmusForm {
  /** Tables know an access by its name, and a cat file by its ordering. */
  readonly name?: string;
  readonly order: Ordering;
  readonly operation?: Access["operation"];
  /** The halves of a retry loop that the model does not list, which is written out. */
  readonly loop?: readonly LitmusForm[];
}

/** By the name of the access. One that the axioms cannot tell from a plain access is missing. */
export type Forms = ReadonlyMap<string, LitmusForm>;

const partsOf = ({ operation, read, write, failed, conditional }: Access): string =>
  [operation, read, write, failed, conditional].join();

/** Without `cat`, the tables are the judge. */
export function formsIn(model: Model, cat: CatModel | undefined): Forms {
  const terms = reachable(cat?.checks.map(({ term }) => term) ?? []);
  const named = terms.flatMap((term) => (term.op === "access" ? term.key : []));
  const listed = [...model.accesses, ...OPERATIONS.flatMap((operation) => formsOf(model, operation))];
  const forms = new Map<string, LitmusForm>();
  for (const access of listed) {
    // To a cat file that does not name it, a suffix of a user's own is the usual access of the same kinds.
    const usual = [access, ...listed.filter((other) => partsOf(other) === partsOf(access))].find(({ name }) =>
      orderingOf(name),
    );
    const written = !cat || named.includes(access.name) ? access : usual;
    if (!written) continue;
    forms.set(access.name, {
      name: written.name,
      order: orderingOf(written.name) ?? "plain",
      operation: access.operation,
    });
  }
  for (const { name, loop: halves = [] } of spellableAccesses(model).filter((access) => !listed.includes(access))) {
    const loop = halves.flatMap((half) => forms.get(half) ?? []);
    if (loop.length === 2) forms.set(name, { order: "plain", loop });
  }
  return forms;
}
