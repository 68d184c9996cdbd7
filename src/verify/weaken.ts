/** The ways to make an emitted sequence order less, by one change. */

import { type Guarantees, readTable } from "../checker/cells.ts";
import { fencesOf } from "../model/levels.ts";
import { type Access, type Model, OPERATIONS } from "../model/model.ts";
import { formsOf, outcomesOf } from "../model/operations.ts";
import { ADDRESSES, type Table } from "../most/table.ts";

function isWeaker(a: readonly Guarantees[], b: readonly Guarantees[]): boolean {
  return a.every((cell, at) => !(cell & ~b[at])) && a.some((cell, at) => cell !== b[at]);
}

/** Gives each sequence with one fence left out, or with one fence or access replaced by a weaker one. */
export function weakener(model: Model, level?: string): (emit: readonly string[]) => string[][] {
  const kinds = [...model.kinds.keys()];
  const ppo = readTable(model.ppo, "least");
  const everywhere = (cell: (kind: string, address: (typeof ADDRESSES)[number]) => Guarantees[]): Guarantees[] =>
    kinds.flatMap((kind) => ADDRESSES.flatMap((address) => cell(kind, address)));
  const ofFence = (table: Table): Guarantees[] => {
    const read = readTable(table, "least");
    return everywhere((second, address) =>
      kinds.map((first) => read(first, second, address) | ppo(first, second, address)),
    );
  };
  const ofForm = (form: Access): Guarantees[] =>
    outcomesOf(form)
      .flat()
      .flatMap(({ kind }) => everywhere((other, address) => [ppo(kind, other, address), ppo(other, kind, address)]));

  const fences = fencesOf(model, level);
  const groups = [
    fences.map(({ name, table }) => ({ name, gives: ofFence(table) })),
    ...OPERATIONS.map((operation) =>
      formsOf(model, operation, level).map((form) => ({ name: form.name, gives: ofForm(form) })),
    ),
  ];
  const weaker = new Map(
    groups.flatMap((group) =>
      group.map((own) => [own.name, group.filter(({ gives }) => isWeaker(gives, own.gives)).map(({ name }) => name)]),
    ),
  );
  return (emit) =>
    emit.flatMap((name, at) => [
      ...(model.fences.some((fence) => fence.name === name) ? [emit.toSpliced(at, 1)] : []),
      ...(weaker.get(name) ?? []).map((other) => emit.with(at, other)),
    ]);
}
