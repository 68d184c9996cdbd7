/** Both levels of verification: the monitor, then critical cycles under the axiomatic models. */
import { getModel, lookUpModel } from "../model/catalogue.ts";
import { FLUSH, type Model } from "../model/model.ts";
import type { Shim } from "../synth/shim.ts";
import { InputError } from "../text/errors.ts";
import { type Body, lengthOf } from "./cycles/body.ts";
import { type BodyClass, hardest, mergeClasses, portsOf } from "./cycles/classes.ts";
import { type Counterexample, counterexampleOf, type Loss } from "./cycles/counterexample.ts";
import { planCycle } from "./cycles/plan.ts";
import { bodiesOfStream } from "./cycles/steer.ts";
import { Trial } from "./cycles/trial.ts";
import { type FailingStream, findFailingStream } from "./monitor/explore.ts";
import { type Done, isCommon, type Job, type Shard, smallestOfEachShape, type Task, Work } from "./work.ts";

export const THREADS = { least: 2, default: 4, most: 12 } as const;
export const SIZE = { least: 0, default: 3, most: 6 } as const;
const BODIES_IN_A_TASK = 200;
const CYCLES_IN_A_TASK = 300;
const MOST_STRIPES = 256;

interface Bound {
  /** The most threads in a cycle. */
  readonly threads?: number | undefined;
  /** How much a thread may hold besides two plain accesses. */
  readonly size?: number | undefined;
}

export interface Verification {
  readonly upstream: string;
  readonly downstream: string;
  readonly sound: boolean;
  /** A shortest stream that the monitor rejects. */
  readonly failingStream?: FailingStream;
  readonly bound: { readonly threads: number; readonly size: number; readonly shard?: string };
  /** Models that were judged by their tables, as they have no written definition. */
  readonly derived: readonly string[];
  /** Inputs that only the monitor covers, as no litmus test can make them. */
  readonly untested: readonly string[];
  readonly counts: Readonly<
    Record<"bodies" | "classes" | "unsharedClasses" | "cycles" | "forbidden" | "tests" | "refused", number>
  >;
  /** The smallest of each shape, and the smallest of all first. */
  readonly counterexamples: readonly Counterexample[];
}

/** Tasks that may run in any order, on any thread that has made a `Work` of the job. */
export interface Batch {
  readonly label: string;
  readonly job: Job;
  readonly work: Work;
  readonly tasks: readonly Task[];
}

/** Yields batches, and takes their results in the order of their tasks. */
export type Steps<Result> = Generator<Batch, Result, readonly Done[]>;

function within(name: string, value: number | undefined, range: typeof THREADS | typeof SIZE): number {
  if (value === undefined) return range.default;
  if (Number.isInteger(value) && value >= range.least && value <= range.most) return value;
  throw new InputError(`${name} must be a whole number from ${range.least} to ${range.most}`);
}

/** Puts a shorter body in each place for as long as the cycle still fails. */
function shrink(trial: Trial, classes: readonly BodyClass[], loss: Loss): Loss {
  let smallest = loss;
  for (const [at, { body: long, relay }] of loss.stages.entries()) {
    for (const { body } of classes) {
      if (portsOf(body) !== portsOf(long) || lengthOf(body) >= lengthOf(long)) continue;
      const stages = smallest.stages.with(at, { body, relay });
      const plan = planCycle(stages);
      if (trial.verdict(plan) !== "lost") continue;
      smallest = { ...loss, stages, plan };
      break;
    }
  }
  return smallest;
}

/** Those of the common bodies come first, so that all shards agree on them. */
function representatives(classes: readonly BodyClass[], threads: number): Body[] {
  if (threads === THREADS.least) return classes.map(({ body }) => body);
  const common = hardest(classes.filter(({ body }) => isCommon(body)));
  return [...new Set([...common, ...hardest(classes)])].map(({ body }) => body);
}

