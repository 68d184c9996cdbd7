/** Bodies that take a shim through a given stream of inputs. */
import { FLUSH, RESUME, SAME_SUFFIX } from "../../model/model.ts";
import type { Alphabet } from "./bodies.ts";
import { type Body, IN, type Item, OUT, variantsOf } from "./body.ts";

function product<T>(choices: readonly (readonly T[])[]): T[][] {
  return choices.reduce<T[][]>((lists, options) => lists.flatMap((list) => options.map((one) => [...list, one])), [[]]);
}

/**
 * The cycle enters at the input numbered `first` and leaves at the last. A `resume` there stands for any access in the
 * history, and a closing `flush` for any in the code that follows.
 */
export function bodiesOfStream(alphabet: Alphabet, inputs: readonly string[], first: number): Body[] {
  const foreign = (variable: string, before: readonly string[]): Item[] =>
    alphabet.accesses.filter(({ size }) => size <= 1).map((access) => ({ access, variable, before, foreign: true }));
  const slots: Item[][] = [];
  const unpaid = alphabet.boundaries === "unpaid" && inputs[first] === RESUME ? alphabet.fences : [];
  let [entry, variable] = ["history", "history"];
  let before: string[] = [];
  let entersAt = 0;
  if (inputs[first] === RESUME) slots.push(foreign(variable, []));
  for (const [at, input] of inputs.entries()) {
    if (input === RESUME || input === FLUSH || alphabet.fences.includes(input)) {
      before.push(input);
      continue;
    }
    const name = input.replace(SAME_SUFFIX, "");
    // A promise about the last access of a history is none about an earlier one.
    if (name === input || variable === "history") variable = `own${at}`;
    if (at === first) [entry, entersAt] = [variable, slots.length];
    const accesses = alphabet.accesses.filter((access) => access.inputs.includes(name));
    slots.push(accesses.map((access) => ({ access, variable, before })));
    before = [];
  }
  if (before.length > 0) {
    variable = "next";
    slots.push(foreign(variable, before));
  }
  if (entry === variable || (entry === "history" && inputs[first] !== RESUME)) return [];
  const names = new Map([
    [entry, IN],
    [variable, OUT],
  ]);
  return [[], ...unpaid.map((fence) => [fence])].flatMap((fences) =>
    product(slots).flatMap((items) =>
      variantsOf(
        items.map((item, at) => ({
          ...item,
          variable: names.get(item.variable) ?? item.variable,
          early: at < entersAt && item.variable === entry,
          before: at === 1 ? [...fences, ...(item.before ?? [])] : item.before,
        })),
      ),
    ),
  );
}
