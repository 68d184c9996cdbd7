import { spawnSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { dirname, join } from "node:path";
import { onTestFinished } from "vitest";

export const ROOT = join(import.meta.dirname, "../..");
export const ARMOR = join(ROOT, "dist/cli/main.js");

export function run(command, args, options = {}) {
  return spawnSync(command, args, { encoding: "utf8", maxBuffer: 2 ** 28, ...options });
}

/** Standard output of a command that must succeed. */
export function mustRun(command, args, options = {}) {
  const result = run(command, args, options);
  if (result.status === 0) return result.stdout;
  throw new Error(`${command} ${args.join(" ")} failed: ${result.error ?? ""}\n${result.stdout}\n${result.stderr}`);
}

/** Runs the built command. */
export function armor(args, options = {}) {
  return run(process.execPath, [ARMOR, ...args], options);
}

/** A folder with the given files, removed when the current test ends. */
export function scratch(files = {}) {
  const folder = mkdtempSync(join(tmpdir(), "armor-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}

/** Skips the test with a message where a system tool is missing. In CI that is a failure. */
export function needTools(context, ...tools) {
  const missing = tools.filter((tool) => run(tool, ["--version"]).error);
  if (missing.length === 0) return;
  const message = `needs ${missing.join(", ")} on PATH`;
  if (process.env.CI) throw new Error(message);
  context.skip(message);
}
