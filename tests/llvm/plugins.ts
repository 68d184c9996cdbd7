/** The passes under test. LLVM's headers take most of a build, so they are compiled once. */
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { emitPlacer } from "../../src/emit/placer/emit.ts";
import { mustRun, needTools } from "../support/run.ts";

export const HOSTS = {
  x86: { upstream: "sc", model: "x86", triple: "x86_64-linux-gnu", qemu: "qemu-x86_64" },
  aarch64: { upstream: "x86", model: "aarch64", triple: "aarch64-linux-gnu", qemu: "qemu-aarch64" },
  riscv: { upstream: "x86", model: "riscv", triple: "riscv64-linux-gnu", qemu: "qemu-riscv64" },
};

let folder: string | undefined;

export function removePlugins() {
  if (folder) rmSync(folder, { recursive: true, force: true });
  folder = undefined;
}

/** Runs the C++ compiler on code that includes a pass, in the folder of the passes. */
export function compileWithHeaders(args) {
  const flags = ["-fPIC", "-Wall", "-Werror", ...mustRun("llvm-config-19", ["--cxxflags"]).trim().split(/\s+/)];
  if (!existsSync(join(folder, "headers.pch"))) {
    writeFileSync(join(folder, "headers.h"), emitPlacer("sc", "x86", "llvm").match(/#include "llvm.*?#endif\n/s)[0]);
    const precompile = ["-fpch-instantiate-templates", "-x", "c++-header", "headers.h", "-o", "headers.pch"];
    mustRun("clang++-19", [...flags, ...precompile], { cwd: folder });
  }
  mustRun("clang++-19", [...flags, "-I.", "-include-pch", "headers.pch", ...args], { cwd: folder });
}

/** The path of the plugin for one of `HOSTS`. */
export function pluginFor(context, { upstream, model }) {
  if (!folder) needTools(context, "clang-19", "clang++-19", "opt-19", "llvm-config-19", "llvm-objdump-19");
  folder ??= mkdtempSync(join(tmpdir(), "armor-"));
  const stem = join(folder, `${upstream}-on-${model}`);
  if (!existsSync(`${stem}.so`)) {
    writeFileSync(`${stem}.cpp`, emitPlacer(upstream, model, "llvm"));
    compileWithHeaders(["-shared", `${stem}.cpp`, "-o", `${stem}.so`]);
  }
  return `${stem}.so`;
}

/** Clang's flags for a plugin and its options. */
export function passFlags(plugin, ...options) {
  return [`-fpass-plugin=${plugin}`, `-fplugin=${plugin}`, ...options.flatMap((option) => ["-mllvm", option])];
}
