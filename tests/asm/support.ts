import { expect, test } from "vitest";
import { fence } from "../../src/asm/fence.ts";
import { getModel } from "../../src/model/catalogue.ts";

export const FENCE_LINE =
  /^\t(?:mfence|lock notb -136\(%rsp\)|dbar \w+|dmb ish\w*|fence(?: \w+,\w+|\.tso)|sync|lwsync|eieio)$/;

export function fenceText(text, up, down, options = {}) {
  const result = fence(Buffer.from(text), getModel(up), getModel(down), { file: "t.s", ...options });
  return { ...result, text: Buffer.from(result.bytes).toString() };
}

/** The lines of `output` that `input` lacks. Throws unless the rest are the input's, in order. */
export function addedLines(input, output) {
  const own = input.split("\n");
  let at = 0;
  const added = output.split("\n").filter((line) => {
    if (line !== own[at]) return true;
    at++;
    return false;
  });
  if (at < own.length) throw new Error(`line ${at + 1} is lost: ${own[at]}`);
  return added;
}

/**
 * Takes lines with ` | ` between them, where those that start with `+` are the fences to expect. Returns what the
 * others are turned into, in the same notation.
 */
export function refenced(expected, up, down, options = {}) {
  const lines = expected.split(" | ").filter((line) => !line.startsWith("+"));
  const { text } = fenceText(`${lines.join("\n")}\n`, up, down, { substitute: false, ...options });
  return text.trimEnd().replaceAll("\n\t", "\n+").replace(/^\t/, "+").replaceAll("\n", " | ");
}

/** In each case, lines are separated by ` | `, and those that start with `+` are the fences to expect. */
export function cases(up, down, all, options = {}) {
  test.for(Object.entries(all))("%s", ([, expected]) => expect(refenced(expected, up, down, options)).toBe(expected));
}
