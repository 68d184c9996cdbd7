/** Programs that run on this machine through the pass. */
import { cpSync, readFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ARMOR, mustRun, needTools, ROOT, run, scratch } from "../support/run.ts";
import { compileWithHeaders, HOSTS, passFlags, pluginFor } from "./plugins.ts";

function nativePlugin(context) {
  if (process.arch !== "x64") context.skip("needs an x86-64 machine");
  return pluginFor(context, HOSTS.x86);
}

test.for(["dekker", "store-buffering"])("%s fails on real cores without the pass, and not with it", (name, context) => {
  const plugin = nativePlugin(context);
  if (availableParallelism() < 2) context.skip("needs two cores");
  const cwd = scratch();
  const source = join(ROOT, "examples/dekker", `${name}.c`);
  mustRun("clang-19", ["-O2", "-pthread", source, "-o", "native"], { cwd });
  mustRun("clang-19", ["-O2", "-pthread", ...passFlags(plugin), source, "-o", "fenced"], { cwd });
  const size = name === "dekker" ? "100000" : "200";
  // On a busy machine the threads seldom run at the same moment.
  let failed = false;
  for (let attempt = 0; attempt < 30 && !failed; attempt++) {
    failed = run("./native", [size], { cwd }).status === 1;
    expect(run("./fenced", [size], { cwd }).status).toBe(0);
  }
  expect(failed).toBe(true);
});

test("-armor-count reports once for all files, and link-time optimisation keeps the fences", (context) => {
  const flags = ["-O2", ...passFlags(nativePlugin(context), "-armor-count")];
  const cwd = scratch({
    "loop.c": "long a, b; long loop(int n) { long sum = 0; while (n--) { a = n; sum += b; } return sum; }",
    "main.c": "long loop(int); int main(int count, char **words) { return loop(1000 * count); }",
  });
  for (const linking of [[], ["-flto", "-fuse-ld=lld"]]) {
    mustRun("clang-19", [...flags, ...linking, "loop.c", "main.c", "-o", "counted"], { cwd });
    const [one, two] = [[], ["more"]].map((args) => run("./counted", args, { cwd }).stderr);
    const fencesIn = (text) => Number(text.match(/^armor: executed (\d+) fences and 0 ordered accesses\n$/)[1]);
    expect(fencesIn(two) - fencesIn(one)).toBe(1000);
    expect(mustRun("llvm-objdump-19", ["-d", "counted"], { cwd })).toContain("notb");
  }
});

test("the example JIT links the pass in, and runs lifted code through it", (context) => {
  nativePlugin(context);
  const jit = join(scratch(), "jit");
  const libraries = mustRun("llvm-config-19", ["--ldflags", "--libs"]).trim().split(/\s+/);
  compileWithHeaders([join(ROOT, "examples/llvm/jit.cpp"), ...libraries, "-o", jit]);
  expect(mustRun(jit, [join(ROOT, "examples/llvm/lifted.ll")], { timeout: 60_000 })).toMatch(
    /^received 42, after [1-9] fences\n$/,
  );
});

test("the manual's quick start gives the output shown", (context) => {
  nativePlugin(context);
  needTools(context, "c++", "bash");
  const cwd = scratch();
  cpSync(join(ROOT, "examples"), join(cwd, "examples"), { recursive: true });
  const page = readFileSync(join(ROOT, "docs/embedding.md"), "utf8");
  const blocks = [...page.matchAll(/^```console\n(.*?)^```$/gms)].filter(([block]) => /llvm-config|opt-19/.test(block));
  const steps = blocks.flatMap(([, block]) => block.split(/^\$ /m).slice(1));
  for (const [command, ...shown] of steps.map((step) => step.split("\n"))) {
    const script = `exec 2>&1; ${command.replace(/^armor/, '"$0" "$1"')}`;
    expect(mustRun("bash", ["-c", script, process.execPath, ARMOR], { cwd }), command).toBe(shown.join("\n"));
  }
  expect(readFileSync(join(cwd, "fenced.ll"), "utf8")).toContain("lock notb");
});
