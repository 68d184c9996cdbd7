import type { LitmusTest } from "../litmus/test.ts";
import { InputError } from "../text/errors.ts";
import { unknownName } from "../text/suggest.ts";
import { WRITTEN_MODELS } from "./models/index.ts";
import { type Outcomes, outcomesOf } from "./outcomes.ts";
import type { SearchOptions } from "./search.ts";

export type { Outcomes };

/** Every final state of a test, by default under the model of its dialect. */
export function runLitmus(
  test: LitmusTest,
  options: Omit<SearchOptions, "model"> & { readonly model?: string } = {},
): Outcomes {
  const model = WRITTEN_MODELS.get(options.model ?? "");
  if (options.model !== undefined && !model)
    throw new InputError(unknownName("model", options.model, [...WRITTEN_MODELS.keys()]));
  return outcomesOf(test, { ...options, model });
}
