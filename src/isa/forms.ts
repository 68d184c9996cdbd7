/** From the names that models give their accesses to the instructions of litmus tests. */
import type { Model } from "../model/model.ts";
import type { MemoryInstruction, Ordering } from "./instruction.ts";
import { spellableAccesses } from "./loops.ts";

/** The operation, how it is carried out, and the suffix that gives its ordering. */
const ACCESS_NAME = /^(ld|st|rmw|cas)(\.excl|\.llsc|\.amo)?(\..*)?$/;
/** A loop that no model lists names its two halves. */
const PAIR_NAME = /^(?:rmw|cas)\.(ld\.excl[\w.]*)\+(st\.excl[\w.]*)$/;

const ORDERINGS: ReadonlyMap<string, Ordering> = new Map([
  ["", "plain"],
  [".plain", "plain"],
  [".acqpc", "acquire-pc"],
  [".acq", "acquire"],
  [".relpc", "release-pc"],
  [".rel", "release"],
  [".acqrel", "both"],
]);

/** The orderings of a retry loop's exclusive load and store. */
export interface LoopHalves {
  readonly load: Ordering;
  readonly store: Ordering;
}

export interface LitmusForm {
  readonly kind: MemoryInstruction["kind"];
  readonly order: Ordering;
  /** Present if the `rmw` or `cas` is a retry loop, and not one instruction. */
  readonly loop?: LoopHalves | undefined;
}

export function isAccessName(name: string): boolean {
  return ACCESS_NAME.test(name);
}

function halvesOf([load, store]: readonly string[]): LoopHalves | undefined {
  const halves = { load: orderingOf(load), store: orderingOf(store) };
  return halves.load && halves.store && (halves as LoopHalves);
}

/** The halves of a loop whose name gives them. */
export function namedHalves(name: string): LoopHalves | undefined {
  const pair = PAIR_NAME.exec(name);
  return pair ? halvesOf(pair.slice(1)) : undefined;
}

/** What the name of an access says of how it is carried out, where the processor has both ways. */
export function namedMethod(name: string): "loop" | "instruction" | undefined {
  const method = ACCESS_NAME.exec(name)?.[2];
  if (method === ".llsc" || PAIR_NAME.test(name)) return "loop";
  return method === ".amo" ? "instruction" : undefined;
}

/** The ordering that an access carries, unless its suffix is the model's own. */
export function orderingOf(name: string): Ordering | undefined {
  const halves = namedHalves(name);
  if (!halves) return ORDERINGS.get(ACCESS_NAME.exec(name)?.[3] ?? "");
  if (halves.load === "plain") return halves.store === "plain" ? "plain" : "release";
  return halves.store === "plain" ? "acquire" : "both";
}

/** The instruction that an access is, by its name alone. Undefined where its suffix is the model's own. */
export function litmusForm(model: Model, name: string): LitmusForm | undefined {
  const [, operation, method] = ACCESS_NAME.exec(name) ?? [];
  const order = orderingOf(name);
  if (!operation || !order) return undefined;
  if (operation === "ld") return { kind: method === ".excl" ? "load-exclusive" : "load", order };
  if (operation === "st") return { kind: method === ".excl" ? "store-exclusive" : "store", order };
  const pair = spellableAccesses(model).find((access) => access.name === name)?.loop;
  // Model files of the first release say that an access is a loop only in its name.
  const split: LoopHalves = {
    load: order === "acquire" || order === "both" ? "acquire" : "plain",
    store: order === "release" || order === "both" ? "release" : "plain",
  };
  const loop = pair ? halvesOf(pair) : method === ".llsc" ? split : undefined;
  return { kind: operation as "rmw" | "cas", order, ...(loop && { loop }) };
}
