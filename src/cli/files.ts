import { closeSync, fstatSync, mkdirSync, openSync, readSync, statSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import type writeFileAtomic from "write-file-atomic";
import { decodeText } from "../text/decode.ts";
import { InputError, LimitError } from "../text/errors.ts";

export const MEBIBYTE = 2 ** 20;
const CHUNK = 2 ** 16;

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: "no such file or folder",
  EISDIR: "this is a folder, not a file",
  ENOTDIR: "a part of the path is not a folder",
  EEXIST: "a file is in the way",
  EACCES: "permission denied",
  EPERM: "permission denied",
  EROFS: "the file system is read-only",
  ENOSPC: "no space is left on the device",
  ENAMETOOLONG: "the name is too long",
};

/** Runs a file operation, and reports what the system refuses as an input error. */
export function attempt<T>(verb: string, file: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new InputError(`cannot ${verb}: ${CAUSES[code] ?? code}`, { file });
  }
}

/** The name that messages use for a path. */
export function displayName(path: string): string {
  return path === "-" ? "<stdin>" : path;
}

/** A pipe that another process made non-blocking answers EAGAIN until its writer catches up. */
function readChunk(descriptor: number, size: number): Buffer {
  const chunk = Buffer.allocUnsafe(size);
  for (;;) {
    try {
      return chunk.subarray(0, readSync(descriptor, chunk));
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

/** The bytes of a file, or of standard input for `-`. Stops reading as soon as it is past `maxBytes`. */
export function readBytes(path: string, maxBytes: number = MEBIBYTE): Buffer {
  const file = displayName(path);
  return attempt("read", file, () => {
    const descriptor = path === "-" ? 0 : openSync(path, "r");
    try {
      const size = Math.min(fstatSync(descriptor).size || CHUNK, maxBytes + 1);
      const chunks: Buffer[] = [];
      let total = 0;
      for (let chunk = readChunk(descriptor, size); chunk.length > 0; chunk = readChunk(descriptor, size)) {
        total += chunk.length;
        if (total > maxBytes) throw new LimitError(`larger than the limit of ${maxBytes / MEBIBYTE} MiB`, { file });
        chunks.push(chunk);
      }
      return Buffer.concat(chunks);
    } finally {
      if (descriptor !== 0) closeSync(descriptor);
    }
  });
}

export function readText(path: string, maxBytes: number = MEBIBYTE): string {
  return decodeText(readBytes(path, maxBytes), displayName(path));
}

export function makeFolder(path: string): void {
  attempt("make the folder", path, () => mkdirSync(path, { recursive: true }));
}

/** Writes a file atomically, or standard output where the path is missing or `-`. */
export function writeOutput(path: string | undefined, content: string | Uint8Array): void {
  if (path === undefined || path === "-") {
    process.stdout.write(content);
    return;
  }
  attempt("write", path, () => {
    // A device or a pipe must be written to, never replaced.
    if (statSync(path, { throwIfNoEntry: false })?.isFile() === false) return writeFileSync(path, content);
    // Loaded on use, to keep it out of the start-up time of commands that only print.
    const atomic: typeof writeFileAtomic = createRequire(import.meta.url)("write-file-atomic");
    atomic.sync(path, typeof content === "string" ? content : Buffer.from(content));
  });
}
