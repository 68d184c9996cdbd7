import { getModel } from "../model/catalogue.ts";
import type { Model } from "../model/model.ts";
import type { ShimOptions } from "../synth/options.ts";
import type { Shim } from "../synth/shim.ts";
import { buildShim } from "../synth/synthesise.ts";

/** The minimal shim that runs `upstream` code on `downstream`. Throws `NoShimError` where there is none. */
export function synthesise(upstream: Model | string, downstream: Model | string, options: ShimOptions = {}): Shim {
  return buildShim(getModel(upstream), getModel(downstream), options);
}
