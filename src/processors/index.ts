import type { Processor } from "../isa/processor.ts";
import { type Model, sameName } from "../model/model.ts";
import { aarch64 } from "./aarch64/index.ts";
import { armv7 } from "./armv7/index.ts";
import { loongarch } from "./loongarch/index.ts";
import { power } from "./power/index.ts";
import { riscv } from "./riscv/index.ts";
import { x86 } from "./x86/index.ts";

export const PROCESSORS: readonly Processor[] = [x86, aarch64, riscv, power, armv7, loongarch];

/** A user's model names its processor by its own name or by an alias. */
export function processorOf({ name, aliases }: Pick<Model, "name" | "aliases">): Processor | undefined {
  const isOwn = (model: string): boolean => [name, ...aliases].some((own) => sameName(own, model));
  return PROCESSORS.find(({ models }) => models.some(isOwn));
}

/** The fence that orders everything, for the name of a processor's model. */
export function fullFenceOf(name: string): string | undefined {
  return processorOf({ name, aliases: [] })?.fullFence;
}
