import type { Convention } from "../../checker/graph.ts";
import { getModel } from "../../model/catalogue.ts";
import type { Model } from "../../model/model.ts";
import { searchSpace } from "../../synth/search-space.ts";
import { InputError } from "../../text/errors.ts";
import { unknownName } from "../../text/suggest.ts";
import { llvmOptions, llvmPass } from "../llvm/emit.ts";
import { cHeader } from "./c-header.ts";
import { checkTables } from "./check-tables.ts";
import { PLACER_FORMATS, type PlacerFormat } from "./formats.ts";
import { type PlacerOptions, placerTables } from "./tables.ts";
import { type PlacerView, placerView } from "./view.ts";

/** What a format that wraps the C placer is made from. */
export interface PlacerSource {
  readonly upstream: Model;
  readonly downstream: Model;
  readonly options: PlacerOptions;
  /** The whole C header. */
  readonly header: string;
}

interface PlacerTarget {
  /** The options that the format needs, from those given. It throws `InputError` for a pair that it cannot serve. */
  readonly options?: (given: PlacerOptions, upstream: Model, downstream: Model) => PlacerOptions;
  readonly text: (view: PlacerView, source: PlacerSource) => string;
}

const PLACER_TARGETS: Record<PlacerFormat, PlacerTarget> = {
  "c-placer": { text: (_, { header }) => header },
  llvm: { options: llvmOptions, text: llvmPass },
};

/**
 * A placer of fences over control-flow graphs, as source code. Its tables have passed the placement checker, and the
 * same arguments always give the same bytes. Throws `NoShimError` where no fences can suffice.
 */
export function emitPlacer(
  upstream: Model | string,
  downstream: Model | string,
  format: PlacerFormat,
  given: PlacerOptions = {},
): string {
  if (!PLACER_FORMATS.includes(format)) throw new InputError(unknownName("placer", String(format), PLACER_FORMATS));
  if ((given.policy ?? "optimal") !== "optimal") throw new InputError(`${format} has only the policy optimal`);
  const [up, down] = [getModel(upstream), getModel(downstream)];
  const target = PLACER_TARGETS[format];
  const options = target.options?.(given, up, down) ?? given;
  const space = searchSpace(up, down, options, "graph");
  const tables = placerTables(space, options);
  checkTables(tables, space.pair, options);
  const view = placerView(space.pair, options, tables.modes[1].convention as Convention);
  return target.text(view, { upstream: up, downstream: down, options, header: cHeader(tables, view, space.pair) });
}
