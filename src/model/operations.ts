import { LOAD, PLAIN_KINDS, STORE } from "../most/kinds.ts";
import { existsAt, levelOf } from "./levels.ts";
import { type Access, type AccessOperation, type Model, SAME_SUFFIX, sameName, servesAs } from "./model.ts";

/** One read or one write, of a kind that the tables know. */
export interface Event {
  readonly kind: string;
  readonly writes: boolean;
}

/** An access as a shim receives it. */
export interface AccessInput {
  readonly name: string;
  readonly access: Access;
  /** It promises the address of the access just before. */
  readonly sameAddress: boolean;
  /** It can only be emitted in the form without ordering of its own, as a vector or an unaligned access. */
  readonly plainOnly?: boolean;
}

export const PLAIN_SUFFIX = ".plain";

/** On a model that does not list them, atomic operations are a plain load and a plain store. */
const BUNDLED: readonly Access[] = [
  { name: "rmw", operation: "rmw", read: LOAD, write: STORE },
  { name: "cas", operation: "cas", read: LOAD, write: STORE, failed: LOAD },
];

/** The events of each way that an access can go. Accesses of one operation list them in the same order. */
export function outcomesOf({ read, write, failed }: Access): Event[][] {
  const done: Event[] = [];
  if (read) done.push({ kind: read, writes: false });
  if (write) done.push({ kind: write, writes: true });
  return failed ? [done, [{ kind: failed, writes: false }]] : [done];
}

export function accessInputs(model: Model): AccessInput[] {
  const accesses = model.accesses.filter(servesAs("upstream"));
  return [
    ...accesses.map((access) => ({ name: access.name, access, sameAddress: false })),
    ...accesses
      .filter(({ name }) => PLAIN_KINDS.has(name))
      .map((access) => ({ name: access.name + SAME_SUFFIX, access, sameAddress: true })),
  ];
}

/** `ld.plain` and `st.plain`. A model that gives one of these names to an access or a fence of its own keeps it. */
export function plainInputs(model: Model): AccessInput[] {
  return model.accesses
    .filter((access) => PLAIN_KINDS.has(access.name) && servesAs("upstream")(access))
    .map((access) => ({ name: access.name + PLAIN_SUFFIX, access, sameAddress: false, plainOnly: true }))
    .filter(({ name }) => ![...model.accesses, ...model.fences].some((own) => sameName(own.name, name)));
}

/** The accesses that a shim may emit for an operation. The model lists the one without ordering of its own first. */
export function formsOf(model: Model, operation: AccessOperation, level?: string): Access[] {
  const highest = levelOf(model, level);
  const forms = model.accesses.filter(
    (access) => access.operation === operation && servesAs("downstream")(access) && !access.conditional,
  );
  if (forms.length === 0) return BUNDLED.filter((access) => access.operation === operation);
  return forms.filter((access) => existsAt(model, highest, access));
}
