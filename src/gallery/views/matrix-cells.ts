import { useEffect, useState } from "preact/hooks";
import type { ShimOptions } from "../../synth/options.ts";
import { runJob } from "../jobs.ts";
import type { Outcome } from "../outcome.ts";
import { type Entry, OWN } from "../shelf.ts";
import type { ShimJob } from "../worker.ts";

const REDRAW_MILLISECONDS = 120;

export type Cell = Outcome<{ readonly states: number; readonly cost: number }>;

/** By job. It outlasts the view, so that coming back to the matrix costs nothing. */
const computed = new Map<string, Cell>();

function sizeOf({ model }: Entry): number {
  return model.accesses.length + model.fences.length;
}

/** Looks up a pair's cell, which is missing until the worker has got to it. Small pairs come first. */
export function useCells(
  entries: readonly Entry[],
  options: ShimOptions,
  ownText: string | undefined,
): (up: Entry, down: Entry) => Cell | undefined {
  const [, redraw] = useState({});
  const jobOf = ({ id: up }: Entry, { id: down }: Entry): ShimJob => {
    return { type: "shim", up, down, options, ownText: up === OWN || down === OWN ? ownText : undefined };
  };
  useEffect(() => {
    const controller = new AbortController();
    const fill = async (): Promise<void> => {
      const pairs = entries.flatMap((up) => entries.map((down) => ({ up, down, size: sizeOf(up) * sizeOf(down) })));
      let drawnAt = 0;
      for (const { up, down } of pairs.sort((a, b) => a.size - b.size)) {
        const job = jobOf(up, down);
        if (computed.has(JSON.stringify(job))) continue;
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
  return (up, down) => computed.get(JSON.stringify(jobOf(up, down)));
}
