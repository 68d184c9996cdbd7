import { getModel } from "../model/catalogue.ts";
import type { Model } from "../model/model.ts";
import type { ShimOptions } from "../synth/options.ts";
import type { Shim } from "../synth/shim.ts";
import { buildShim } from "../synth/synthesise.ts";
import { NegativeFinding } from "../text/errors.ts";
import { type FailingStream, findFailingStream } from "./monitor/explore.ts";
import { describeSteps } from "./monitor/fault.ts";

export function rejection({ upstream, downstream }: Shim, { steps, reason }: FailingStream): NegativeFinding {
  return new NegativeFinding(
    `the shim for ${upstream} on ${downstream} is unsound: in ${describeSteps(steps)}, ${reason}`,
  );
}

/** The same shim, once the monitor has passed it on streams of every length. Throws `NegativeFinding` otherwise. */
export function checkShim(shim: Shim, upstream: Model | string, downstream: Model | string): Shim {
  const failing = findFailingStream(shim, getModel(upstream), getModel(downstream));
  if (failing) throw rejection(shim, failing);
  return shim;
}

/** The minimal shim that runs `upstream` code on `downstream`. Throws `NoShimError` where there is none. */
export function synthesise(upstream: Model | string, downstream: Model | string, options: ShimOptions = {}): Shim {
  return checkShim(buildShim(getModel(upstream), getModel(downstream), options), upstream, downstream);
}
