// Verifies every pair of the catalogue for the gallery's matrix. With --check, fails if the stored file differs.
import { execFile } from "node:child_process";
import { readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { promisify } from "node:util";
import { build } from "esbuild";
import writeFileAtomic from "write-file-atomic";
import { forNode } from "./bundle.ts";

const STORED = "src/gallery/pairs.json";
const SHARE = "dist/bench/pairs.js";

await build({ ...forNode, entryPoints: [".config/pairs-share.ts"], outfile: SHARE });
const count = availableParallelism();
const shares = await Promise.all(
  Array.from({ length: count }, (_, index) => promisify(execFile)(process.execPath, [SHARE, `${index}`, `${count}`])),
);
const lines = shares.flatMap(({ stdout }) => stdout.split("\n").filter(Boolean)).sort();
const text = `{\n${lines.join(",\n")}\n}\n`;

const failed = lines.filter((line) => /"verdict":"(unsound|undecided)"|"problem":(?!.*"isFinding":true)/.test(line));
if (!process.argv.includes("--check")) writeFileAtomic.sync(STORED, text);
else if (readFileSync(STORED, "utf8") !== text) failed.push(`${STORED} is stale: run \`npm run generate:pairs\``);
console.log([`${lines.length} pairs, ${text.split('"proved"').length - 1} proved`, ...failed].join("\n"));
process.exitCode = failed.length > 0 ? 1 : 0;
