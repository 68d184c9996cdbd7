// The vocabulary in which models.ts is written.
import type { HistoryOperation } from "./history.ts";
import type { Relation, View } from "./model.ts";

type Kind = (operation: HistoryOperation, view: View) => boolean;

export function either(...relations: readonly Relation[]): Relation {
  return (a, b, view) => relations.some((relation) => relation(a, b, view));
}

export function both(...relations: readonly Relation[]): Relation {
  return (a, b, view) => relations.every((relation) => relation(a, b, view));
}

export function not(relation: Relation): Relation {
  return (a, b, view) => !relation(a, b, view);
}

export function from(first: Kind, second: Kind): Relation {
  return (a, b, view) => first(a, view) && second(b, view);
}

export function among(kind: Kind): Relation {
  return from(kind, kind);
}

export const any: Kind = () => true;
export const own: Kind = (op, view) => op.processor === view.processor;
export const access: Kind = (op) => op.kind === "access";
export const read: Kind = (op) => op.read !== undefined;
export const write: Kind = (op) => op.written !== undefined;
export const load: Kind = (op) => op.read !== undefined && op.written === undefined;
export const store: Kind = (op) => op.written !== undefined && op.read === undefined;
export const update: Kind = (op) => op.read !== undefined && op.written !== undefined;
export const lock: Kind = (op) => op.kind === "lock";
export const acquire: Kind = (op) => op.acquire;
export const release: Kind = (op) => op.release;
export const labelled: Kind = (op) => op.kind === "access" && (op.acquire || op.release);
/** Waits until earlier writes have reached every processor. */
export const drain: Kind = (op) => op.separates === "sl" || (op.acquire && op.release);
export const sync: Kind = (op, view) => op.acquire || op.release || drain(op, view);

export function followedBy(kind: Kind): Kind {
  return ({ id, processor }, view) => {
    const { operations } = view.history;
    for (let later = id + 1; operations[later]?.processor === processor; later++) {
      if (kind(operations[later], view)) return true;
    }
    return false;
  };
}

export const po: Relation = (a, b) => a.processor === b.processor && a.id < b.id;
export const sameLocation: Relation = (a, b) => a.location !== undefined && a.location === b.location;
export const sameLock: Relation = (a, b) => a.lock !== undefined && a.lock === b.lock;
export const dependency: Relation = (a, b) => b.dependsOn.includes(a.id);
export const realTime: Relation = (a, b) => !!a.time && !!b.time && a.time.finished < b.time.issued;

/** Program order, where one of the relations holds too. */
export function poWhere(...relations: readonly Relation[]): Relation {
  return both(po, either(...relations));
}

/** What the relation puts before a write, it puts before the same processor's later reads of that location. */
export function throughOwnWrite(relation: Relation): Relation {
  return (a, b, view) => {
    if (!po(a, b, view) || !load(b, view)) return false;
    for (let id = a.id + 1; id < b.id; id++) {
      const between = view.history.operations[id];
      if (between.written !== undefined && between.location === b.location && relation(a, between, view)) return true;
    }
    return false;
  };
}

/** An acquire before the accesses that its lock covers, and those before a release of it. */
export function lockCovers(covers: (lock: string, access: HistoryOperation, view: View) => boolean): Relation {
  return poWhere(
    (a, b, view) => a.lock !== undefined && a.acquire && access(b, view) && covers(a.lock, b, view),
    (a, b, view) => b.lock !== undefined && b.release && access(a, view) && covers(b.lock, a, view),
  );
}

function fenceNames(letter: string | undefined, operation: HistoryOperation): boolean {
  return (letter === "l" && operation.read !== undefined) || (letter === "s" && operation.written !== undefined);
}

const arrivesFirst: Relation = (a, { meeting }, view) =>
  meeting !== undefined && followedBy((op) => op.meeting === meeting)(a, view);

/** What labels, fences and barriers order. What locks order differs from model to model. */
export const fenced: Relation = either(
  poWhere(
    (a, b) => (a.acquire && a.kind !== "lock") || (b.release && b.kind !== "lock"),
    (a, b) => fenceNames(b.separates?.[0], a) || fenceNames(a.separates?.[1], b),
  ),
  arrivesFirst,
);
