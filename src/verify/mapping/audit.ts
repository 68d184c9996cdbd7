/** What is unsound in a mapping, what is stronger than needed, and what it costs beside a shim. */
import { existsAt, levelOf } from "../../model/operations.ts";
import { PLAIN_KINDS } from "../../most/kinds.ts";
import { costOf, getProfile } from "../../synth/costs.ts";
import { NoShimError } from "../../synth/no-shim.ts";
import type { ShimOptions } from "../../synth/options.ts";
import { longRunCost } from "../../synth/synthesise.ts";
import { InputError } from "../../text/errors.ts";
import { synthesise } from "../checked-shim.ts";
import { findFailingStream } from "../monitor/explore.ts";
import { type Steps, type Verification, verification } from "../verify.ts";
import { weakener } from "../weaken.ts";
import { asShim, type Mapping } from "./mapping.ts";

interface Excess {
  readonly input: string;
  readonly has: readonly string[];
  readonly needs: readonly string[];
}

export interface Audit extends Verification {
  readonly mapping: string;
  /** Upstream operations that the mapping does not list. */
  readonly omitted: readonly string[];
  /** For an unsound mapping, operations without which it is sound, if there are such. */
  readonly soundWithout?: readonly string[];
  /** Weaker sequences that the monitor passes, all together. Absent unless it passes the sound part as it is. */
  readonly strongerThanNeeded?: readonly Excess[];
  /** Per operation in the long run, over those that the mapping lists. Ours are absent where there is no shim. */
  readonly cost: {
    readonly profile: string;
    readonly mapping: number;
    readonly shim?: number;
    readonly fencesOnly?: number;
  };
}

function without(mapping: Mapping, inputs: readonly string[]): Mapping {
  const kept = Object.entries(mapping.operations).filter(([input]) => !inputs.includes(input));
  return { ...mapping, operations: Object.fromEntries(kept) };
}

function passesMonitor(mapping: Mapping): boolean {
  return !findFailingStream({ ...asShim(mapping), unknown: undefined }, mapping.upstream, mapping.downstream);
}

/** Takes the change that saves most, until the monitor passes no other. */
function excesses(mapping: Mapping, { costs, level }: ShimOptions): Excess[] {
  const weaken = weakener(mapping.downstream, level);
  const price = (emit: readonly string[]): number =>
    emit.reduce((sum, name) => sum + costOf(getProfile(costs), mapping.downstream, name), 0);
  let { operations } = mapping;
  for (;;) {
    const known = operations;
    const better = Object.entries(known)
      .flatMap(([input, emit]) => weaken(emit).map((weaker) => ({ input, weaker, saves: price(emit) - price(weaker) })))
      .filter(({ saves }) => saves > 0)
      .sort((a, b) => b.saves - a.saves)
      .map(({ input, weaker }) => ({ ...known, [input]: weaker }))
      .find((changed) => passesMonitor({ ...mapping, operations: changed }));
    if (!better) break;
    operations = better;
  }
  return Object.entries(mapping.operations)
    .filter(([input, has]) => has !== operations[input])
    .map(([input, has]) => ({ input, has, needs: operations[input] }));
}

function costsOf(mapping: Mapping, options: ShimOptions): Audit["cost"] {
  const { upstream, downstream } = mapping;
  const theirs = asShim(mapping);
  const ours = (fencesOnly: boolean | undefined): number | undefined => {
    try {
      const shim = synthesise(upstream, downstream, { ...options, fencesOnly });
      return longRunCost({ ...shim, inputs: theirs.inputs }, downstream, options.costs);
    } catch (error) {
      if (error instanceof NoShimError) return undefined;
      throw error;
    }
  };
  const [shim, fencesOnly] = [ours(options.fencesOnly), ours(true)];
  return {
    profile: getProfile(options.costs).name,
    mapping: longRunCost(theirs, downstream, options.costs),
    ...(shim !== undefined && { shim }),
    ...(fencesOnly !== undefined && { fencesOnly }),
  };
}

/** Its cost would otherwise be set beside a shim for a lesser processor. */
function requireLevel({ name, downstream, operations }: Mapping, asked: string | undefined): void {
  const level = levelOf(downstream, asked);
  const used = Object.values(operations).flat();
  const beyond = downstream.accesses.find(
    (access) => used.includes(access.name) && !existsAt(downstream, level, access),
  );
  if (beyond) throw new InputError(`${name} uses ${beyond.name}, which needs the level ${beyond.level}, not ${level}`);
}

/** `options` are those of the shim that its cost is set beside. */
export function* audit(
  mapping: Mapping,
  options: ShimOptions,
  bound: Parameters<typeof verification>[3],
): Steps<Audit> {
  const { upstream, downstream } = mapping;
  requireLevel(mapping, options.level);
  const isFence = (input: string): boolean => upstream.fences.some(({ name }) => name === input);
  const whole = yield* verification(asShim(mapping), upstream, downstream, bound);
  const dropped: string[] = [];
  let part = whole;
  while (!part.sound) {
    const suspects = part.counterexamples.map(({ inputs }) => inputs.filter((input) => !PLAIN_KINDS.has(input)));
    if (suspects.length === 0 || suspects.some(({ length }) => length === 0)) break;
    dropped.push(suspects[0].find((input) => !isFence(input)) ?? suspects[0][0]);
    part = yield* verification(asShim(without(mapping, dropped)), upstream, downstream, bound);
  }
  const listed = [...upstream.accesses, ...upstream.fences].filter(({ only }) => only !== "downstream");
  return {
    mapping: mapping.name,
    ...whole,
    omitted: listed.map(({ name }) => name).filter((name) => !Object.hasOwn(mapping.operations, name)),
    ...(part.sound && dropped.length > 0 && { soundWithout: dropped }),
    ...(!part.failingStream && { strongerThanNeeded: excesses(without(mapping, dropped), options) }),
    cost: costsOf(mapping, options),
  };
}
