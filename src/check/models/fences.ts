import type { Program } from "../execution.ts";
import type { Relation } from "../relation.ts";

const ALL = "RR RW WR WW";
const RISCV_SETS = ["r", "w", "rw"];

function riscvFence(before: string, after: string): [string, string] {
  const pairs = [...before].flatMap((first) => [...after].map((second) => first + second));
  return [`fence.${before}.${after}`, pairs.join(" ").toUpperCase()];
}

/** The pairs of an earlier and a later access that each fence of each dialect orders. */
const PAIRS: ReadonlyMap<string, string> = new Map([
  ["mfence", ALL],
  ["lfence", "RR RW"],
  ["sfence", "WW"],
  ["sync", ALL],
  ["lwsync", "RR RW WW"],
  ["eieio", "WW"],
  ["fence.tso", "RR RW WW"],
  ...RISCV_SETS.flatMap((before) => RISCV_SETS.map((after) => riscvFence(before, after))),
  ...["dmb", "dsb"].flatMap((barrier) => [
    ...["", ".sy", ".ish", ".osh"].map((option) => [barrier + option, ALL] as const),
    ...[".ld", ".ishld", ".oshld"].map((option) => [barrier + option, "RR RW"] as const),
    ...[".st", ".ishst", ".oshst"].map((option) => [barrier + option, "WW"] as const),
  ]),
]);

/** Fences that order nothing without a dependency, or that reach no other core. */
const ORDERS_NOTHING = /^(isb|isync|fence\.i|d[ms]b\.nsh.*)$/;

/** As in `["RR", "WW"]`, for a fence of any dialect. */
export function pairsOrderedBy(name: string): string[] | undefined {
  return ORDERS_NOTHING.test(name) ? [] : PAIRS.get(name)?.split(" ");
}

/** Those of `pairs` whose kinds are listed, as in `RR WW`. */
export function ofKinds({ R, W }: Program, pairs: Relation, kinds: string): Relation {
  if (kinds === ALL) return pairs;
  const [first, ...rest] = kinds
    .split(" ")
    .map((kind) => pairs.from(kind[0] === "R" ? R : W).to(kind[1] === "R" ? R : W));
  return first.or(...rest);
}

/** The pairs that are ordered by fences, of those whose names pass the test. */
export function fenceOrder(program: Program, counts: (name: string) => boolean = () => true): Relation {
  return program.fenced((name, pairs) => {
    const kinds = PAIRS.get(name);
    return kinds && counts(name) ? ofKinds(program, pairs, kinds) : undefined;
  });
}
