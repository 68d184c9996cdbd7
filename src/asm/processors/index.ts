import { type Model, sameName } from "../../model/model.ts";
import { InputError } from "../../text/errors.ts";
import type { Processor } from "../processor.ts";
import { aarch64 } from "./aarch64.ts";
import { power } from "./power.ts";
import { riscv } from "./riscv.ts";
import { x86 } from "./x86.ts";

export const PROCESSORS: readonly Processor[] = [x86, aarch64, riscv, power];

/** A user's model names its processor by its own name or by an alias. */
export function processorOf({ name, aliases }: Model): Processor {
  const isOwn = (model: string): boolean => [name, ...aliases].some((own) => sameName(own, model));
  const processor = PROCESSORS.find(({ models }) => models.some(isOwn));
  if (processor) return processor;
  const known = PROCESSORS.flatMap(({ models }) => models).join(", ");
  throw new InputError(`${name} is not the model of a processor whose assembly can be read; these are: ${known}`);
}
