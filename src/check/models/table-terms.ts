/** Finds the kinds, fences and dependencies of a model's tables in the instructions and events of a test. */
import type { Instruction, MemoryInstruction, Ordering } from "../../isa/instruction.ts";
import { type Access, type AccessOperation, type Fence, type Model, sameName } from "../../model/model.ts";
import { formsOf } from "../../model/operations.ts";
import { LOAD, STORE } from "../../most/kinds.ts";
import { PER_OBSERVER } from "../../most/strength.ts";
import { ADDRESSES, type Cell, cellAt, type Heading, type Table } from "../../most/table.ts";
import { pairsOrderedBy } from "../../processors/axioms.ts";
import { cached } from "../../text/cached.ts";
import type { Event, Program } from "../execution.ts";
import type { Relation } from "../relation.ts";

const PLAIN = [LOAD, STORE];

/** By table, row kind and column kind. Building one key of them would take longer than the rest of a run. */
const knownCells = new WeakMap<Table, Map<string, Map<string, Cell[]>>>();

/** `cellAt`, remembered, since every test asks for the same few cells. */
export function cellOf(table: Table, row: Heading, column: Heading): Cell {
  const rows = cached(knownCells, table, () => new Map());
  const columns = cached(rows, row.kind, () => new Map());
  const cells = cached(columns, column.kind, () => []);
  const address = column.address ? 1 + ADDRESSES.indexOf(column.address) : 0;
  const at = 4 * address + (row.cumulative ? 2 : 0) + (column.cumulative ? 1 : 0);
  cells[at] ??= cellAt(table, row, column);
  return cells[at];
}

function orders(table: Table, earlier: string, later: string): boolean {
  return ADDRESSES.every((address) => cellOf(table, { kind: earlier }, { kind: later, address }).least & PER_OBSERVER);
}

/** What each annotation may be called, by preference. */
const SUFFIXES: Readonly<Record<Ordering | "release-pc", readonly string[]>> = {
  plain: [""],
  "acquire-pc": [".acqpc", ".acq"],
  acquire: [".acq"],
  release: [".rel"],
  "release-pc": [".relpc", ".rel"],
  both: [".acqrel"],
};

/** The model's access for an annotated operation. A plain one will do where program order already gives as much. */
function accessFor(model: Model, operation: AccessOperation, exclusive: boolean, order: Ordering): Access | undefined {
  const named = (suffix: string): Access | undefined =>
    (exclusive ? [`${operation}.excl`, operation] : [operation])
      .map((stem) => model.accesses.find(({ name }) => sameName(name, stem + suffix)))
      .find(Boolean);
  const annotated = SUFFIXES[order].map(named).find(Boolean);
  if (annotated) return annotated;
  const plain = named("") ?? formsOf(model, operation)[0];
  const kinds = [plain.read, plain.write, plain.failed].filter((kind) => kind !== undefined);
  const beforeAll = kinds.every((kind) => PLAIN.every((other) => orders(model.ppo, kind, other)));
  const afterAll = kinds.every((kind) => PLAIN.every((other) => orders(model.ppo, other, kind)));
  const enough = {
    plain: true,
    "acquire-pc": beforeAll,
    release: afterAll,
    "release-pc": afterAll,
    acquire: beforeAll && afterAll,
    both: beforeAll && afterAll,
  };
  return enough[order] ? plain : undefined;
}

/** The fence of this name, or else the weakest fence for each pair that it orders and program order does not. */
export function fencesFor(model: Model, name: string): Fence[] | undefined {
  const named = model.fences.find((fence) => sameName(fence.name, name));
  if (named) return [named];
  const weight = ({ table }: Fence): number =>
    PLAIN.flatMap((earlier) => PLAIN.filter((later) => orders(table, earlier, later))).length;
  const chosen = pairsOrderedBy(name)?.flatMap((pair) => {
    const [earlier, later] = [...pair].map((letter) => (letter === "R" ? LOAD : STORE));
    if (orders(model.ppo, earlier, later)) return [];
    return [
      model.fences
        .filter(({ table }) => orders(table, earlier, later))
        .sort((a, b) => weight(a) - weight(b))
        .at(0),
    ];
  });
  return chosen?.every((fence) => fence !== undefined) ? chosen : undefined;
}

const OPERATION_OF = {
  load: "ld",
  store: "st",
  "load-exclusive": "ld",
  "store-exclusive": "st",
  rmw: "rmw",
  cas: "cas",
} as const;

/** An instruction's `form` is the model's own name for it, which may have a suffix that no dialect has. */
function accessOf(model: Model, instruction: MemoryInstruction & { readonly form?: string }): Access | undefined {
  const { kind, order, form } = instruction;
  const named = form === undefined ? undefined : model.accesses.find(({ name }) => name === form);
  return named ?? accessFor(model, OPERATION_OF[kind], kind.endsWith("exclusive"), order);
}

export function hasTermFor(model: Model, instruction: Instruction): boolean {
  if (instruction.kind === "fence") return fencesFor(model, instruction.name) !== undefined;
  return !("order" in instruction) || accessOf(model, instruction) !== undefined;
}

/** The kind of an access in the model's tables. The next event shows whether a compare-and-swap failed. */
export function kindOf(model: Model, { kind, instruction }: Event, next: Event | undefined): string {
  const plain = kind === "read" ? LOAD : STORE;
  if (!instruction) return plain;
  const access = accessOf(model, instruction);
  const failed = instruction.kind === "cas" && !(next?.kind === "write" && next.atomic === "amo");
  return (kind === "write" ? access?.write : failed ? access?.failed : access?.read) ?? plain;
}

/** Pairs of accesses that are linked in some way, given which loads read their own thread's stores. */
export type Link = (rfi: Relation) => Relation;

/** The links that docs/models.md gives names to. */
export function dependencyLinks(program: Program): ReadonlyMap<string, Link> {
  const { po, poLoc, R, W } = program;
  const [addr, data, ctrl, rmw] = (["addr", "data", "ctrl", "rmw"] as const).map((key) => program.relation(key));
  const any = addr.or(data, ctrl);
  const exclusive = program.where(({ kind, atomic }) => kind === "write" && atomic === "exclusive");
  const fixed = {
    addr: addr.from(R),
    data: data.from(R),
    ctrl: ctrl.from(R),
    "addr-po": addr.from(R).seq(po),
    "dep-same-address": any.from(R).or(poLoc).plus(),
    "dep-store-load": any.from(R).to(W).seq(poLoc),
    status: any.from(W),
    exclusive: po.from(exclusive).to(exclusive),
  };
  const forwarded = { "dep-forward": addr.or(data).from(R), "rmw-forward": rmw.optional().to(rmw.range()) };
  return new Map([
    ...Object.entries(fixed).map(([name, pairs]): [string, Link] => [name, () => pairs]),
    ...Object.entries(forwarded).map(([name, pairs]): [string, Link] => [name, (rfi) => pairs.seq(rfi)]),
  ]);
}
