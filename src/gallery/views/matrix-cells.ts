import { useEffect, useState } from "preact/hooks";
import type { ShimOptions } from "../../synth/options.ts";
import { runJob } from "../jobs.ts";
import type { Outcome } from "../outcome.ts";
import type { PairSummary } from "../pair-summary.ts";
import { type Entry, OWN } from "../shelf.ts";
import { storedPair } from "../stored-pairs.ts";
import type { ShimJob } from "../worker.ts";

const REDRAW_MILLISECONDS = 120;

export type Cell = Outcome<PairSummary>;

/** By job. It outlasts the view, so that coming back to the matrix costs nothing. */
const computed = new Map<string, Cell>();

/**
 * Looks up a pair's cell. Under other options than the default, or for the visitor's model, it is missing until the
 * worker has got to it, in the order of the table, and has no verdict.
 */
export function useCells(
  entries: readonly Entry[],
  options: ShimOptions,
  ownText: string | undefined,
): (up: Entry, down: Entry) => Cell | undefined {
  const [, redraw] = useState({});
  const jobOf = ({ id: up }: Entry, { id: down }: Entry): ShimJob => {
    return { type: "shim", up, down, options, ownText: up === OWN || down === OWN ? ownText : undefined };
  };
  const cellOf = (up: Entry, down: Entry): Cell | undefined =>
    storedPair(up.id, down.id, options) ?? computed.get(JSON.stringify(jobOf(up, down)));
  useEffect(() => {
    const controller = new AbortController();
    const fill = async (): Promise<void> => {
      const pairs = entries.flatMap((up) => entries.map((down) => ({ up, down })));
      let drawnAt = 0;
      for (const { up, down } of pairs) {
        const job = jobOf(up, down);
        if (cellOf(up, down)) continue;
        const result = await runJob(job, controller.signal);
        if (!result) return;
        const { value, problem } = result;
        const cell = problem ? { problem } : { value: { states: value.shim.states.length, cost: value.cost } };
        computed.set(JSON.stringify(job), cell);
        if (performance.now() - drawnAt < REDRAW_MILLISECONDS) continue;
        drawnAt = performance.now();
        redraw({});
      }
      redraw({});
    };
    fill();
    return () => controller.abort();
  }, [entries.map(({ id }) => id).join(), JSON.stringify(options), ownText]);
  return cellOf;
}
