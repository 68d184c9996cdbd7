import { InputError } from "./errors.ts";

/** UTF-16 without a mark shows as zero bytes beside the ASCII that starts every format we read. */
export function encodingOf(bytes: Uint8Array): string {
  const [first, second, third, fourth] = bytes;
  if (first === 0xff && second === 0xfe) return "utf-16le";
  if (first === 0xfe && second === 0xff) return "utf-16be";
  if (first && second === 0 && third && fourth === 0) return "utf-16le";
  if (first === 0 && second && third === 0 && fourth) return "utf-16be";
  return "utf-8";
}

function lineAt(text: string, index: number): number {
  return text.slice(0, index).split("\n").length;
}

/** Drops a byte-order mark and a DOS end-of-file mark, and makes every line end and no-break space plain. */
export function normaliseText(text: string): string {
  const body = text.endsWith("\x1a") ? text.slice(0, -1) : text;
  return body
    .replace(/^\uFEFF+/, "")
    .replace(/\r+\n|\r/g, "\n")
    .replace(/[\u00A0\u202F]/g, " ");
}

/** The text of a file as people save it: UTF-8 or UTF-16, with or without a mark, with any line ends. */
export function decodeText(bytes: Uint8Array, file?: string): string {
  const encoding = encodingOf(bytes);
  const text = normaliseText(new TextDecoder(encoding).decode(bytes));
  if (text.includes("\0")) throw new InputError("this is a binary file, not text", { file });
  const damaged = text.indexOf("\uFFFD");
  if (damaged >= 0) {
    throw new InputError(`not valid ${encoding.toUpperCase()}; save the file as UTF-8`, {
      file,
      line: lineAt(text, damaged),
    });
  }
  return text;
}
