/** From what a person names, such as `power:lwsync` or `dmb ish; str`, to the tables and the access that it stands for. */
import { getModel, listModels, lookUpModel } from "../model/catalogue.ts";
import { type Access, type Fence, type Model, sameName } from "../model/model.ts";
import { PLAIN_KINDS } from "../most/kinds.ts";
import { cellAt, type Table } from "../most/table.ts";
import { knowsSpelling, modelsKnowing, resolveSequence } from "../processors/resolve.ts";
import { statementsIn } from "../processors/statements.ts";
import { unknownSpelling } from "../processors/unknown-spelling.ts";
import { ArmorError, InputError } from "../text/errors.ts";
import { quote, unknownName } from "../text/suggest.ts";

/**
 * A model's `ppo`, a fence, a dependency, an access or a sequence, by name or as assembly. In a text, `MODEL:` may be
 * left out, and a model alone means its `ppo`.
 */
export type TableReference = string | { readonly model: Model | string; readonly table?: string | undefined };

export interface Subject {
  readonly model: Model;
  /** Without the model. */
  readonly name: string;
  readonly label: string;
  /** The fences before the access, or all of them where there is none. */
  readonly before: readonly Fence[];
  readonly access?: Access | undefined;
  readonly after: readonly Fence[];
  readonly dependency?: { readonly name: string; readonly table: Table } | undefined;
  /** How a bare spelling was taken, where several models know it. */
  readonly reading?: string | undefined;
}

export const PPO = "ppo";

export function tableNames(model: Model): string[] {
  return [PPO, ...[...model.fences, ...model.dependencies].map(({ name }) => name)];
}

/** A sequence needs quotes to stand out in a sentence. */
export function spoken(label: string): string {
  return label.includes(" ") ? `"${label}"` : label;
}

export function isProgramOrder({ before, access, dependency }: Subject): boolean {
  return before.length === 0 && !access && !dependency;
}

function subjectIn(model: Model, text: string = PPO): Subject {
  const named = (name: string): Subject => ({ model, name, label: `${model.name}:${name}`, before: [], after: [] });
  if (sameName(text, PPO)) return named(PPO);
  const fence = model.fences.find(({ name }) => sameName(name, text));
  if (fence) return { ...named(fence.name), before: [fence] };
  const dependency = model.dependencies.find(({ name }) => sameName(name, text));
  if (dependency) return { ...named(dependency.name), dependency };
  if (!/[;\n]/.test(text) && !knowsSpelling(model, text)) {
    throw new InputError(
      unknownSpelling(model, text, [...tableNames(model), ...model.accesses.map(({ name }) => name)]),
    );
  }

  const operations = resolveSequence(model, text);
  const accesses = operations.flatMap((each) => (each.type === "access" ? [each.access] : []));
  if (operations.length === 0) throw new InputError(`${quote(text)} has no access and no fence of ${model.name}`);
  if (accesses.length > 1) {
    const names = accesses.map(({ name }) => name).join(", ");
    throw new InputError(`${quote(text)} has several accesses (${names}); a sequence to compare may have one`);
  }
  const at = accesses.length > 0 ? operations.findIndex(({ type }) => type === "access") : operations.length;
  const [before, after] = [operations.slice(0, at), operations.slice(at)].map((part) =>
    part.flatMap((each) => (each.type === "fence" ? [each.fence] : [])),
  );
  return {
    ...named(
      text
        .trim()
        .replace(/\s*[;\n]\s*/g, "; ")
        .replace(/\s+/g, " "),
    ),
    before,
    access: accesses[0],
    after,
  };
}

/** Which plain pairs the instructions themselves order. Readings that agree on this differ only by their processor. */
function outline({ before, access, after }: Subject): string {
  const plain = [...PLAIN_KINDS.keys()];
  const orders = (fences: readonly Fence[]): boolean[] =>
    plain.flatMap((earlier) =>
      plain.map((later) =>
        fences.some(({ table }) => cellAt(table, { kind: earlier }, { kind: later, address: "different" }).least > 0),
      ),
    );
  return [orders(before), access?.name, orders(after)].join();
}

function unknownEverywhere(text: string, beside: Model | undefined): InputError {
  const [word] = text.split(":");
  const otherwise = "`armor models` lists the models, and `armor show MODEL` its instructions";
  const models = listModels().flatMap(({ name, aliases }) => [name, ...aliases]);
  const unknown = statementsIn(text).find((part) => part && modelsKnowing(part).length === 0);
  if (unknown === undefined) return new InputError(`no one model has all the instructions of ${quote(text)}`);
  if (word !== text) return new InputError(unknownName("model", word, models, otherwise));
  const guess = beside && /; did you mean .*/.exec(unknownSpelling(beside, unknown))?.[0];
  if (guess) return new InputError(`unknown model or instruction ${quote(unknown)}${guess}`);
  return new InputError(unknownName("model or instruction", unknown, unknown === text.trim() ? models : [], otherwise));
}

/** `beside` is the other side's model, which wins where it knows the spelling too. */
function bareSubject(text: string, beside: Model | undefined): Subject {
  const knowing = modelsKnowing(text);
  if (beside && knowsSpelling(beside, text) && (knowing.length !== 1 || knowing[0] === beside))
    return subjectIn(beside, text);
  if (knowing.length === 0) throw unknownEverywhere(text, beside);
  const readings = knowing.flatMap((model) => {
    try {
      return [subjectIn(model, text)];
    } catch (error) {
      if (error instanceof ArmorError) return [];
      throw error;
    }
  });
  const [first = subjectIn(knowing[0], text), ...others] = readings;
  if (others.length === 0) return first;
  const labels = (subjects: readonly Subject[]): string => subjects.map(({ label }) => quote(label)).join(" or ");
  // The two Arm processors share their spellings. A name such as `ld` belongs to no one.
  const isShared = readings.length === 2 && readings.every(({ model }) => model.group === "hardware");
  if (!isShared || others.some((other) => outline(other) !== outline(first))) {
    throw new InputError(`${quote(text)} is ambiguous; write ${labels(readings)}`);
  }
  return { ...first, reading: `${quote(text)} is taken as ${first.model.name}'s. It could also be ${labels(others)}.` };
}

/** The model that a reference names, and the rest of it. A bare spelling names none. */
function partsOf(reference: TableReference): { model?: Model | undefined; text?: string | undefined } {
  if (typeof reference !== "string") return { model: getModel(reference.model), text: reference.table };
  const [name, ...rest] = reference.split(":");
  const model = lookUpModel(name.trim());
  return model ? { model, text: rest.length > 0 ? rest.join(":") : undefined } : { text: reference };
}

/** `other` is what it will be compared with. */
export function subjectOf(reference: TableReference, other?: TableReference): Subject {
  const { model, text } = partsOf(reference);
  if (model) return subjectIn(model, text);
  const { model: named, text: spelt = "" } = other === undefined ? {} : partsOf(other);
  const knowing = named ? [named] : modelsKnowing(spelt);
  return bareSubject(text ?? "", knowing.length === 1 ? knowing[0] : undefined);
}
