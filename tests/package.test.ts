import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { dirname, join } from "node:path";
import { expect, test } from "vitest";
import { mustRun, ROOT, scratch } from "./support/run.ts";

const USE = `import { compare, emit, synthesise } from "armor-shims";
import { Shim } from "armor-shims/generated/sc-on-tso";
import { createPlacer } from "armor-shims/place";

const shim = new Shim();
shim.step("st");
const [block] = createPlacer("sc", "tso").place([{ operations: ["st", "ld"], successors: [] }]);
export const answers: string[] = [
  compare("power:lwsync", "tso:ppo").relation,
  emit(synthesise("sc", "tso"), "verilog").slice(0, 2),
  shim.step("ld").join(),
  String(block?.emit.flat()),
];
`;

// .ci/install checks real installs, from the tarball and from git, which need the registry.
test("the packed files, with only the run-time dependencies beside them, give the command and a typed library", () => {
  const cwd = scratch({ "use.mts": USE });
  const installed = join(cwd, "node_modules/armor-shims");
  const { dependencies, bin, files } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
  for (const path of ["package.json", ...files.filter((entry) => !entry.startsWith("!"))]) {
    cpSync(join(ROOT, path), join(installed, path), { recursive: true });
  }
  for (const name of Object.keys(dependencies)) {
    mkdirSync(dirname(join(cwd, "node_modules", name)), { recursive: true });
    symlinkSync(join(ROOT, "node_modules", name), join(cwd, "node_modules", name));
  }

  expect(mustRun(process.execPath, [join(installed, bin.armor), "shim", "sc", "tso"], { cwd })).toContain("mfence; ld");
  expect(existsSync(join(installed, "generated/tso-on-power.v"))).toBe(true);
  const tsc = join(ROOT, "node_modules/typescript/bin/tsc");
  mustRun(process.execPath, [tsc, "--strict", "--module", "nodenext", "use.mts"], { cwd });
  const print = 'import("./use.mjs").then(({ answers }) => console.log(answers.join(" ")))';
  expect(mustRun(process.execPath, ["-e", print], { cwd })).toBe("weaker // mfence,ld st,mfence,ld\n");
  // A CommonJS project, as the manual has it.
  const required =
    '(process.features.require_module ? Promise.resolve(require("armor-shims")) : import("armor-shims"))';
  const script = `${required}.then(({ getModel }) => console.log(getModel("arm64").name))`;
  expect(mustRun(process.execPath, ["--input-type=commonjs", "-e", script], { cwd })).toBe("aarch64\n");
});
