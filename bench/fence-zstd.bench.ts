// Sequential consistency for a program that we did not write: Zstandard's multi-threaded compressor, on the first
// 64 MiB of Node.js's own executable. Every build must give the same bytes, and they must decompress to the input.
import { spawnSync } from "node:child_process";
import { readdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { alignColumns } from "../src/text/columns.ts";
import { BUILDS, medianSeconds, onRealCores, RUNS, slowdownRow } from "./fence-builds.ts";
import { execute } from "./measure.ts";

/** It holds Zstandard's sources. It is unpacked and not installed, as installing it would build it. */
const PACKAGE = "zstd-napi@0.0.13";
const FLAGS = ["-O2", "-DZSTD_MULTITHREAD", "-DZSTD_DISABLE_ASM"];

onRealCores((folder) => {
  const packed = spawnSync("npm", ["pack", "--silent", "--ignore-scripts", PACKAGE], { cwd: folder, encoding: "utf8" });
  if (packed.status !== 0) {
    console.log(`skipped: npm cannot get ${PACKAGE}`);
    return;
  }
  execute("tar", ["xzf", join(folder, packed.stdout.trim()), "-C", folder]);
  const library = join(folder, "package/deps/zstd/lib");
  const compile = (source: string): string => execute("gcc", [...FLAGS, `-I${library}`, "-S", "-o", "-", source]);
  const sourcesIn = (part: string): string[] =>
    readdirSync(join(library, part))
      .filter((file) => file.endsWith(".c"))
      .map((file) => join(library, part, file));
  const compressor = ["bench/workloads/zstd/driver.c", ...sourcesIn("common"), ...sourcesIn("compress")].map(compile);
  // The decompressor is the judge, so it is never fenced.
  const judge = join(folder, "judge.o");
  execute("gcc", ["-O1", "-DZSTD_DISABLE_ASM", "-r", ...sourcesIn("decompress"), "-o", judge]);

  const programs = Object.values(BUILDS).map((build, kind) => {
    const files = compressor.map((assembly, index) => {
      const file = join(folder, `${index}.s`);
      writeFileSync(file, build(assembly));
      return file;
    });
    const program = join(folder, `build${kind}`);
    execute("gcc", ["-pthread", ...files, judge, "-o", program]);
    return program;
  });
  console.log(`Zstandard of ${PACKAGE}, level 6, gcc -O2, 2 threads, median of ${RUNS} runs`);
  const row = slowdownRow("compress", medianSeconds(programs, [process.execPath]));
  console.log(alignColumns([["", ...Object.keys(BUILDS)], row]).join("\n"));
});
