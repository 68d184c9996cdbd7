/** Ctrl-C ends the process at once, except while a temporary file exists. */
import { setImmediate } from "node:timers/promises";

const SIGNALS = ["SIGINT", "SIGTERM", "SIGHUP"] as const;

let tidying: (() => void)[] | undefined;

function release(): void {
  for (const signal of SIGNALS) process.off(signal, stop);
  tidying = undefined;
}

function stop(signal: NodeJS.Signals): void {
  for (const tidy of tidying ?? []) tidy();
  release();
  process.kill(process.pid, signal);
}

/** Makes an interrupt wait for the event loop, and run `tidy` first. Call `heedInterrupts` before any long work. */
export function holdInterrupts(tidy?: () => void): void {
  if (!tidying) for (const signal of SIGNALS) process.on(signal, stop);
  tidying ??= [];
  if (tidy) tidying.push(tidy);
}

/** Acts on an interrupt that was held, and holds no more. */
export async function heedInterrupts(): Promise<void> {
  if (!tidying) return;
  // Signals arrive when the loop polls, and only the second turn is sure to follow a poll.
  await setImmediate();
  await setImmediate();
  release();
}
