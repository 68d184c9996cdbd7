import type { AssemblySyntax, BinaryFormat } from "../isa/assembly.ts";
import type { Processor } from "../isa/processor.ts";
import type { Model } from "../model/model.ts";
import { PROCESSORS, processorOf } from "../processors/index.ts";
import { InputError } from "../text/errors.ts";

/** A processor whose assembly can be read. */
export interface Target extends Processor {
  readonly assembly: AssemblySyntax;
}

function isTarget(processor: Processor | undefined): processor is Target {
  return processor?.assembly !== undefined;
}

export const TARGETS: readonly Target[] = PROCESSORS.filter(isTarget);

/** The processor whose binaries can be read. */
export const SURVEYED = TARGETS.find(({ assembly }) => assembly.binary) as Target & {
  readonly assembly: { readonly binary: BinaryFormat };
};

export function targetOf(model: Model): Target {
  const processor = processorOf(model);
  if (isTarget(processor)) return processor;
  const known = TARGETS.flatMap(({ models }) => models).join(", ");
  throw new InputError(`${model.name} is not the model of a processor whose assembly can be read; these are: ${known}`);
}
