import { spawn } from "node:child_process";
import { once } from "node:events";
import {
  closeSync,
  fstatSync,
  mkdtempSync,
  openSync,
  readSync,
  rmSync,
  type Stats,
  statSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { Disassembly, OBJDUMP_FLAGS } from "../asm/survey/disassembly.ts";
import { type Layout, readLayout } from "../asm/survey/elf.ts";
import { InputError } from "../text/errors.ts";
import { attempt, displayName, MEBIBYTE, readBytes } from "./files.ts";
import { heedInterrupts, holdInterrupts } from "./interrupts.ts";

const MAX_PIPED_BYTES = 1024 * MEBIBYTE;
const MAX_COMPLAINT = 2 ** 12;
const ADVICE = "install GNU binutils for x86-64, or name its objdump with --objdump";

function layoutOf(path: string, file: string): Layout {
  return attempt("read", file, () => {
    const descriptor = openSync(path, "r");
    try {
      const { size } = fstatSync(descriptor);
      return readLayout((offset, length) => {
        const bytes = new Uint8Array(Math.max(0, Math.min(length, size - offset)));
        return bytes.length === 0 ? bytes : bytes.subarray(0, readSync(descriptor, bytes, 0, bytes.length, offset));
      }, file);
    } finally {
      closeSync(descriptor);
    }
  });
}

async function disassemble(path: string, file: string, objdump: string, unseen?: Set<number>): Promise<Disassembly> {
  const code = new Disassembly(layoutOf(path, file), unseen);
  // An absolute path cannot be taken for an option or an @file.
  const child = spawn(objdump, [...OBJDUMP_FLAGS, resolve(path)], {
    stdio: ["ignore", "pipe", "pipe"],
    env: { ...process.env, LC_ALL: "C" },
  });
  let complaint = "";
  child.stdout.setEncoding("utf8").on("data", (chunk: string) => code.feed(chunk));
  child.stderr.setEncoding("utf8").on("data", (chunk: string) => {
    if (complaint.length < MAX_COMPLAINT) complaint += chunk;
  });
  const [status, signal] = await once(child, "close").catch(({ code: cause }: NodeJS.ErrnoException) => {
    throw new InputError(`cannot run ${objdump}: ${cause === "ENOENT" ? "it was not found" : cause}; ${ADVICE}`);
  });
  if (status !== 0) {
    const said = complaint.trim().split("\n").at(-1) || `it ended with ${signal ?? `status ${status}`}`;
    throw new InputError(`${objdump} cannot disassemble it: ${said}`, { file });
  }
  if (code.instructions === 0 || code.headings.size === 0) {
    throw new InputError(`${objdump} shows no code in it; it needs section headers, and GNU's objdump`, { file });
  }
  return code;
}

function isPipe(stats: Stats): boolean {
  return stats.isFIFO() || stats.isSocket();
}

/** Streams objdump's disassembly of an x86-64 ELF file, or of standard input for `-`. See `Disassembly` for `unseen`. */
export async function readBinary(path: string, objdump: string, unseen?: Set<number>): Promise<Disassembly> {
  // objdump has to seek, so what comes through a pipe is copied to a file.
  if (path !== "-" && !attempt("read", path, () => isPipe(statSync(path))))
    return disassemble(path, path, objdump, unseen);
  const bytes = readBytes(path, MAX_PIPED_BYTES);
  holdInterrupts();
  const folder = attempt("write", tmpdir(), () => mkdtempSync(join(tmpdir(), "armor-")));
  const tidy = (): void => rmSync(folder, { recursive: true, force: true });
  holdInterrupts(tidy);
  try {
    const copy = join(folder, "binary");
    attempt("write", copy, () => writeFileSync(copy, bytes));
    return await disassemble(copy, displayName(path), objdump, unseen);
  } finally {
    tidy();
    await heedInterrupts();
  }
}
