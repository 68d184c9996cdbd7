import type { SizeBounds } from "../isa/assembly.ts";
import { spell } from "../isa/spelling.ts";
import { InputError } from "../text/errors.ts";
import type { Listing, Piece, Warning } from "./listing.ts";
import type { Section } from "./sections.ts";
import type { Insertions } from "./source.ts";

/** Stands in for a size that only the assembler knows, so that distances which do not span it stay exact. */
const UNKNOWN_SIZE = 2 ** 24;

/** A distance that has to fit a field. */
interface Span {
  readonly line: number;
  readonly what: string;
  readonly advice: string;
  readonly from: Piece | undefined;
  readonly to: Piece | undefined;
  readonly least: number;
  readonly most: number;
  readonly relaxes?: boolean | undefined;
}

/** Bounds on the address of each wanted piece within its section. */
function layOut(
  { pieces, target }: Listing,
  insertions: Insertions,
  wanted: ReadonlySet<unknown>,
): Map<Piece, SizeBounds> {
  const addresses = new Map<Piece, SizeBounds>();
  const ends = new Map<Section, SizeBounds>();
  for (const piece of pieces) {
    let [low, high] = ends.get(piece.section) ?? [0, 0];
    for (const text of insertions.get(piece.offset) ?? []) {
      const [least, most] = target.assembly.size(spell(text, target));
      [low, high] = [low + least, high + most];
    }
    if (wanted.has(piece)) addresses.set(piece, [low, high]);
    let [least, most] = piece.size;
    if (piece.alignment) {
      const padding = -low & (piece.alignment.boundary - 1);
      const exact = padding > piece.alignment.most ? 0 : padding;
      [least, most] = low === high ? [exact, exact] : [0, piece.alignment.most];
    }
    ends.set(piece.section, [low + least, high + Math.min(most, UNKNOWN_SIZE)]);
  }
  return addresses;
}

function spansOf({ instructions, labels, shortEntries }: Listing): Span[] {
  const branches = instructions.flatMap(({ effect, spelling, line, piece, target }): Span[] => {
    if (effect?.range === undefined) return [];
    const [least, most] = [-effect.range, effect.range - 1];
    const to = labels.get(target ?? "")?.piece;
    const advice = "split the function, or branch around a longer jump";
    return [{ line, what: spelling.mnemonic, advice, from: piece, to, least, most, relaxes: effect.relaxes }];
  });
  const entries = shortEntries.map(({ from, to, ...entry }) => ({
    ...entry,
    what: "jump table entry",
    advice: "compile with -fno-jump-tables",
    from: labels.get(from)?.piece,
    to: labels.get(to)?.piece,
  }));
  return [...branches, ...entries];
}

/** Refuses fences that put a target out of reach, and warns where that hangs on sizes that the assembler chooses. */
export function checkReach(listing: Listing, insertions: Insertions, warnings: Warning[]): void {
  const spans = spansOf(listing);
  if (spans.length === 0 || insertions.size === 0) return;
  const ends = new Set(spans.flatMap(({ from, to }) => [from, to]));
  const [before, after] = [layOut(listing, new Map(), ends), layOut(listing, insertions, ends)];
  for (const span of spans) {
    const { from, to, least, most } = span;
    if (!from || !to || from.section !== to.section) continue;
    const distances = (addresses: Map<Piece, SizeBounds>): number[] =>
      [0, 1].map((bound) => (addresses.get(to) as SizeBounds)[bound] - (addresses.get(from) as SizeBounds)[bound]);
    const isOut = (distance: number): boolean => distance < least || distance > most;
    const [was, is] = [distances(before), distances(after)];
    if (!is.some(isOut) || was[0] === is[0] || (span.relaxes && was.every(isOut))) continue;
    if (span.relaxes || !is.every(isOut)) {
      const outcome = span.relaxes
        ? "GNU as then lengthens it, and other assemblers may stop"
        : "the assembler then stops";
      const what = span.relaxes ? "branch" : span.what;
      warnings.push({ line: span.line, message: `with fences, this ${what} may be out of range; ${outcome}` });
      continue;
    }
    const reason = `with fences, this ${span.what} has to reach ${Math.abs(is[0])} bytes, past its ${is[0] < 0 ? -least : most}`;
    throw new InputError(`${reason}; ${span.advice}`, { file: listing.file, line: span.line });
  }
}