export function* verification(
  shim: Shim,
  upstream: Model,
  downstream: Model,
  { shard = { index: 1, count: 1 }, ...bound }: Bound & { readonly shard?: Shard | undefined },
): Steps<Verification> {
  const [threads, size] = [within("threads", bound.threads, THREADS), within("size", bound.size, SIZE)];
  const isMapping = !shim.inputs.some(({ name }) => name === FLUSH);
  const failingStream = findFailingStream(isMapping ? { ...shim, unknown: undefined } : shim, upstream, downstream);
  const isMalformed = failingStream && failingStream.first === undefined;
  const counts = { bodies: 0, classes: 0, unsharedClasses: 0, cycles: 0, forbidden: 0, tests: 0, refused: 0 };
  const report = {
    upstream: upstream.name,
    downstream: downstream.name,
    sound: false,
    ...(failingStream && { failingStream }),
    bound: { threads, size, ...(shard.count > 1 && { shard: `${shard.index}/${shard.count}` }) },
    derived: [],
    untested: [],
    counts,
    counterexamples: [],
  };
  if (isMalformed) return report;

  const inputs = failingStream?.steps.map(({ input }) => input as string);
  const steered = inputs
    ? bodiesOfStream(new Trial(shim, upstream, downstream).alphabet, inputs, failingStream?.first ?? 0)
    : [];
  const portable = (model: Model): Model | string => (lookUpModel(model.name) === model ? model.name : model);
  const job = { shim, upstream: portable(upstream), downstream: portable(downstream), size, shard, steered };
  const work = new Work(job);
  const { trial, bodies } = work;
  const losses: Loss[] = [];
  function* perform(label: string, tasks: readonly Task[]): Steps<readonly Done[]> {
    const results = yield { label, job, work, tasks };
    for (const done of results) {
      for (const key of ["cycles", "forbidden", "tests", "refused"] as const) counts[key] += done[key];
      losses.push(...done.losses);
    }
    return results;
  }

  const tasks: Task[] = [{ kind: "one variable" }];
  for (let from = 0; from < bodies.length; from += BODIES_IN_A_TASK) {
    tasks.push({ kind: "classify", from, to: Math.min(from + BODIES_IN_A_TASK, bodies.length) });
  }
  const classes = mergeClasses((yield* perform("classing threads", tasks)).flatMap((done) => done.classes));
  counts.bodies = bodies.length;
  counts.classes = classes.length;
  counts.unsharedClasses = shard.count > 1 ? hardest(classes).filter(({ body }) => !isCommon(body)).length : 0;

  // Once there is a counterexample, cycles past the default bound would only be larger ones.
  for (let count = 2; count <= (losses.length > 0 ? Math.min(threads, THREADS.default) : threads); count++) {
    const chosen = representatives(classes, count);
    const stripes = Math.min(MOST_STRIPES, Math.ceil((chosen.length ** count + 1) / count / CYCLES_IN_A_TASK));
    const striped = Array.from(
      { length: stripes },
      (_, stripe): Task => ({ kind: "cycles", bodies: chosen, threads: count, stripe, stripes }),
    );
    yield* perform(`cycles of ${count} threads`, striped);
  }

  const smallest = smallestOfEachShape(smallestOfEachShape(losses).map((loss) => shrink(trial, classes, loss)));
  return {
    ...report,
    // A mapping may be right for a reason that tables cannot state. A shim's claim rests on them.
    sound: losses.length === 0 && (isMapping || !failingStream),
    derived: [
      ...new Set([trial.upstream, trial.downstream].flatMap((judge) => (judge.isDerived ? judge.meaning.name : []))),
    ],
    untested: trial.untested(),
    counterexamples: smallest.map((loss) => counterexampleOf(trial, downstream, loss)),
  };
}

/** Takes every step on this thread. */
export function complete<Result>(steps: Steps<Result>): Result {
  let step = steps.next([]);
  while (!step.done) {
    const { work, tasks } = step.value;
    step = steps.next(tasks.map((task) => work.run(task)));
  }
  return step.value;
}

/** Holds a shim to the monitor and to the axiomatic models. Pass its models where they are not in the catalogue. */
export function verifyShim(
  shim: Shim,
  options: Bound & { readonly upstream?: Model | undefined; readonly downstream?: Model | undefined } = {},
): Verification {
  const { upstream = shim.upstream, downstream = shim.downstream, threads, size } = options;
  return complete(verification(shim, getModel(upstream), getModel(downstream), { threads, size }));
}
