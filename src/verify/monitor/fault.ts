import { FLUSH, RESUME } from "../../model/model.ts";
import type { Obligation, Watch } from "./rules.ts";
import type { Step } from "./steps.ts";

/** Why a stream is not translated soundly. */
export interface Fault {
  /** The steps of the two accesses, counted from 0. `first` is absent where one step is wrong in itself. */
  readonly first?: number;
  readonly second: number;
  readonly reason: string;
}

export function unenforced(
  steps: readonly Step[],
  [first, second]: readonly [number, number],
  watch: Watch,
  obligation: Obligation,
): Fault {
  const [earlier, later] = [steps[first].input, steps[second].input];
  const part = (input: string | undefined, writes: boolean): string =>
    /^(rmw|cas)/.test(input ?? "") ? `the ${writes ? "write" : "read"} of ${input}` : `${input}`;
  const from =
    earlier === RESUME
      ? `${part(watch.first.input, watch.first.upstream.writes)} in the unknown history, emitted as ${watch.first.form},`
      : `${part(earlier, watch.first.upstream.writes)} (step ${first + 1})`;
  const { writes } = obligation.second.upstream;
  const to =
    later === FLUSH
      ? `${part(obligation.second.input, writes)} after the flush (step ${second + 1})`
      : `${part(later, writes)} (step ${second + 1})`;
  const where = obligation.address === "same" ? "the same address" : "another address";
  return { first, second, reason: `nothing orders ${from} before ${to} at ${where}` };
}

export function describeSteps(steps: readonly Step[]): string {
  return steps
    .map(({ input, emit, when }) => `${input ?? ""}${when ? ` that ${when}` : ""} [${emit.join(" ")}]`.trim())
    .join("; ");
}
