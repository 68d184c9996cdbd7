import { type ChildProcess, spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { InputError } from "../text/errors.ts";
import { attempt, causeOf } from "./files.ts";
import { heedInterrupts, holdInterrupts } from "./interrupts.ts";

const MAX_COMPLAINT_LINES = 8;

export interface Toolchain {
  /** Each is a command and its first arguments. */
  readonly compiler: readonly string[];
  readonly launcher: readonly string[];
}

async function outputOf(child: ChildProcess, what: string, advice: string): Promise<string> {
  let [output, complaint] = ["", ""];
  child.stdout?.setEncoding("utf8").on("data", (chunk: string) => (output += chunk));
  child.stderr?.setEncoding("utf8").on("data", (chunk: string) => (complaint += chunk));
  const [status, signal] = await once(child, "close").catch(({ code = "" }: NodeJS.ErrnoException) => {
    throw new InputError(`cannot run ${what}: ${code === "ENOENT" ? "it was not found" : causeOf(code)}; ${advice}`);
  });
  if (status === 0) return output;
  const said = complaint.trimEnd().split("\n").slice(0, MAX_COMPLAINT_LINES).join("\n");
  throw new InputError(`${what} ended with ${signal ?? `status ${status}`}; ${advice}\n${said}`.trimEnd());
}

/** Compiles and runs a C program in a temporary folder, and returns what it printed. Its messages pass through. */
export async function compileAndRun(source: string, args: readonly string[], tools: Toolchain): Promise<string> {
  holdInterrupts();
  const folder = attempt("write", tmpdir(), () => mkdtempSync(join(tmpdir(), "armor-")));
  let child: ChildProcess | undefined;
  const tidy = (): void => {
    child?.kill();
    rmSync(folder, { recursive: true, force: true });
  };
  holdInterrupts(tidy);
  try {
    const [file, program] = [join(folder, "calibrate.c"), join(folder, "calibrate")];
    attempt("write", file, () => writeFileSync(file, source));
    const [compiler, ...flags] = tools.compiler;
    child = spawn(compiler, [...flags, "-O2", file, "-o", program], { stdio: ["ignore", "ignore", "pipe"] });
    await outputOf(child, compiler, "name GCC or Clang with --cc, or write the C file with --source");
    const [command, ...rest] = [...tools.launcher, program, ...args];
    child = spawn(command, rest, { stdio: ["ignore", "pipe", "inherit"] });
    const advice = "a program for another processor needs --run, or --source and a run on that processor";
    return await outputOf(child, tools.launcher[0] ?? "the compiled program", advice);
  } finally {
    tidy();
    await heedInterrupts();
  }
}
