import { distance } from "fastest-levenshtein";

const LONGEST_QUOTE = 60;

/** A user's text, shortened and with control characters escaped, for use in a message. */
export function quote(text: string): string {
  return JSON.stringify(text.length > LONGEST_QUOTE ? `${text.slice(0, LONGEST_QUOTE)}...` : text);
}

const letters = (text: string): string => [...text].sort().join("");

function nearest(name: string, known: readonly string[]): string | undefined {
  const typed = name.slice(0, LONGEST_QUOTE).toLowerCase();
  let best: string | undefined;
  let least = Math.max(2, Math.floor(typed.length / 3)) + 1;
  for (const candidate of known) {
    const lower = candidate.toLowerCase();
    const edits = distance(typed, lower);
    if (edits >= least) continue;
    // Two edits turn any short word into another, but they are also what a swap of two letters costs.
    if (2 * edits <= Math.max(typed.length, lower.length) || letters(typed) === letters(lower))
      [best, least] = [candidate, edits];
  }
  return best;
}

/** The known word that is one slip of a finger away, unless there are several. */
export function onlyNeighbour(name: string, known: readonly string[]): string | undefined {
  const typed = name.slice(0, LONGEST_QUOTE).toLowerCase();
  const near = known.filter((candidate) => {
    const edits = distance(typed, candidate.toLowerCase());
    return edits === 1 || (edits === 2 && letters(typed) === letters(candidate.toLowerCase()));
  });
  return near.length === 1 ? near[0] : undefined;
}

/** The reason to give for a name that is not among `known`: the nearest one, or else the list. */
export function unknownName(what: string, name: string, known: readonly string[], otherwise?: string): string {
  const guess = nearest(name, known);
  const hint =
    guess === undefined ? (otherwise ?? `known: ${known.join(", ") || "none"}`) : `did you mean ${quote(guess)}?`;
  return `unknown ${what} ${quote(name)}; ${hint}`;
}
