import type { Dialect, DialectName } from "../isa/dialect.ts";
import type { Processor } from "../isa/processor.ts";
import type { Target } from "../isa/target.ts";
import { getModel, lookUpModel } from "../model/catalogue.ts";
import type { Model } from "../model/model.ts";
import { PROCESSORS, processorOf } from "./index.ts";

export const DIALECTS = Object.fromEntries(
  PROCESSORS.flatMap(({ dialects = [] }) => dialects.map((dialect) => [dialect.name, dialect])),
) as Readonly<Record<DialectName, Dialect>>;

/** The dialects that tests are translated into. */
export const TARGETS: readonly Target[] = PROCESSORS.flatMap(({ target }) => target ?? []);

/** The target that has every kind of access, and so serves for a model with no dialect of its own. */
export const STAND_IN = TARGETS.find(({ standIns }) => standIns) as Target & Required<Pick<Target, "standIns">>;

/**
 * The dialect in which a model's tests are written: its processor's, or else one that has all its fences by name, as
 * for a changed copy of a processor's file.
 */
export function dialectOf(
  model: Pick<Model, "name" | "aliases"> & { fences: readonly { name: string }[] },
): DialectName | undefined {
  const spellsAll = ({ dialect }: Target): boolean =>
    model.fences.every(({ name }) => dialect.rows().some(({ fixed }) => fixed.name === name));
  const own = processorOf(model)?.target;
  return [own ?? [], STAND_IN, TARGETS].flat().find(spellsAll)?.dialect.name ?? own?.dialect.name;
}

/** The processor that a model names or, for a user's changed copy, the one that has all its instructions. */
export function processorWithDialect(model: Model): Processor | undefined {
  const namesIn = ({ accesses, fences }: Model): string[] => [...accesses, ...fences].map(({ name }) => name);
  const hasAll = ({ models }: Processor): boolean =>
    namesIn(model).every((name) => namesIn(getModel(models[0])).includes(name));
  const isCopy = lookUpModel(model.name) !== model && model.fences.length > 0;
  const processor = processorOf(model) ?? (isCopy ? PROCESSORS.find(hasAll) : undefined);
  return processor?.target && processor;
}
