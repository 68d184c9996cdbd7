/** What is stronger than needed in a mapping, and what the mapping costs beside a shim. */
import { spellableAccesses } from "../../isa/loops.ts";
import { existsAt, levelOf } from "../../model/levels.ts";
import type { Model } from "../../model/model.ts";
import { plainInputs } from "../../model/operations.ts";
import { prove } from "../../prove/prove.ts";
import { costOf, getProfile } from "../../synth/costs.ts";
import { NoShimError } from "../../synth/no-shim.ts";
import type { ShimOptions } from "../../synth/options.ts";
import { SHIM_FORMAT, type Shim, type ShimOutput } from "../../synth/shim.ts";
import { longRunCost } from "../../synth/synthesise.ts";
import type { CasPath, Transducer } from "../../synth/transducer.ts";
import { InputError } from "../../text/errors.ts";
import { synthesise } from "../checked-shim.ts";
import { findFailingStream } from "../monitor/explore.ts";
import { weakener } from "../weaken.ts";
import { asTransducer, type Choice, type Mapping } from "./choices.ts";

export interface Excess {
  readonly input: string;
  readonly when?: CasPath;
  readonly has: readonly string[];
  readonly needs: readonly string[];
}

/** Per operation in the long run, over those that the mapping lists. Ours are absent where there is no shim. */
export interface Costs {
  readonly profile: string;
  /** With the cheapest choice for each operation. */
  readonly mapping: number;
  readonly shim?: number;
  readonly fencesOnly?: number;
}

/**
 * The level to set a mapping beside a shim at: the one asked for, if that has all that the mapping uses, or else the
 * default with the extensions that it uses.
 */
export function levelFor({ name, downstream, choices }: Mapping, asked: string | undefined): string | undefined {
  const emitted = Object.values(choices).flatMap((own) => own.flatMap(({ emit }) => emit));
  const accesses = spellableAccesses(downstream).filter((access) => emitted.includes(access.name));
  const extensions = downstream.extensions.filter((extension) => accesses.some(({ level }) => level === extension));
  const level = levelOf(downstream, asked ?? (extensions.join("+") || undefined));
  const access = accesses.find((own) => !existsAt(downstream, level, own));
  if (access) throw new InputError(`${name} uses ${access.name}, which needs the level ${access.level}, not ${level}`);
  const fence = downstream.fences.find((own) => emitted.includes(own.name) && !existsAt(downstream, level, own));
  if (fence) throw new InputError(`${name} uses ${fence.name}, which the level ${level} lacks`);
  return level;
}

function pricer({ downstream }: Mapping, { costs }: ShimOptions): (emit: readonly string[]) => number {
  return (emit) => emit.reduce((sum, name) => sum + costOf(getProfile(costs), downstream, name), 0);
}

/** Paths of a compare-and-swap that start alike are one piece of code up to its access, so a change there is to both. */
function replaced({ fences }: Model, all: readonly Choice[], choice: Choice, emit: readonly string[]): Choice[] {
  const names = fences.map(({ name }) => name);
  const start = (own: readonly string[]): readonly string[] =>
    own.slice(0, own.findIndex((name) => !names.includes(name)) + 1);
  const [old, changed] = [start(choice.emit), start(emit)];
  return all.map((other) => {
    if (other === choice) return { ...choice, emit };
    const isTwin = choice.when && other.when && other.when !== choice.when && `${start(other.emit)}` === `${old}`;
    return isTwin && `${old}` !== `${changed}`
      ? { ...other, emit: [...changed, ...other.emit.slice(old.length)] }
      : other;
  });
}

/**
 * Takes the change that saves most, until `check` passes no other. Both checks follow every choice at every step, so
 * the changes hold together and for every mix.
 */
export function weakened(mapping: Mapping, options: ShimOptions, check: "monitor" | "proof"): Mapping {
  const { upstream, downstream } = mapping;
  const [weaken, price] = [weakener(downstream, options.level), pricer(mapping, options)];
  const passes = (transducer: Transducer): boolean =>
    check === "proof"
      ? prove(transducer, upstream, downstream).kind === "proved"
      : !findFailingStream(transducer, upstream, downstream);
  // A change that fails now would fail beside weaker sequences too.
  const tried = new Set<string>();
  let { choices } = mapping;
  for (;;) {
    const known = choices;
    const better = Object.entries(known)
      .flatMap(([input, own]) =>
        own.flatMap((choice, at) =>
          weaken(choice.emit).map((emit) => ({
            key: JSON.stringify([input, at, emit]),
            changed: { ...known, [input]: replaced(downstream, own, choice, emit) },
            saves: price(choice.emit) - price(emit),
          })),
        ),
      )
      .filter(({ saves }) => saves > 0)
      .sort((a, b) => b.saves - a.saves)
      .find(({ key, changed }) => !tried.has(key) && tried.add(key) && passes(asTransducer({ choices: changed })));
    if (!better) break;
    choices = better.changed;
  }
  return { ...mapping, choices };
}

export function excesses(mapping: Mapping, { choices }: Mapping): Excess[] {
  return Object.entries(mapping.choices).flatMap(([input, own]) =>
    own
      .map(({ emit, when }, at) => ({ input, ...(when && { when }), has: emit, needs: choices[input][at].emit }))
      .filter(({ has, needs }) => has !== needs),
  );
}

/** The mapping at its best. A cost profile's mix has no share for plain-only accesses, or for a failing path. */
function cheapestShim(mapping: Mapping, options: ShimOptions): Shim {
  const { upstream, downstream, choices } = mapping;
  const price = pricer(mapping, options);
  const inputs = Object.keys(choices).filter((input) => !plainInputs(upstream).some(({ name }) => name === input));
  const cheapest = inputs.map((input) => {
    const usual = choices[input].filter(({ when }) => when !== "fails").map(({ emit }) => emit);
    return usual.toSorted((a, b) => price(a) - price(b))[0];
  });
  const named = (names: readonly string[], { fences }: Model): ShimOutput[] =>
    [...new Set(names)].map((name) => ({ name, type: fences.some((own) => own.name === name) ? "fence" : "access" }));
  return {
    ...asTransducer(mapping),
    format: SHIM_FORMAT,
    upstream: upstream.name,
    downstream: downstream.name,
    assumptions: [],
    inputs: named(inputs, upstream),
    outputs: named(cheapest.flat(), downstream),
    unknown: 0,
    states: [
      { pending: [], on: Object.fromEntries(inputs.map((input, at) => [input, { emit: cheapest[at], next: 0 }])) },
    ],
  };
}

export function costsOf(mapping: Mapping, options: ShimOptions): Costs {
  const { upstream, downstream } = mapping;
  const theirs = cheapestShim(mapping, options);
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
