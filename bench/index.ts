// `npm run bench [NAME...]` runs bench/NAME.bench.ts, or all of them, one after another.
import { spawnSync } from "node:child_process";
import { readdirSync } from "node:fs";
import { cpus } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import { forNode } from "../.config/bundle.ts";

const ENDING = ".bench.ts";
const known = readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith(ENDING))
  .map((file) => file.slice(0, -ENDING.length));
const names = process.argv.length > 2 ? process.argv.slice(2) : known;
const unknown = names.find((name) => !known.includes(name));
if (unknown) {
  console.error(`no benchmark "${unknown}"; known: ${known.join(", ")}`);
  process.exit(2);
}

console.log(`${cpus().length} x ${cpus()[0].model}, Node.js ${process.version}`);
for (const name of names) {
  console.log(`\n## ${name}`);
  // Bundled as the product is, so that the code under measurement is the same.
  const outfile = `dist/bench/${name}.js`;
  await build({ ...forNode, entryPoints: [join(import.meta.dirname, name + ENDING)], outfile });
  if (spawnSync(process.execPath, [outfile], { stdio: "inherit" }).status !== 0) process.exitCode = 1;
}
