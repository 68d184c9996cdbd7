/** Between the instructions of litmus tests and the names that model files give to operations. */

import { fencesFor } from "../check/models/table-terms.ts";
import type { DialectName } from "../isa/dialect.ts";
import type { MemoryInstruction, Ordering } from "../isa/instruction.ts";
import { spell } from "../isa/spelling.ts";
import { type Model, SAME_SUFFIX } from "../model/model.ts";
import { pairsOrderedBy } from "../processors/axioms.ts";
import { DIALECTS } from "../processors/dialects.ts";
import { fullFenceOf } from "../processors/index.ts";
import type { Shim } from "../synth/shim.ts";

const STEMS: Readonly<Record<MemoryInstruction["kind"], readonly string[]>> = {
  load: ["ld"],
  store: ["st"],
  "load-exclusive": ["ld.excl", "ld"],
  "store-exclusive": ["st.excl", "st"],
  rmw: ["rmw"],
  cas: ["cas"],
};

/** The suffixes that give at least each ordering, weakest first. */
const SUFFIXES: Readonly<Record<Ordering, readonly string[]>> = {
  plain: [""],
  "acquire-pc": [".acqpc", ".acq", ".acqrel"],
  acquire: [".acq", ".acqrel"],
  release: [".rel", ".acqrel"],
  "release-pc": [".relpc", ".rel", ".acqrel"],
  both: [".acqrel"],
};

/** A shim, with what says how a test's instructions read as its inputs. */
export interface Reading {
  readonly shim: Shim;
  readonly dialect: DialectName;
  readonly upstream: Model | undefined;
}

const takes = (shim: Shim, input: string): boolean => Object.hasOwn(shim.states[0].on, input);
const isNative = ({ shim, dialect }: Reading): boolean => shim.upstream === DIALECTS[dialect].model;

/** The weakest of a shim's inputs whose name says that it orders these pairs. */
function weakestByName({ inputs }: Shim, pairs: readonly string[]): string[] | undefined {
  const [weakest] = inputs
    .map(({ name }) => ({ name, orders: pairsOrderedBy(name) ?? [] }))
    .filter(({ orders }) => pairs.every((pair) => orders.includes(pair)))
    .sort((a, b) => a.orders.length - b.orders.length);
  return weakest && [weakest.name];
}

/** The fence of its processor's model that a dialect's fence is. */
function describedAs(dialect: DialectName, fence: string): string | undefined {
  const { rows, table } = DIALECTS[dialect];
  const written = rows().find(({ fixed }) => fixed.name === fence)?.mnemonic;
  return written && table.describe(spell(written, {}))?.fence;
}

/** The inputs that stand for a fence: itself, the model's equal, or none if it orders nothing there. */
export function fenceInputs(reading: Reading, fence: string): string[] | undefined {
  const { shim, upstream } = reading;
  if (takes(shim, fence)) return [fence];
  const described = describedAs(reading.dialect, fence);
  if (described !== undefined && takes(shim, described)) return [described];
  // Each processor has its own name for the barrier that discards fetched instructions.
  if (fence === "isb" || fence === "isync") return ["isb", "isync"].filter((name) => takes(shim, name));
  const pairs = pairsOrderedBy(fence);
  if (pairs === undefined || pairs.length === 0) return pairs;
  const byName = isNative(reading) || !upstream ? weakestByName(shim, pairs) : undefined;
  const inputs = byName ?? (upstream && fencesFor(upstream, fence)?.map(({ name }) => name));
  return inputs?.every((name) => takes(shim, name)) ? [...new Set(inputs)] : undefined;
}

/** The inputs that stand for an access. Fences around it make up for an ordering that the model has no access for. */
export function accessInputs(
  reading: Reading,
  { kind, order }: MemoryInstruction,
  sameAddress: boolean,
): string[] | undefined {
  const { shim, dialect } = reading;
  const stem = STEMS[kind].find((name) => takes(shim, name));
  if (stem === undefined) return undefined;
  const { amoIsOneEvent, locksAtomics } = DIALECTS[dialect].conventions;
  // Such an instruction is one event, and the model's `cas` is a loop: only the strongest loop orders as much.
  const isOneEvent = kind === "cas" && amoIsOneEvent && isNative(reading);
  const input = SUFFIXES[isOneEvent ? "both" : order].map((suffix) => stem + suffix).find((name) => takes(shim, name));
  if (input !== undefined) return [sameAddress && takes(shim, input + SAME_SUFFIX) ? input + SAME_SUFFIX : input];
  if (locksAtomics && isNative(reading)) return [stem];
  const acquires = order.startsWith("acquire");
  const before = acquires ? [] : fenceInputs(reading, kind === "store" ? "fence.rw.w" : "fence.rw.rw");
  // The fence after a release keeps it before a later acquire.
  const after = fenceInputs(
    reading,
    kind === "load" ? "fence.r.rw" : acquires || order === "both" ? "fence.rw.rw" : "fence.w.r",
  );
  return before && after && [...before, stem, ...after];
}

/** Fences that do the work of each of these sequences. */
export function mergeFences(shim: Shim, sequences: readonly (readonly string[])[]): readonly string[] {
  if (sequences.every((sequence) => sequence.join() === sequences[0].join())) return sequences[0];
  const all = [...new Set(sequences.flat())];
  const full = fullFenceOf(shim.downstream);
  return full !== undefined && all.includes(full) ? [full] : all;
}
