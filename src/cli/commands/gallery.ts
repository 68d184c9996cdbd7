import { existsSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { Command } from "commander";
import { InputError } from "../../text/errors.ts";
import { attempt, MEBIBYTE, makeFolder, readBytes, writeOutput } from "../files.ts";
import { printLines } from "../output.ts";

const PAGE = "index.html";
const SIGNATURE = '<meta name="generator" content="armor-shims">';
const MAX_BYTES = 16 * MEBIBYTE;

function writeGallery({ outDir, force }: { outDir: string; force?: boolean }): void {
  const built = fileURLToPath(new URL("../gallery/", import.meta.url));
  const page = join(outDir, PAGE);
  if (!force && existsSync(page) && !readBytes(page, MAX_BYTES).includes(SIGNATURE)) {
    throw new InputError("this page is not a gallery; choose another folder, or add --force to replace it", {
      file: page,
    });
  }
  makeFolder(outDir);
  for (const file of attempt("read", built, () => readdirSync(built))) {
    writeOutput(join(outDir, file), readBytes(join(built, file), MAX_BYTES));
  }
  printLines([pathToFileURL(page).href]);
}

export function define(command: Command): void {
  command
    .description("write a web page of all models and shims, and print its address")
    .requiredOption("--out-dir <folder>", `where to write ${PAGE} and the files that it needs`)
    .option("--force", `replace an ${PAGE} that is not a gallery`)
    .addHelpText(
      "after",
      `
The page works offline, straight from the folder, and on any web server.

Example:
  armor gallery --out-dir gallery`,
    )
    .action(writeGallery);
}
