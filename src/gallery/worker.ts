import { match } from "ts-pattern";
import type { ShimOptions } from "../synth/options.ts";
import type { Shim } from "../synth/shim.ts";
import { longRunCost } from "../synth/synthesise.ts";
import { renderSvg } from "../text/graphviz.ts";
import { synthesise } from "../verify/checked-shim.ts";
import { problemOf } from "./outcome.ts";
import { type PairSummary, summarise } from "./pair-summary.ts";
import { entryOf } from "./shelf.ts";

export interface ShimJob {
  readonly type: "shim";
  readonly up: string;
  readonly down: string;
  readonly options: ShimOptions;
  readonly ownText: string | undefined;
}

/** The work that can take long enough to freeze a page. */
export type Job =
  ShimJob | (Omit<ShimJob, "type"> & { readonly type: "summary" }) | { readonly type: "layout"; readonly dot: string };

export interface Answers {
  readonly shim: { readonly shim: Shim; readonly cost: number };
  readonly summary: PairSummary;
  readonly layout: string;
}

function pricedShim({ up, down, options, ownText }: ShimJob): Answers["shim"] {
  const [upstream, downstream] = [up, down].map((id) => entryOf(id, ownText).model);
  const shim = synthesise(upstream, downstream, options);
  return { shim, cost: longRunCost(shim, downstream, options.costs) };
}

addEventListener("message", async ({ data }: MessageEvent<Job>) => {
  try {
    const value = await match(data)
      .with({ type: "shim" }, pricedShim)
      .with({ type: "summary" }, ({ up, down, options, ownText }) =>
        summarise(entryOf(up, ownText).model, entryOf(down, ownText).model, options),
      )
      .with({ type: "layout" }, ({ dot }) => renderSvg(dot))
      .exhaustive();
    postMessage({ value });
  } catch (error) {
    postMessage({ problem: problemOf(error) });
  }
});
