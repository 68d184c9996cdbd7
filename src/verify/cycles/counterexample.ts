import { printLitmus } from "../../litmus/print.ts";
import type { LitmusTest } from "../../litmus/test.ts";
import type { CasPath } from "../../synth/transducer.ts";
import { lower } from "../../translate/lower.ts";
import { lowerTo } from "../../translate/translate.ts";
import { describeItems, lengthOf } from "./body.ts";
import { portsOf } from "./classes.ts";
import type { Plan, Stage } from "./plan.ts";
import { translate } from "./translation.ts";
import { type Trial, unlessRefused } from "./trial.ts";

/** An outcome that upstream forbids and the translation allows. */
export interface Counterexample {
  /** The usual name of its shape, such as `MP`, or else what each thread enters and leaves by. */
  readonly shape: string;
  /** Each thread in the upstream model's operations. */
  readonly threads: readonly string[];
  readonly inputs: readonly string[];
  /** In program order, the sequences that it needs: another choice of the mapping in that place would mend it. */
  readonly choices?: readonly {
    readonly thread: number;
    readonly input: string;
    readonly emit: readonly string[];
    readonly when?: CasPath;
  }[];
  /** The translated test as a litmus file, where a dialect can spell it. */
  readonly litmus?: string;
  /** The test as it was written, where the upstream model has a dialect. */
  readonly source?: string;
}

/** A plan that fails, with what ranks it among others. */
export interface Loss {
  readonly shape: string;
  readonly plan: Plan;
  readonly stages: readonly Stage[];
}

/** The names of Sarkar, Sewell, Alglave, Maranget and Williams, as diy7 has them. */
const SHAPES: ReadonlyMap<string, string> = new Map([
  ["WW+RR", "MP"],
  ["WR+WR", "SB"],
  ["RW+RW", "LB"],
  ["WW+RW", "S"],
  ["WW+WR", "R"],
  ["WW+WW", "2+2W"],
  ["W+RW+RR", "WRC"],
  ["W+RR+WR", "RWC"],
  ["W+RW+RW", "WWC"],
  ["W+RR+WW", "WRR+2W"],
  ["W+RW+WW", "WRW+2W"],
  ["W+RW+WR", "WRW+WR"],
  ["WW+RW+RR", "ISA2"],
  ["W+RR+W+RR", "IRIW"],
  ["W+RR+W+RW", "IRRWIW"],
  ["W+RW+W+RW", "IRWIW"],
]);

export function hasUsualName({ shape }: Counterexample): boolean {
  return !shape.includes("+") || [...SHAPES.values()].includes(shape);
}

export function shapeOf(stages: readonly Stage[]): string {
  const threads = stages.flatMap(({ body, relay }) => [portsOf(body), ...(relay ? ["W"] : [])]);
  const rotations = threads.map((_, at) => [...threads.slice(at), ...threads.slice(0, at)].join("+")).sort();
  return rotations.map((rotation) => SHAPES.get(rotation)).find(Boolean) ?? rotations[0];
}

const BEST_KNOWN_FIRST = [...SHAPES.values()];

/** Fewest operations first, then fewest that are no plain access, then the best known shape. */
export function bySize(a: Loss, b: Loss): number {
  const length = ({ plan }: Loss): number => plan.threads.reduce((sum, thread) => sum + lengthOf(thread), 0);
  const accesses = ({ plan }: Loss): number => plan.threads.reduce((sum, { items }) => sum + items.length, 0);
  const rank = ({ shape }: Loss): number => BEST_KNOWN_FIRST.indexOf(shape) + 1 || BEST_KNOWN_FIRST.length + 1;
  const byName = a.shape < b.shape ? -1 : Number(a.shape > b.shape);
  return length(a) - length(b) || accesses(b) - accesses(a) || rank(a) - rank(b) || byName;
}

function decisiveChoices(trial: Trial, plan: Plan): NonNullable<Counterexample["choices"]> {
  return plan.threads.flatMap((own, thread) =>
    translate(trial.transducer, own).flatMap(({ input, emit, when, options }, at) => {
      const mends = (_: unknown, other: number): boolean => {
        const threads = plan.threads.with(thread, { ...own, choices: own.choices?.with(at, other) });
        return trial.fate({ ...plan, threads }) === "kept";
      };
      return options > 1 && Array.from({ length: options }).some(mends)
        ? { thread, input, emit, ...(when && { when }) }
        : [];
    }),
  );
}

export function counterexampleOf(trial: Trial, { shape, plan }: Loss): Counterexample {
  const { upstream, downstream } = trial;
  const [guest, host] = [upstream.model.name, downstream.model.name];
  const print = (name: string, description: string, make: () => LitmusTest | undefined): string | undefined => {
    const text = unlessRefused(() => {
      const test = make();
      return test && printLitmus({ ...test, name, description: description.replace(/["\\]/g, "") });
    });
    return text === "refused" ? undefined : text;
  };
  const standIn = downstream.processor ? "" : `. These are another processor's instructions: run it under ${host}`;
  const litmus = print(
    shape,
    `${guest} forbids this outcome, and its translation for ${host} allows it${standIn}`,
    () => lowerTo(trial.translated(plan), downstream.model),
  );
  const source = print(
    `${shape}.source`,
    `${guest} forbids this outcome`,
    () => upstream.processor && lower(upstream.written(plan), upstream.dialect),
  );
  const choices = decisiveChoices(trial, plan);
  const items = plan.threads.flatMap((thread) => thread.items);
  return {
    shape,
    threads: plan.threads.map((thread) => describeItems(thread.items)),
    inputs: [
      ...new Set(items.flatMap(({ access, before = [] }) => [...before, ...access.parts.map(({ input }) => input)])),
    ],
    ...(choices.length > 0 && { choices }),
    ...(litmus && { litmus }),
    ...(source && { source }),
  };
}
