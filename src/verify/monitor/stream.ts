import { getModel } from "../../model/catalogue.ts";
import { type Model, RESUME } from "../../model/model.ts";
import type { ShimOptions } from "../../synth/options.ts";
import { type Fault, unenforced } from "./fault.ts";
import { follow, type Tracker, trackerFromHistory, trackersOf } from "./follow.ts";
import { Rules } from "./rules.ts";
import { type Step, Vocabulary } from "./steps.ts";

/** A function that finds the first fault in a stream of steps from the start of a thread. */
export function streamMonitor(
  upstream: Model | string,
  downstream: Model | string,
  { dependencies = true, policy, keepFences }: ShimOptions = {},
): (steps: readonly Step[]) => Fault | undefined {
  const vocabulary = new Vocabulary(getModel(upstream), getModel(downstream));
  const heldFences = policy !== "paper" && !keepFences;
  const everything = vocabulary.everyOccurrence();
  const rules = new Rules(vocabulary, everything, dependencies);

  return (steps) => {
    let live: (readonly [Tracker, step: number])[] = [];
    for (const [at, step] of steps.entries()) {
      const action = vocabulary.action(step);
      if (typeof action === "string") return { second: at, reason: action };
      // Of trackers that are alike, the latest makes the shortest report.
      const next = new Map<string, readonly [Tracker, number]>();
      const keep = (tracker: Tracker, first: number): void => {
        const { watch, unmet, due, chain, reached, sameAddress } = tracker;
        if (unmet) next.set(`${watch.first.id} ${unmet} ${due} ${chain} ${reached} ${sameAddress}`, [tracker, first]);
      };
      for (const [tracker, first] of live) {
        const result = follow(rules, tracker, action);
        if (!Array.isArray(result)) return unenforced(steps, [first, at], tracker.watch, result);
        for (const followed of result) keep(followed, first);
      }
      const begun =
        step.input === RESUME
          ? everything.map((first) =>
              trackerFromHistory(rules, first, { resume: step.emit, heldFences, foreign: true }),
            )
          : trackersOf(rules, action);
      for (const tracker of begun) keep(tracker, at);
      live = [...next.values()];
    }
    return undefined;
  };
}
