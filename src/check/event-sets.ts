/** Which of cat's primitive sets an access or a fence belongs to. */
import type { PrimitiveSet } from "../cat/primitives.ts";
import type { Event } from "./execution.ts";

type Traits = Pick<Event, "kind" | "order" | "atomic" | "noReturn">;
type Membership = (event: Traits) => boolean;

/** The sets that are missing here hold none of these events, or hold them by their place in an execution. */
export const MEMBERSHIP: Readonly<Partial<Record<PrimitiveSet, Membership>>> = {
  R: ({ kind }) => kind === "read",
  W: ({ kind }) => kind === "write",
  M: ({ kind }) => kind !== "fence",
  F: ({ kind }) => kind === "fence",
  // A read whose result is discarded does not acquire.
  A: ({ kind, order, noReturn }) => kind === "read" && !noReturn && (order === "acquire" || order === "both"),
  Q: ({ kind, order, noReturn }) => kind === "read" && !noReturn && order === "acquire-pc",
  L: ({ kind, order }) => kind === "write" && (order.startsWith("release") || order === "both"),
  NoRet: ({ noReturn }) => noReturn,
  Acq: ({ order }) => order.startsWith("acquire"),
  Rel: ({ order }) => order.startsWith("release"),
  AcqRel: ({ order }) => order === "both",
  RCpc: ({ order }) => order.endsWith("-pc"),
  X: ({ atomic }) => atomic !== "no",
  Atomic: ({ atomic }) => atomic === "amo",
  Exclusive: ({ atomic }) => atomic === "exclusive",
};
