import { InputError } from "../text/errors.ts";
import type { Instruction, Listing } from "./listing.ts";
import { readListing } from "./reader.ts";
import { TARGETS, type Target } from "./target.ts";

/** In a file with fewer unknown instructions than this, their share says nothing. */
const FEW = 3;

function unknownIn({ instructions }: Listing): Instruction[] {
  return instructions.filter(({ effect, data }) => !effect && !data);
}

function readsBetter(text: string, target: Target, unknown: number): boolean {
  try {
    const listing = readListing(text, target);
    const own = unknownIn(listing).length;
    return own < unknown && own < listing.instructions.length / 2;
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}

/** Reads a file, and refuses one that is another processor's assembly, or no assembly at all. */
export function readFor(text: string, target: Target, file?: string): Listing {
  const listing = readListing(text, target, file);
  const unknown = unknownIn(listing);
  if (unknown.length === 0) return listing;
  const location = { file, line: unknown[0].line };
  const other = TARGETS.find((own) => own !== target && readsBetter(text, own, unknown.length));
  if (other) {
    const advice = `give --on ${other.models[0]}, or compile for ${target.name}`;
    throw new InputError(`this is assembly for ${other.name}, not ${target.name}; ${advice}`, location);
  }
  const total = listing.instructions.length;
  if (unknown.length === total || (unknown.length >= FEW && unknown.length > total / 2)) {
    const share = `${unknown.length} of its ${total} instructions are unknown`;
    throw new InputError(`this is not GNU assembly for ${target.name}: ${share}`, location);
  }
  return listing;
}
