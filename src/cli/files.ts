import {
  closeSync,
  existsSync,
  fstatSync,
  lstatSync,
  mkdirSync,
  openSync,
  readlinkSync,
  readSync,
  realpathSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { createRequire } from "node:module";
import { dirname, resolve } from "node:path";
import type writeFileAtomic from "write-file-atomic";
import { decodeText } from "../text/decode.ts";
import { InputError, LimitError } from "../text/errors.ts";
import { holdInterrupts } from "./interrupts.ts";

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
  EDQUOT: "the disk quota is used up",
  EFBIG: "the file would be larger than the system allows",
  ENAMETOOLONG: "the name is too long",
  ELOOP: "its symbolic links form a loop",
};

const [STDIN, STDOUT] = [0, 1];

/** By identity, the names of the text files that have been read. */
const inputs = new Map<string, string>();
let hasReadStdin = false;
let stdoutIsFile: boolean | undefined;

export function causeOf(code: string): string {
  return CAUSES[code] ?? code;
}

/** Runs a file operation, and reports what the system refuses as an input error. */
export function attempt<T>(verb: string, file: string, operation: () => T): T {
  try {
    return operation();
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === undefined) throw error;
    throw new InputError(`cannot ${verb}: ${causeOf(code)}`, { file });
  }
}

/** The name that messages use for a path. */
export function displayName(path: string): string {
  return path === "-" ? "<stdin>" : path;
}

/** The same for every path to one file, and for a descriptor that is open on it. */
export function identity(file: string | number): string {
  try {
    const { dev, ino } =
      typeof file === "number" ? fstatSync(file, { bigint: true }) : statSync(file, { bigint: true });
    return ino === 0n && typeof file === "string" ? realpathSync(file) : `${dev}:${ino}`;
  } catch {
    return resolve(String(file));
  }
}

/** For a word that is no shipped name: whether it is meant as a file. Names may hold dots, as `fex-armv8.0` does. */
export function meansFile(word: string, path: string = word): boolean {
  return word === "-" || /[/\\]|\.[a-z]\w*$/i.test(word) || existsSync(path);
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
  if (path === "-") {
    if (hasReadStdin) throw new InputError("`-` is given twice, but standard input can be read only once", { file });
    hasReadStdin = true;
  }
  return attempt("read", file, () => {
    const descriptor = path === "-" ? STDIN : openSync(path, "r");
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
      if (descriptor !== STDIN) closeSync(descriptor);
    }
  });
}

/** A file's text. `writeOutput` then refuses to replace that file. */
export function readText(path: string, maxBytes: number = MEBIBYTE): string {
  const text = decodeText(readBytes(path, maxBytes), displayName(path));
  inputs.set(identity(path === "-" ? STDIN : path), displayName(path));
  return text;
}

export function makeFolder(path: string): void {
  attempt("make the folder", path, () => mkdirSync(path, { recursive: true }));
}

export function print(content: string | Uint8Array): void {
  stdoutIsFile ??= fstatSync(STDOUT).isFile();
  // Node's stream for a file takes a short write, as on a full disk, for a whole one.
  if (stdoutIsFile) attempt("write", "<stdout>", () => writeFileSync(STDOUT, content));
  else process.stdout.write(content);
}

/** Where a chain of symbolic links ends, though nothing is there yet. */
function linkTarget(path: string): string {
  if (!lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink()) return path;
  return linkTarget(resolve(realpathSync(dirname(path)), readlinkSync(path)));
}

function replaceFile(path: string, content: string | Uint8Array): void {
  // Loaded on use, to keep it out of the start-up time of commands that only print.
  const atomic: typeof writeFileAtomic = createRequire(import.meta.url)("write-file-atomic");
  // On its own, the library drops an interrupt that comes while it works. It also overlooks a short write, so we fill
  // its temporary file ourselves.
  holdInterrupts();
  atomic.sync(path, "", { tmpfileCreated: (temporary) => writeFileSync(temporary, content) });
}

/** Writes a file atomically, or standard output where the path is missing or `-`. See `heedInterrupts` for loops. */
export function writeOutput(path: string | undefined, content: string | Uint8Array): void {
  if (path === undefined || path === "-" || /^\/dev\/(stdout|fd\/1)$/.test(path)) {
    print(content);
    return;
  }
  attempt("write", path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    if (!existing) return replaceFile(linkTarget(path), content);
    // A device or a pipe must be written to, never replaced.
    if (!existing.isFile()) return writeFileSync(path, content);
    const input = inputs.get(identity(path));
    if (input) throw new InputError(`not written, as it is the input ${input}`, { file: path });
    replaceFile(path, content);
  });
}
