/** The bounded search: classes every body, then runs the cycles of one body from each class. */
import { lookUpModel } from "../../model/catalogue.ts";
import type { Model } from "../../model/model.ts";
import type { Counts } from "../verdict.ts";
import { bodiesUpTo } from "./bodies.ts";
import { type Body, lengthOf } from "./body.ts";
import { type BodyClass, hardest, mergeClasses, portsOf } from "./classes.ts";
import type { Loss } from "./counterexample.ts";
import { planCycle } from "./plan.ts";
import { hasChoices, translate } from "./translation.ts";
import type { Trial } from "./trial.ts";
import { type Done, isCommon, type Job, smallestOfEachShape, type Task, Work } from "./work.ts";

export const THREADS = { least: 2, default: 4, most: 12 } as const;
export const SIZE = { least: 0, default: 3, most: 6 } as const;
const QUICK_SIZE = 2;
const BODIES_WITH_CHOICES = 100_000;
const BODIES_IN_A_TASK = 200;
const CYCLES_IN_A_TASK = 300;
const MOST_STRIPES = 256;

/** Tasks that may run in any order, on any thread that has made a `Work` of the job. */
export interface Batch {
  readonly label: string;
  readonly job: Job;
  readonly work: Work;
  readonly tasks: readonly Task[];
}

/** Yields batches, and takes their results in the order of their tasks. */
export type Batched<Result> = Generator<Batch, Result, readonly Done[]>;

/** Runs every batch on this thread. */
export function complete<Result>(batched: Batched<Result>): Result {
  let next = batched.next([]);
  while (!next.done) {
    const { work, tasks } = next.value;
    next = batched.next(tasks.map((task) => work.run(task)));
  }
  return next.value;
}

export const NO_COUNTS: Readonly<Counts> = {
  bodies: 0,
  classes: 0,
  unsharedClasses: 0,
  cycles: 0,
  forbidden: 0,
  tests: 0,
  refused: 0,
};

/** Puts a shorter body in each place for as long as the cycle still fails. */
function shrink(trial: Trial, classes: readonly BodyClass[], loss: Loss): Loss {
  let smallest = loss;
  for (const [at, { body: long, relay }] of loss.stages.entries()) {
    for (const { body } of classes) {
      if (portsOf(body) !== portsOf(long) || lengthOf(body) >= lengthOf(long)) continue;
      const stages = smallest.stages.with(at, { body, relay });
      const plan = planCycle(stages);
      if (trial.fate(plan) !== "lost") continue;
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

/** Each choice multiplies a mapping's bodies, so its default size is the largest at which they are few enough. */
function defaultSize({ alphabet, transducer }: Trial): number {
  if (!hasChoices(transducer)) return SIZE.default;
  const ways = (body: Body): number => translate(transducer, body).reduce((all, { options }) => all * options, 1);
  const fits = (size: number): boolean =>
    bodiesUpTo(alphabet, size).reduce((sum, body) => sum + ways(body), 0) <= BODIES_WITH_CHOICES;
  let size: number = SIZE.least;
  while (size < SIZE.default && fits(size + 1)) size++;
  return size;
}

export interface SearchBound extends Pick<Job, "shard" | "steered"> {
  readonly threads: number;
  readonly size: number | undefined;
  /** Some body is known to lose an ordering, so the search goes on to the default number of threads to show it. */
  readonly expectsLoss: boolean;
}

interface Searched {
  readonly size: number;
  readonly counts: Counts;
  /** The smallest failing cycle of each shape. */
  readonly losses: readonly Loss[];
}

function* searchAt(trial: Trial, size: number, { threads, expectsLoss, ...bound }: SearchBound): Batched<Searched> {
  const portable = (model: Model): Model | string => (lookUpModel(model.name) === model ? model.name : model);
  const [upstream, downstream] = [portable(trial.upstream.model), portable(trial.downstream.model)];
  const job = { transducer: trial.transducer, upstream, downstream, ...bound, size };
  const work = new Work(job, trial);
  const counts = { ...NO_COUNTS, bodies: work.bodies.length };
  const losses: Loss[] = [];
  function* perform(label: string, tasks: readonly Task[]): Batched<readonly Done[]> {
    const results = yield { label, job, work, tasks };
    for (const done of results) {
      for (const key of ["cycles", "forbidden", "tests", "refused"] as const) counts[key] += done[key];
      losses.push(...done.losses);
    }
    return results;
  }

  const tasks: Task[] = [{ kind: "one variable" }];
  for (let from = 0; from < counts.bodies; from += BODIES_IN_A_TASK) {
    tasks.push({ kind: "classify", from, to: Math.min(from + BODIES_IN_A_TASK, counts.bodies) });
  }
  const classes = mergeClasses((yield* perform("classing threads", tasks)).flatMap((done) => done.classes));
  counts.classes = classes.length;
  if (bound.shard.count > 1) counts.unsharedClasses = hardest(classes).filter(({ body }) => !isCommon(body)).length;

  // Once there is a counterexample, cycles past the default bound would only be larger ones.
  const mostThreads = (): number =>
    losses.length > 0 ? Math.min(threads, THREADS.default) : Math.max(threads, expectsLoss ? THREADS.default : 0);
  for (let count = THREADS.least; count <= mostThreads(); count++) {
    const chosen = representatives(classes, count);
    const stripes = Math.min(MOST_STRIPES, Math.ceil((chosen.length ** count + 1) / count / CYCLES_IN_A_TASK));
    const striped = Array.from(
      { length: stripes },
      (_, stripe): Task => ({ kind: "cycles", bodies: chosen, threads: count, stripe, stripes }),
    );
    yield* perform(`cycles of ${count} threads`, striped);
  }
  const shrunk = smallestOfEachShape(losses).map((loss) => shrink(trial, classes, loss));
  return { size, counts, losses: smallestOfEachShape(shrunk) };
}

/** Without a given size, an expected loss is first looked for among small bodies, where most are. */
export function* search(trial: Trial, bound: SearchBound): Batched<Searched> {
  const size = bound.size ?? defaultSize(trial);
  if (bound.size === undefined && bound.expectsLoss && size > QUICK_SIZE) {
    const quick = yield* searchAt(trial, QUICK_SIZE, bound);
    if (quick.losses.length > 0) return quick;
  }
  return yield* searchAt(trial, size, bound);
}
