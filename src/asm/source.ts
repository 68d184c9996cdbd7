import { encodingOf } from "../text/decode.ts";
import { InputError } from "../text/errors.ts";

/** A file's text, with nothing made plain, so that it encodes to the same bytes again. */
export interface Source {
  readonly text: string;
  encode(text: string): Uint8Array;
}

/** Statements to put before the one that starts at an offset of the text. */
export type Insertions = ReadonlyMap<number, readonly string[]>;

function encodeUnits(text: string, width: 1 | 2, littleEndian = false): Uint8Array {
  const view = new DataView(new ArrayBuffer(text.length * width));
  for (let i = 0; i < text.length; i++) {
    if (width === 1) view.setUint8(i, text.charCodeAt(i));
    else view.setUint16(2 * i, text.charCodeAt(i), littleEndian);
  }
  return new Uint8Array(view.buffer);
}

function decode(bytes: Uint8Array, file: string | undefined): Source {
  const encoding = encodingOf(bytes);
  try {
    const text = new TextDecoder(encoding, { fatal: true, ignoreBOM: true }).decode(bytes);
    if (encoding === "utf-8") return { text, encode: (edited) => new TextEncoder().encode(edited) };
    return { text, encode: (edited) => encodeUnits(edited, 2, encoding === "utf-16le") };
  } catch {
    if (encoding !== "utf-8") throw new InputError(`not valid ${encoding.toUpperCase()}`, { file });
    // Some code page: an assembler takes each byte as it is, and so do we.
    const text = new TextDecoder("utf-16le").decode(Uint16Array.from(bytes));
    return { text, encode: (edited) => encodeUnits(edited, 1) };
  }
}

export function readSource(bytes: Uint8Array, file?: string): Source {
  const source = decode(bytes, file);
  // Only at the start, as LLVM writes zero bytes into its comments.
  if (source.text.slice(0, 16).includes("\0")) {
    throw new InputError("this is a binary file, not assembly; a compiler's -S gives assembly", { file });
  }
  return source;
}

function lineEndNear(text: string, offset: number): string {
  const before = text.lastIndexOf("\n", offset - 1);
  const at = before < 0 ? text.indexOf("\n") : before;
  if (at < 0) return text.includes("\r") ? "\r" : "\n";
  return text[at - 1] === "\r" ? "\r\n" : "\n";
}

/** Adds whole lines where the statement starts its line. Elsewhere it adds statements to that line. */
export function insertInto(text: string, insertions: Insertions, heading: readonly string[]): string {
  let copied = text[0] === "\uFEFF" ? 1 : 0;
  const first = copied;
  const onlyEnd = text.includes("\n") ? undefined : lineEndNear(text, 0);
  const parts = [text.slice(0, copied), ...heading.map((line) => line + lineEndNear(text, 0))];
  for (const [offset, statements] of [...insertions].sort(([a], [b]) => a - b)) {
    let start = offset;
    while (start > first && /[^\S\r\n]/.test(text[start - 1])) start--;
    const startsLine = start === first || text[start - 1] === (onlyEnd ?? "\n");
    const lineEnd = startsLine || offset === text.length ? (onlyEnd ?? lineEndNear(text, offset)) : "";
    const at = startsLine ? start : offset;
    parts.push(text.slice(copied, at));
    copied = at;
    for (const statement of statements) {
      if (startsLine) parts.push(`\t${statement}${lineEnd}`);
      else parts.push(offset === text.length ? `${lineEnd}\t${statement}` : `${statement}; `);
    }
  }
  return parts.join("") + text.slice(copied);
}
