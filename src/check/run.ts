import type { LitmusTest } from "../litmus/test.ts";
import { getModel } from "../model/catalogue.ts";
import type { Model } from "../model/model.ts";
import { InputError } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import type { AxiomaticModel } from "./model.ts";
import { deriveModel } from "./models/derived.ts";
import { axiomsOf } from "./models/index.ts";
import { type Outcomes, outcomesOf } from "./outcomes.ts";

export type { Outcomes };

/** A model that has a cat file is judged by that, and any other by its tables. */
export function meaningOf(model: Model | string, variants?: readonly string[]): AxiomaticModel {
  const tables = getModel(model);
  if (tables.cat !== undefined && !tables.axioms) {
    const reason = `the model ${tables.name} names the cat file ${quote(tables.cat)}, which only the armor command reads`;
    throw new InputError(reason);
  }
  return axiomsOf(tables, variants) ?? deriveModel(tables);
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
