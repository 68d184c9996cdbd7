/** The pieces of a search, as plain data that any thread can take on. */
import { getModel } from "../../model/catalogue.ts";
import type { Model } from "../../model/model.ts";
import type { Transducer } from "../../synth/transducer.ts";
import { bodiesUpTo } from "./bodies.ts";
import { type Body, lengthOf } from "./body.ts";
import { type BodyClass, cyclesOf, mergeClasses } from "./classes.ts";
import { bySize, type Loss, shapeOf } from "./counterexample.ts";
import { oneVariablePlans, type Plan, planCycle, type Stage } from "./plan.ts";
import { withEveryChoice } from "./translation.ts";
import { Trial } from "./trial.ts";

/** Every shard classes the bodies up to this length, which is size 2. */
const COMMON_LENGTH = 4;

export interface Shard {
  /** From 1 to `count`. */
  readonly index: number;
  readonly count: number;
}

export interface Job {
  readonly transducer: Transducer;
  /** A catalogue model goes by name, as a copy would not be known for it. */
  readonly upstream: Model | string;
  readonly downstream: Model | string;
  readonly size: number;
  readonly shard: Shard;
  /** Bodies besides those of the bound. */
  readonly steered: readonly Body[];
}

export type Task =
  | { readonly kind: "classify"; readonly from: number; readonly to: number }
  | { readonly kind: "one variable" }
  | {
      readonly kind: "cycles";
      readonly bodies: readonly Body[];
      readonly threads: number;
      readonly stripe: number;
      readonly stripes: number;
    };

export interface Done {
  /** Litmus tests judged, on either side. */
  tests: number;
  cycles: number;
  forbidden: number;
  refused: number;
  classes: BodyClass[];
  /** The smallest of each shape. */
  losses: Loss[];
}

export function smallestOfEachShape(losses: readonly Loss[]): Loss[] {
  const sorted = losses.toSorted(bySize);
  return sorted.filter((loss, at) => sorted.findIndex(({ shape }) => shape === loss.shape) === at);
}

export function isCommon(body: Body): boolean {
  return lengthOf(body) <= COMMON_LENGTH;
}

export class Work {
  readonly trial: Trial;
  /** Those that this shard classes. */
  readonly bodies: readonly Body[];
  private readonly shard: Shard;

  constructor({ transducer, upstream, downstream, size, shard, steered }: Job, trial?: Trial) {
    this.trial = trial ?? new Trial(transducer, getModel(upstream), getModel(downstream));
    this.shard = shard;
    const all = bodiesUpTo(this.trial.alphabet, size, (body) => withEveryChoice(transducer, body));
    const own = all.filter((body, at) => this.owns(at) || isCommon(body));
    this.bodies = [...own, ...steered];
  }

  run(task: Task): Done {
    const { upstream, downstream } = this.trial;
    const judged = (): number => upstream.judged + downstream.judged;
    const done: Done = { tests: -judged(), cycles: 0, forbidden: 0, refused: 0, classes: [], losses: [] };
    if (task.kind === "classify") this.classify(task.from, task.to, done);
    else if (task.kind === "cycles") this.cycles(task, done);
    else {
      for (const plan of oneVariablePlans(this.trial.alphabet.accesses)) {
        for (const thread of withEveryChoice(this.trial.transducer, plan.threads[0])) {
          const threads = plan.threads.with(0, thread);
          this.try({ ...plan, threads }, [], done, plan.finals.length > 0 ? "Atomicity" : "CoRR");
        }
      }
    }
    return { ...done, tests: done.tests + judged(), classes: mergeClasses(done.classes) };
  }

  private owns(number: number): boolean {
    return number % this.shard.count === this.shard.index - 1;
  }

  private classify(from: number, to: number, done: Done): void {
    for (let index = from; index < to; index++) {
      const body = this.bodies[index];
      const signature = this.trial.signature(body);
      if (signature === "refused") done.refused++;
      else if (signature) done.classes.push({ ...signature, body, index });
    }
  }

  private cycles({ bodies, threads, stripe, stripes }: Extract<Task, { kind: "cycles" }>, done: Done): void {
    let [number, taken] = [0, 0];
    for (const stages of cyclesOf(bodies, threads)) {
      // Every shard knows the cycles of common bodies, in the same order, and shares them. The others are its own.
      if (stages.every(({ body }) => isCommon(body)) && !this.owns(number++)) continue;
      if (taken++ % stripes === stripe) this.try(planCycle(stages), stages, done);
    }
  }

  private try(plan: Plan, stages: readonly Stage[], done: Done, shape?: string): void {
    const fate = this.trial.fate(plan);
    done.cycles++;
    if (fate === "refused") done.refused++;
    else if (fate !== "allowed") done.forbidden++;
    if (fate !== "lost") return;
    done.losses = smallestOfEachShape([...done.losses, { shape: shape ?? shapeOf(stages), plan, stages }]);
  }
}
