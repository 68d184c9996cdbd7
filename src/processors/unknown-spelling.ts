import { distance } from "fastest-levenshtein";
import { listModels } from "../model/catalogue.ts";
import type { Model } from "../model/model.ts";
import { quote } from "../text/suggest.ts";
import { meaningsOf, spellingsOf, squeezed } from "./look-up.ts";

const LONGEST_TYPO = 40;
const LETTERS = [..."abcdefghijklmnopqrstuvwxyz"];

const withoutPunctuation = (text: string): string => text.replace(/[^\p{L}\p{N}]/gu, "");

/** The model's operations that a word means, as one text. It is empty if there are none. */
function strengthOf(model: Model, word: string): string {
  const names = meaningsOf(model, word).flatMap(({ fence, accesses }) => fence ?? accesses.map(({ name }) => name));
  return [...new Set(names)].sort().join();
}

/** Every word that is one slip of a finger away. */
function slips(word: string): string[] {
  return [...word, ""].flatMap((letter, at) => {
    const [before, after] = [word.slice(0, at), word.slice(at + 1)];
    const swapped = before + after.slice(0, 1) + letter + after.slice(1);
    return [
      before + after,
      swapped,
      ...LETTERS.flatMap((other) => [before + other + after, before + other + letter + after]),
    ];
  });
}

/** One letter tells `lwsync` from `hwsync`, so there is a suggestion only if all near spellings mean the same. */
function suggestion(model: Model, typed: string, names: readonly string[]): string | undefined {
  if (typed.length > LONGEST_TYPO) return undefined;
  const own = [...model.accesses, ...model.fences].flatMap((known) => [known.name, ...spellingsOf(known)]);
  const listed = [...names, ...own];
  const punctuated = listed.find((known) => withoutPunctuation(squeezed(known)) === withoutPunctuation(typed));
  if (punctuated) return punctuated;
  const near = [
    ...listed.filter((known) => distance(squeezed(known), typed) === 1),
    ...slips(typed).filter((word) => names.includes(word) || strengthOf(model, word) !== ""),
  ];
  const meanings = new Set(near.map((word) => strengthOf(model, word) || word));
  return meanings.size === 1 ? near[0] : undefined;
}

/**
 * The reason to give for a word that a model does not know. `names` are those that would do in its place.
 * It never suggests an instruction of another strength.
 */
export function unknownSpelling(model: Model, word: string, names?: readonly string[]): string {
  const known = names ?? [...model.accesses, ...model.fences].map(({ name }) => name);
  const start = `unknown operation of ${model.name} ${quote(word.trim())}`;
  const longer = model.fences.find((fence) => spellingsOf(fence).some((asm) => asm.startsWith(`${squeezed(word)} `)));
  if (longer) return `${start}; it needs its operand, in the same argument: ${quote(longer.asm ?? "")}, for one`;
  const others = listModels().filter((other) => other.name !== model.name && strengthOf(other, word) !== "");
  const owner = others.find(({ group }) => group === "hardware") ?? others[0];
  if (owner) return `${start}; it belongs to ${owner.name}, and ${model.name} has: ${known.join(", ")}`;
  const guess = suggestion(model, squeezed(word), known);
  return guess ? `${start}; did you mean ${quote(guess)}?` : `${start}; known: ${known.join(", ")}`;
}
