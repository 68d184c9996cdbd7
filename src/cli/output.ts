import { print } from "./files.ts";

/** Exit statuses. */
export const NEGATIVE_FINDING = 1;
export const BAD_INPUT = 2;

const REDRAW_MILLISECONDS = 100;

export function printLines(lines: readonly string[]): void {
  print(`${lines.join("\n")}\n`);
}

export function printJson(value: unknown): void {
  printLines([JSON.stringify(value, null, 2)]);
}

/** Prints the answer to a query, as JSON or as lines. */
export function printResult<Result>(
  result: Result,
  json: boolean | undefined,
  lines: (result: Result) => readonly string[],
): void {
  if (json) printJson(result);
  else printLines(lines(result));
}

/** A file's name may hold control characters, which a terminal would obey. */
export function warn(message: string): void {
  process.stderr.write(`armor: ${message.replace(/[^\P{Cc}\n\t]/gu, "?")}\n`);
}

/** Raises the exit status, so that bad input is not hidden by a later finding. */
export function exitWith(status: number): void {
  process.exitCode = Math.max(Number(process.exitCode ?? 0), status);
}

export interface Progress {
  update(done: number, total: number): void;
  clear(): void;
}

/** A progress line on standard error, shown on a terminal only. */
export function progress(label: string): Progress {
  let drawnAt = performance.now();
  const draw = (text: string): void => {
    if (process.stderr.isTTY && process.env.TERM !== "dumb") process.stderr.write(`\r\x1b[K${text}`);
  };
  return {
    update(done, total) {
      if (performance.now() - drawnAt < REDRAW_MILLISECONDS) return;
      drawnAt = performance.now();
      draw(`${label} ${done} of ${total}`);
    },
    clear: () => draw(""),
  };
}
