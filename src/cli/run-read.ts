import { isAscii } from "node:buffer";
import { closeSync, openSync, readSync } from "node:fs";
import { decodeText } from "../text/decode.ts";
import { LimitError } from "../text/errors.ts";
import { attempt, MEBIBYTE } from "./files.ts";

const buffer = Buffer.allocUnsafeSlow(MEBIBYTE + 1);

/**
 * A test's text, for `readLitmus` to normalise. On a small test `readText` takes as long as the search, since it
 * also notes which file it read, so that no output can replace it. This is for runs that write no file.
 */
export function readTest(file: string): string {
  const length = attempt("read", file, () => {
    const descriptor = openSync(file, "r");
    try {
      let total = 0;
      for (let got = 1; got > 0 && total < buffer.length; total += got)
        got = readSync(descriptor, buffer, total, buffer.length - total, null);
      return total;
    } finally {
      closeSync(descriptor);
    }
  });
  if (length > MEBIBYTE) throw new LimitError("larger than the limit of 1 MiB", { file });
  const bytes = buffer.subarray(0, length);
  const plain = isAscii(bytes) ? buffer.toString("latin1", 0, length) : undefined;
  return plain === undefined || plain.includes("\0") ? decodeText(bytes, file) : plain;
}
