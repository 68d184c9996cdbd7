/** Between the instructions of litmus tests and the names that model files give to operations. */
import { NATIVE_MODELS } from "../check/models/index.ts";
import type { MemoryInstruction, Ordering } from "../litmus/instruction.ts";
import type { DialectName } from "../litmus/test.ts";
import type { Shim } from "../synth/shim.ts";

const [RR, RW, WR, WW] = [1, 2, 4, 8];
const ALL = RR | RW | WR | WW;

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
  both: [".acqrel"],
};

const ORDERINGS: ReadonlyMap<string, Ordering> = new Map([
  ["", "plain"],
  [".acqpc", "acquire-pc"],
  [".acq", "acquire"],
  [".relpc", "release"],
  [".rel", "release"],
  [".acqrel", "both"],
]);

export const ACCESS_NAME = /^(?:ld|st|rmw|cas)(?:\.excl|\.llsc)?(\..*)?$/;

/** The ordering that a downstream access carries, unless its suffix is the model's own. */
export function orderingOf(name: string): Ordering | undefined {
  return ORDERINGS.get(ACCESS_NAME.exec(name)?.[1] ?? "");
}

const SIDES: Readonly<Record<string, readonly [earlier: number, later: number]>> = {
  r: [RR | RW, RR | WR],
  w: [WR | WW, RW | WW],
  rw: [ALL, ALL],
};

const FENCE_PAIRS: ReadonlyMap<string, number> = new Map([
  ["mfence", ALL],
  ["lfence", RR | RW],
  ["sfence", WW],
  ["sync", ALL],
  ["lwsync", ALL - WR],
  ["eieio", WW],
  ["fence.tso", ALL - WR],
  ["membar.ll", RR],
  ["membar.ls", RW],
  ["membar.sl", WR],
  ["membar.ss", WW],
]);

/** The pairs of an earlier and a later access that a fence of this name orders on its own. */
function pairsOf(fence: string): number {
  const riscv = /^fence\.(rw|r|w)\.(rw|r|w)$/.exec(fence);
  if (riscv) return SIDES[riscv[1]][0] & SIDES[riscv[2]][1];
  if (!/^d[ms]b\b/.test(fence)) return FENCE_PAIRS.get(fence) ?? 0;
  return fence.endsWith("ld") ? RR | RW : !fence.endsWith("st") ? ALL : fence.startsWith("dsb") ? WR | WW : WW;
}

const countPairs = (pairs: number): number => [RR, RW, WR, WW].filter((pair) => pairs & pair).length;

function weakestFence({ inputs }: Shim, pairs: number): string[] | undefined {
  const fences = inputs.filter(({ type }) => type === "fence").map(({ name }) => name);
  // A model without fences has none to ask for.
  if (fences.length === 0) return [];
  const enough = fences.filter((name) => (pairsOf(name) & pairs) === pairs);
  const [weakest] = enough.sort((a, b) => countPairs(pairsOf(a)) - countPairs(pairsOf(b)));
  return weakest === undefined ? undefined : [weakest];
}

const takes = (shim: Shim, input: string): boolean => Object.hasOwn(shim.states[0].on, input);

/** The inputs that stand for a fence: itself, the model's equal, or none if it orders nothing there. */
export function fenceInputs(shim: Shim, dialect: DialectName, fence: string): string[] | undefined {
  if (takes(shim, fence)) return [fence];
  if (fence === "isb" || fence === "isync") return ["isb", "isync"].filter((name) => takes(shim, name));
  if (fence === "fence.i") return [];
  const pairs = dialect === "ARM" ? pairsOf(fence.replace("dsb", "dmb")) : pairsOf(fence);
  return pairs === 0 ? undefined : weakestFence(shim, pairs);
}

/** The inputs that stand for an access. Fences around it make up for an ordering that the model has no access for. */
export function accessInputs(
  shim: Shim,
  dialect: DialectName,
  { kind, order }: MemoryInstruction,
  sameAddress: boolean,
): string[] | undefined {
  const stem = STEMS[kind].find((name) => takes(shim, name));
  if (stem === undefined) return undefined;
  // RISC-V's annotated plain store is RCpc, as its load is.
  if (dialect === "RISCV" && kind === "store" && order === "release" && takes(shim, "st.relpc")) return ["st.relpc"];
  const suffix = SUFFIXES[order].find((ending) => takes(shim, stem + ending));
  if (suffix !== undefined)
    return [sameAddress && takes(shim, `${stem}${suffix}.same`) ? `${stem}${suffix}.same` : stem + suffix];
  // The table of x86 itself says what `lock` orders.
  if (dialect.startsWith("X86") && shim.upstream === NATIVE_MODELS[dialect].name) return [stem];
  const before = order === "release" || order === "both" ? weakestFence(shim, kind === "store" ? RW | WW : ALL) : [];
  const after = weakestFence(shim, kind === "load" && order.startsWith("acquire") ? RR | RW : ALL);
  return before && after && [...before, stem, ...after];
}

/** Each catalogue processor's fence that does all that its others do. */
const FULL_FENCES: ReadonlyMap<string, string> = new Map([
  ["x86", "mfence"],
  ["aarch64", "dmb.ish"],
  ["riscv", "fence.rw.rw"],
  ["riscv-ztso", "fence.rw.rw"],
  ["power", "sync"],
  ["armv7", "dmb"],
]);

/** Fences that do the work of each of these sequences. */
export function mergeFences(shim: Shim, sequences: readonly (readonly string[])[]): readonly string[] {
  if (sequences.every((sequence) => sequence.join() === sequences[0].join())) return sequences[0];
  const all = [...new Set(sequences.flat())];
  const full = FULL_FENCES.get(shim.downstream);
  return full !== undefined && all.includes(full) ? [full] : all;
}
