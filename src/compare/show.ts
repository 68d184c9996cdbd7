import { type Grid, toGrid } from "../most/grid.ts";
import { orderingsOf } from "./orderings.ts";
import { subjectOf, type TableReference } from "./subject.ts";

/** A table as the paper draws it. That of a fence includes preserved program order. */
export function show(reference: TableReference): Grid & { readonly name: string } {
  const subject = subjectOf(reference);
  return { name: subject.label, ...toGrid(orderingsOf(subject)) };
}
