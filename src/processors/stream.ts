/** Reads a stream of a guest's operations, as people type one, into a shim's inputs. */
import type { Model } from "../model/model.ts";
import { sameName } from "../model/model.ts";
import { InputError } from "../text/errors.ts";
import { quote } from "../text/suggest.ts";
import { meaningsOf } from "./look-up.ts";
import { instructionsIn, knowsSpelling, resolveSequence, type SpeltOperation } from "./resolve.ts";
import { unknownSpelling } from "./unknown-spelling.ts";

function inputFor(model: Model, inputs: readonly string[], operation: SpeltOperation, text: string): string {
  const { name } = operation;
  // An atomic that is no input, such as `amocas`, is ordered by the strongest that is.
  const candidates =
    operation.type === "fence"
      ? [name]
      : [...(operation.plainOnly ? [`${name}.plain`] : []), name, `${operation.access.operation}.acqrel`];
  const input = candidates.find((candidate) => inputs.includes(candidate));
  if (input !== undefined) return input;
  throw new InputError(`${quote(text)} is ${name}, which a shim from ${model.name} does not take`);
}

/**
 * Instructions have `;` or a line break between them, and bare words may also have spaces or commas. A stream is what
 * ran, so a retry loop is its exclusive accesses, and branches and arithmetic are left out.
 */
export function readStream(model: Model, inputs: readonly string[], text: string): string[] {
  const named = (word: string): string | undefined => inputs.find((input) => sameName(input, word));
  const isKnown = (word: string): boolean => named(word) !== undefined || knowsSpelling(model, word);
  const inputsOf = (word: string): string[] => {
    const input = named(word);
    if (input !== undefined) return [input];
    if (!isKnown(word)) throw new InputError(unknownSpelling(model, word, inputs));
    const [{ role, accesses }] = meaningsOf(model, word);
    if (role === "branch") return accesses.map(({ name }) => name);
    return resolveSequence(model, word).map((operation) => inputFor(model, inputs, operation, word));
  };
  if (named(text) !== undefined) return inputsOf(text);
  return instructionsIn(model, text).flatMap((instruction) => {
    const words = instruction.match(/[^\s,]+/g) ?? [];
    const isWhole = words.length > 1 && !words.every(isKnown) && (isKnown(instruction) || !named(words[0] ?? ""));
    return (isWhole || named(instruction) ? [instruction] : words).flatMap(inputsOf);
  });
}
