import { execFileSync } from "node:child_process";
import { readdirSync, rmSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { build } from "esbuild";
import { assets, externalExcept, forNode, onlyCommand } from "./bundle.ts";
import { buildGallery } from "./gallery.ts";
import { licences } from "./notices.ts";

// A worker is found at run time as dist/cli/NAME.js, so the chunks that start it stand in that folder too.
const workers = readdirSync("src/cli").filter((file) => file.endsWith("-worker.ts"));

rmSync("dist", { recursive: true, force: true });
// Every command loads these, and as some thirty CommonJS files they would slow its start by a tenth.
const INLINED = ["commander", "fastest-levenshtein", "handlebars/runtime.js"];
const command = {
  ...forNode,
  outdir: "dist/cli",
  splitting: true,
  metafile: true,
  packages: "bundle",
  // Inlined CommonJS loads Node's own modules through `require`.
  banner: {
    js: 'import { createRequire as requireFor } from "node:module"; const require = requireFor(import.meta.url);',
  },
} as const;
const all = await build({
  ...command,
  entryPoints: [
    { in: "src/cli/main.ts", out: "commands" },
    ...workers.map((file) => ({ in: `src/cli/${file}`, out: basename(file, ".ts") })),
  ],
  plugins: [assets, externalExcept(INLINED)],
});
// `run` is called once for each of thousands of small tests. Among all commands, its code is split over thirty files.
const run = await build({
  ...command,
  entryPoints: [{ in: "src/cli/main.ts", out: "only-run" }],
  minifyWhitespace: true,
  plugins: [onlyCommand("run"), assets, externalExcept([...INLINED, "ts-pattern"])],
});
const CHOOSER = 'await import(process.argv[2] === "run" ? "./only-run.js" : "./commands.js");';
writeFileSync("dist/cli/main.js", `#!/usr/bin/env node\n${CHOOSER}\n`, { mode: 0o755 });
writeFileSync("dist/cli/licenses.txt", licences("The command holds the software below.", [all.metafile, run.metafile]));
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
