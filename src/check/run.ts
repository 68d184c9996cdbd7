import type { LitmusTest } from "../litmus/test.ts";
import { getModel, lookUpModel } from "../model/catalogue.ts";
import type { Model } from "../model/model.ts";
import type { AxiomaticModel } from "./model.ts";
import { deriveModel } from "./models/derived.ts";
import { WRITTEN_MODELS } from "./models/index.ts";
import { type Outcomes, outcomesOf } from "./outcomes.ts";

export type { Outcomes };

/** A catalogue model that has a written definition is judged by that, and any other by its tables. */
export function meaningOf(model: Model | string): AxiomaticModel {
  const tables = getModel(model);
  const written = lookUpModel(tables.name) === tables ? WRITTEN_MODELS.get(tables.name) : undefined;
  return written ?? deriveModel(tables);
}

interface RunOptions {
  /** By default, the model of the test's dialect. */
  readonly model?: Model | string;
  /** How often a loop may jump back. */
  readonly unroll?: number;
  /** How many candidate executions may be tried. */
  readonly limit?: number;
}

/** Every final state of a test. */
export function runLitmus(test: LitmusTest, { model, unroll, limit }: RunOptions = {}): Outcomes {
  return outcomesOf(test, { model: model === undefined ? undefined : meaningOf(model), unroll, limit });
}
