import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { type BuildOptions, build } from "esbuild";
import { assets } from "./bundle.ts";
import { licences } from "./notices.ts";

const OUT = "dist/gallery";

// A page at a file URL can load classic scripts, but no modules.
const forBrowser = {
  bundle: true,
  format: "iife",
  target: ["chrome111", "firefox121", "safari16.4"],
  minify: true,
  charset: "utf8",
  metafile: true,
  plugins: [assets],
  logLevel: "warning",
} satisfies BuildOptions;

const PREAMBLE = `The gallery holds the software below, each under its own licence.

Viz.js holds Graphviz and Expat in object code form. Graphviz is under the Eclipse Public License, and its source is at
https://www.graphviz.org. Expat is under the MIT licence, and its source is at https://libexpat.github.io.`;

/** Bundles the page with the library, so that `armor gallery` only has to copy it. */
export async function buildGallery(): Promise<void> {
  const worker = await build({
    ...forBrowser,
    entryPoints: ["src/gallery/worker.ts"],
    define: { "import.meta.url": "location.href" },
    write: false,
  });
  const page = await build({
    ...forBrowser,
    entryPoints: ["main.tsx", "styles/index.css"].map((file) => ({ in: `src/gallery/${file}`, out: "armor-gallery" })),
    outdir: OUT,
    define: {
      WORKER_SOURCE: JSON.stringify(worker.outputFiles[0].text),
      EXAMPLE_MODEL: JSON.stringify(readFileSync("examples/models/accelerator.yaml", "utf8")),
    },
  });
  writeFileSync(join(OUT, "armor-gallery-licenses.txt"), licences(PREAMBLE, [worker.metafile, page.metafile]));
  copyFileSync("src/gallery/index.html", join(OUT, "index.html"));
}
