/** A mapping's verdict, with what is to blame if it is unsound, and advice on what is left. */
import { PLAIN_KINDS } from "../../most/kinds.ts";
import type { ShimOptions } from "../../synth/options.ts";
import type { Batched } from "../cycles/search.ts";
import type { Verdict, Verification } from "../verdict.ts";
import { type VerifyOptions, verification } from "../verify.ts";
import { type Costs, costsOf, type Excess, excesses, levelFor, weakened } from "./advice.ts";
import { asTransducer, type Choice, link, type Mapping, sameChoice } from "./choices.ts";

/** A choice that the smallest counterexample needs. */
export interface Clashing extends Choice {
  readonly input: string;
  /** The linked mappings that have it. */
  readonly mappings: readonly string[];
  /** Whether the rest is sound once this choice is taken away. */
  readonly soundWithout: boolean;
}

export interface Audit extends Verification {
  readonly mapping: string;
  /** Where several mappings are linked, the verdict on each alone. */
  readonly linked?: readonly { readonly mapping: string; readonly verdict: Verdict }[];
  /** In program order, the choices in one thread of the smallest counterexample that another would mend. */
  readonly clash?: readonly Clashing[];
  /** Upstream operations that the mapping does not list. */
  readonly omitted: readonly string[];
  /** For an unsound mapping, operations without which it is sound, if there are such. */
  readonly soundWithout?: readonly string[];
  /** Weaker sequences that are sound all together. Absent unless the monitor or a proof passes the sound part. */
  readonly strongerThanNeeded?: readonly Excess[];
  readonly cost: Costs;
}

type Verify = (mapping: Mapping) => Batched<Verification>;

function without(mapping: Mapping, inputs: readonly string[]): Mapping {
  const kept = Object.entries(mapping.choices).filter(([input]) => !inputs.includes(input));
  return { ...mapping, choices: Object.fromEntries(kept) };
}

/** A store-exclusive is of no use once every exclusive load has gone. */
function withOrphans({ choices }: Mapping, dropped: readonly string[]): string[] {
  const rest = Object.keys(choices).filter((input) => !dropped.includes(input));
  const isPaired = rest.some((input) => input.startsWith("ld.excl"));
  return [...dropped, ...rest.filter((input) => !isPaired && input.startsWith("st.excl"))];
}

/**
 * Drops an operation at a time, until no counterexample is left or plain accesses alone fail. The monitor's stream
 * comes first, as a counterexample also has the threads that only observe the fault.
 */
function* soundPart(
  mapping: Mapping,
  whole: Verification,
  verify: Verify,
): Batched<{ dropped: string[]; part: Verification }> {
  const isFence = (input: string): boolean => mapping.upstream.fences.some(({ name }) => name === input);
  let [dropped, part] = [[] as string[], whole];
  while (part.verdict === "unsound") {
    const suspects = part.counterexamples.map(({ inputs }) => inputs.filter((input) => !PLAIN_KINDS.has(input)));
    if (suspects.length === 0 || suspects.some(({ length }) => length === 0)) break;
    const rejected = (part.failingStreamIsHarmless ? [] : (part.failingStream?.steps ?? [])).map(({ input }) => input);
    const droppable = rejected.filter((input): input is string => input !== undefined && !PLAIN_KINDS.has(input));
    const candidates = droppable.length > 0 ? droppable : suspects[0];
    dropped = withOrphans(mapping, [...dropped, candidates.find((input) => !isFence(input)) ?? candidates[0]]);
    part = yield* verify(without(mapping, dropped));
  }
  return { dropped, part };
}

function* clashIn(parts: readonly Mapping[], { counterexamples }: Verification, verify: Verify): Batched<Clashing[]> {
  const mapping = link(parts);
  const needed = counterexamples[0]?.choices ?? [];
  const clash: Clashing[] = [];
  for (const { thread, input, ...choice } of needed) {
    if (thread !== needed[0].thread) continue;
    const others = mapping.choices[input].filter((own) => !sameChoice(own, choice));
    const isReplaceable = others.some(({ when }) => !when || when === choice.when);
    const rest = { ...mapping, choices: { ...mapping.choices, [input]: others } };
    clash.push({
      input,
      ...choice,
      mappings: parts
        .filter(({ choices }) => choices[input]?.some((own) => sameChoice(own, choice)))
        .map(({ name }) => name),
      soundWithout: isReplaceable && (yield* verify(rest)).sound,
    });
  }
  return clash;
}

/** The monitor is quick, but goes by tables, which a cat file may contradict. So what it advises is verified too. */
function* adviceOn(
  mapping: Mapping,
  { verdict, failingStream }: Verification,
  options: ShimOptions,
  verify: Verify,
): Batched<Excess[] | undefined> {
  if (!failingStream) {
    const weaker = weakened(mapping, options, "monitor");
    const advice = excesses(mapping, weaker);
    if (advice.length === 0 || (yield* verify(weaker)).sound) return advice;
  }
  return verdict === "proved" ? excesses(mapping, weakened(mapping, options, "proof")) : undefined;
}

/** `parts` are linked together. `shimOptions` are those of the shim that the cost is set beside. */
export function* audit(parts: readonly Mapping[], shimOptions: ShimOptions, options: VerifyOptions): Batched<Audit> {
  const mapping = link(parts);
  const { upstream, downstream } = mapping;
  const beside = { ...shimOptions, level: levelFor(mapping, shimOptions.level) };
  const verify: Verify = (own) =>
    verification(asTransducer(own), upstream, downstream, { ...options, proofSuffices: true });
  const whole = yield* verification(asTransducer(mapping), upstream, downstream, options);

  const linked: { mapping: string; verdict: Verdict }[] = [];
  for (const own of parts.length > 1 ? parts : [])
    linked.push({ mapping: own.name, verdict: (yield* verify(own)).verdict });
  const clash = yield* clashIn(parts, whole, verify);
  const { dropped, part } = yield* soundPart(mapping, whole, verify);
  const advice = part.sound ? yield* adviceOn(without(mapping, dropped), part, beside, verify) : undefined;
  const listed = [...upstream.accesses, ...upstream.fences].filter(({ only }) => only !== "downstream");
  return {
    mapping: mapping.name,
    ...whole,
    ...(linked.length > 0 && { linked }),
    ...(clash.length > 0 && { clash }),
    omitted: listed.map(({ name }) => name).filter((name) => !Object.hasOwn(mapping.choices, name)),
    ...(part.sound && dropped.length > 0 && { soundWithout: dropped }),
    ...(advice && { strongerThanNeeded: advice }),
    cost: costsOf(mapping, beside),
  };
}
