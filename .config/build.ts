import { execFileSync } from "node:child_process";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { build } from "esbuild";
import { assets, externalExcept, forNode } from "./bundle.ts";
import { buildGallery } from "./gallery.ts";
import { licences } from "./notices.ts";

// A worker is found at run time as dist/cli/NAME.js, so the chunks that start it stand in that folder too.
const workers = readdirSync("src/cli").filter((file) => file.endsWith("-worker.ts"));

rmSync("dist", { recursive: true, force: true });
// Every command loads these, and as some thirty CommonJS files they would slow its start by a tenth.
const INLINED = ["commander", "fastest-levenshtein", "handlebars/runtime.js"];
const { metafile } = await build({
  ...forNode,
  entryPoints: ["main.ts", ...workers].map((file) => `src/cli/${file}`),
  outdir: "dist/cli",
  splitting: true,
  metafile: true,
  packages: "bundle",
  plugins: [assets, externalExcept(INLINED)],
  // Inlined CommonJS loads Node's own modules through `require`.
  banner: {
    js: 'import { createRequire as requireFor } from "node:module"; const require = requireFor(import.meta.url);',
  },
});
writeFileSync("dist/cli/licenses.txt", licences("The command holds the software below.", [metafile]));
await build({ ...forNode, entryPoints: ["src/index.ts", "src/place/index.ts"], outdir: "dist", splitting: true });
const tsc = (...args: string[]): unknown =>
  execFileSync(process.execPath, ["node_modules/typescript/bin/tsc", "--declaration", ...args], { stdio: "inherit" });
tsc("--emitDeclarationOnly", "--outDir", "dist/types");
const shims = readdirSync("generated").filter((file) => file.endsWith(".ts"));
tsc(
  "--ignoreConfig",
  "--strict",
  "--module",
  "nodenext",
  "--outDir",
  "dist/generated",
  ...shims.map((file) => `generated/${file}`),
);
await buildGallery();
