/** Comes to a verdict from the monitor, a proof and the bounded search. README.md has the rules. */
import { getModel } from "../model/catalogue.ts";
import type { Model } from "../model/model.ts";
import { prove } from "../prove/prove.ts";
import type { Shim } from "../synth/shim.ts";
import { movesOf, type Transducer } from "../synth/transducer.ts";
import { InputError } from "../text/errors.ts";
import { counterexampleOf } from "./cycles/counterexample.ts";
import { type Batched, complete, NO_COUNTS, SIZE, search, THREADS } from "./cycles/search.ts";
import { withEveryChoice } from "./cycles/translation.ts";
import { Trial } from "./cycles/trial.ts";
import type { Shard } from "./cycles/work.ts";
import { findFailingStream } from "./monitor/explore.ts";
import { partnersWithin, runFailingStream, runPaths } from "./suspects.ts";
import type { Verdict, Verification } from "./verdict.ts";

interface Bound {
  /** The most threads in a cycle. */
  readonly threads?: number | undefined;
  /** How much a thread may hold besides two plain accesses. */
  readonly size?: number | undefined;
  /** Try no proof. */
  readonly bounded?: boolean | undefined;
}

export interface VerifyOptions extends Bound {
  readonly shard?: Shard | undefined;
  /** Whether a proof makes the search needless. By default it does, unless a bound is given. */
  readonly proofSuffices?: boolean | undefined;
}

function within(name: string, value: number | undefined, range: typeof THREADS | typeof SIZE): number {
  if (value === undefined) return range.default;
  if (Number.isInteger(value) && value >= range.least && value <= range.most) return value;
  throw new InputError(`${name} must be a whole number from ${range.least} to ${range.most}`);
}

const judged = (verdict: Verdict): Pick<Verification, "verdict" | "sound"> => ({
  verdict,
  sound: verdict === "proved" || verdict === "bounded",
});

/** A test never writes one value twice, so it cannot tell a compare-and-swap from an exclusive pair. */
function assumptionsOfSearch(transducer: Transducer): Pick<Verification, "assumptions"> {
  const stores = Object.keys(transducer.states[transducer.start].on).filter((input) => input.startsWith("st.excl"));
  const emitted = stores.flatMap((input) => movesOf(transducer, transducer.start, input).flatMap(({ emit }) => emit));
  if (stores.length > 0 && transducer.unknown !== undefined)
    return { assumptions: ["The translator keeps each exclusive pair atomic."] };
  if (!emitted.some((name) => name.split(".")[0] === "cas")) return {};
  return { assumptions: ["No value is changed and restored between the halves of an exclusive pair."] };
}

export function* verification(
  transducer: Transducer,
  upstream: Model,
  downstream: Model,
  options: VerifyOptions = {},
): Batched<Verification> {
  const [threads, size] = [within("threads", options.threads, THREADS), within("size", options.size, SIZE)];
  const { shard = { index: 1, count: 1 } } = options;
  const { proofSuffices = (options.threads ?? options.size ?? options.shard) === undefined } = options;
  const failingStream = findFailingStream(transducer, upstream, downstream);
  const unsound: Verification = {
    upstream: upstream.name,
    downstream: downstream.name,
    ...judged("unsound"),
    ...(failingStream && { failingStream }),
    bound: { threads, size, ...(shard.count > 1 && { shard: `${shard.index}/${shard.count}` }) },
    derived: [],
    untested: [],
    counts: NO_COUNTS,
    counterexamples: [],
  };
  const isMalformed = failingStream && failingStream.first === undefined;
  if (isMalformed) return unsound;

  const proof = options.bounded ? undefined : prove(transducer, upstream, downstream);
  const proved = proof?.kind === "proved" ? { ...judged("proved"), assumptions: proof.assumptions } : undefined;
  if (proved && proofSuffices && !failingStream) return { ...unsound, ...proved };

  const trial = new Trial(transducer, upstream, downstream);
  const stream = failingStream && runFailingStream(trial, failingStream);
  const harmless = stream && { failingStreamIsHarmless: !stream.doubt };
  if (proved && proofSuffices && !stream?.doubt) return { ...unsound, ...proved, ...harmless };

  const paths = proof?.kind === "failed" ? runPaths(trial, proof.paths) : undefined;
  const expectsLoss = Boolean(stream?.losesOrdering || paths?.losesOrdering);
  const partners = expectsLoss ? partnersWithin(trial).flatMap((body) => withEveryChoice(transducer, body)) : [];
  const steered = [...partners, ...(stream?.bodies ?? []), ...(paths?.bodies ?? [])];
  const found = yield* search(trial, { threads, size: options.size, shard, steered, expectsLoss });
  const { counts, losses } = found;
  const judges = [trial.upstream, trial.downstream];
  const searched = {
    ...unsound,
    ...(proof && proof.kind !== "proved" && { whyNotProved: proof.reason }),
    bound: { ...unsound.bound, size: found.size },
    derived: [...new Set(judges.filter(({ byTables }) => byTables).map(({ model }) => model.name))],
    untested: trial.untested(),
    counts,
  };
  if (losses.length > 0)
    return { ...searched, ...harmless, counterexamples: losses.map((loss) => counterexampleOf(trial, loss)) };

  const gaps = [
    searched.untested.length > 0 && `no litmus test can make ${searched.untested.join(", ")}`,
    counts.refused > 0 && `${counts.refused} of the tests cannot be written for the processor`,
    !trial.upstream.partners.areFull && `nothing in ${upstream.name} orders every pair, so the search may miss some`,
    paths?.losesOrdering && `the proof fails on a thread, and ${paths.doubt}`,
    // A mapping may be right for a reason that tables cannot state. Short of a proof, a shim's claim rests on them.
    failingStream && transducer.unknown !== undefined && "the shim does not follow from the tables",
  ];
  const doubts = [stream?.doubt && `the monitor fails on a stream, and ${stream.doubt}`, ...(proved ? [] : gaps)];
  const whyUndecided = doubts.filter((doubt): doubt is string => Boolean(doubt));
  if (whyUndecided.length > 0) return { ...searched, ...judged("undecided"), ...harmless, whyUndecided };
  return { ...searched, ...(proved ?? { ...judged("bounded"), ...assumptionsOfSearch(transducer) }), ...harmless };
}

/**
 * Proves a shim sound or, failing that, searches for a counterexample. A bound asks for the search as well as the proof.
 * Pass the shim's models where they are not in the catalogue.
 */
export function verifyShim(
  shim: Shim,
  options: Bound & { readonly upstream?: Model | undefined; readonly downstream?: Model | undefined } = {},
): Verification {
  const { upstream = shim.upstream, downstream = shim.downstream, threads, size, bounded } = options;
  return complete(verification(shim, getModel(upstream), getModel(downstream), { threads, size, bounded }));
}

/** For a table of many pairs: a proof where there is one, and otherwise a search of small threads. */
export function quickVerdict(shim: Shim, upstream: Model, downstream: Model): Pick<Verification, "verdict" | "bound"> {
  const { verdict, bound } = complete(verification(shim, upstream, downstream, { size: 1, proofSuffices: true }));
  return { verdict, bound };
}
