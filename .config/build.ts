import { execFileSync } from "node:child_process";
import { readdirSync, rmSync } from "node:fs";
import { build } from "esbuild";
import { forNode } from "./bundle.ts";
import { buildGallery } from "./gallery.ts";

// A worker is found at run time as dist/cli/NAME.js, so the chunks that start it stand in that folder too.
const workers = readdirSync("src/cli").filter((file) => file.endsWith("-worker.ts"));

rmSync("dist", { recursive: true, force: true });
await build({
  ...forNode,
  entryPoints: ["main.ts", ...workers].map((file) => `src/cli/${file}`),
  outdir: "dist/cli",
  splitting: true,
});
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
