/** A sequence as statements, and the branches in it that jump over a fence, which a flat reading would count on both paths. */
import type { MemoryEffect } from "../isa/table.ts";
import type { Model } from "../model/model.ts";
import { meaningsOf } from "./look-up.ts";

export const LABELS = /^(?:[\w.$]+:(?:\s+|$))+/;
/** `#` and `@` also start operands, so they start a comment only with a space after them. */
const COMMENT = /\/\*[^*]*\*\/|\/\/.*|(?<=^|\s)[#@]\s.*/gm;
/** A last operand that is no label: a register, or a number that is not an offset. */
const NO_TARGET = /^(?:\$?[a-z]{1,2}\d{1,2}|\$?zero|\d+)$/;

interface Line {
  readonly labels: readonly string[];
  readonly text: string;
  readonly effect: MemoryEffect | undefined;
}

/** The statements of a sequence, with their labels and without comments. */
export function statementsIn(sequence: string): string[] {
  return sequence
    .replace(COMMENT, "")
    .split(/[;\n]/)
    .map((part) => part.trim());
}

function linesOf(model: Model, sequence: string): Line[] {
  return statementsIn(sequence).map((part) => {
    const labels = LABELS.exec(part.toLowerCase())?.[0].match(/[\w.$]+/g) ?? [];
    const text = part.replace(LABELS, "");
    return { labels, text, effect: text === "" ? undefined : meaningsOf(model, text)[0] };
  });
}

/** The line at which a taken branch goes on, if that may be a later one. A label that is missing is past the end. */
function forwardTarget(lines: readonly Line[], at: number): number | undefined {
  const [, target] = /[\s,]([^\s,]+)$/.exec(lines[at].text.toLowerCase()) ?? [];
  const isDefined = lines.some(({ labels }) => labels.includes(target));
  if (target === undefined || /^\d+b$|^\.-/.test(target) || (NO_TARGET.test(target) && !isDefined)) return undefined;
  const label = target.replace(/^(\d+)f$/, "$1");
  const later = lines.findIndex(({ labels }, index) => index > at && labels.includes(label));
  if (later >= 0) return later;
  const previous = lines.slice(0, at).findLast(({ effect }) => effect?.accesses.length || effect?.role === "branch");
  const isRetry = label === target && (isDefined || previous?.effect?.exclusive === "store");
  return isRetry ? undefined : lines.length;
}

/** The store of an exclusive pair may be skipped: that is how a compare-and-swap fails. */
export function findSkip(model: Model, sequence: string): { branch: string; skipped: string } | undefined {
  const lines = linesOf(model, sequence);
  for (const [at, { text, effect }] of lines.entries()) {
    const target = effect?.role === "branch" ? forwardTarget(lines, at) : undefined;
    const skipped = lines
      .slice(at + 1, target ?? 0)
      .find(({ effect: other }) => other && other.exclusive !== "store" && (other.fence || other.accesses.length > 0));
    if (skipped) return { branch: text, skipped: skipped.text };
  }
  return undefined;
}
