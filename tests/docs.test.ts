import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { describe, expect, test } from "vitest";
import { ARMOR, mustRun, needTools, ROOT, run, scratch } from "./support/run.ts";

const SYSTEM_TOOLS = /\b(iverilog|verilator|yosys|gcc|clang|rustc|objdump|cc)\b/g;
/** Compiling against LLVM is slow, so the long tests of tests/llvm run these blocks. */
const BUILDS_PLUGIN = /llvm-config|opt-19/;
const pages = [
  "README.md",
  ...readdirSync(join(ROOT, "docs"))
    .filter((file) => file.endsWith(".md"))
    .map((file) => `docs/${file}`),
];
const PACKED = ["README.md", "LICENSE", ...JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8")).files];
const textOf = (page) => readFileSync(join(ROOT, page), "utf8");
const blocksOf = (page, language) =>
  [...textOf(page).matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\`$`, "gm"))].map(([, body]) => body);

/** A folder like the project's root, with `armor` on PATH and the package importable, that commands may write into. */
function workspace() {
  const cwd = scratch({ "package.json": '{ "type": "module" }' });
  for (const folder of ["examples", "most", "generated", "bench"])
    cpSync(join(ROOT, folder), join(cwd, folder), { recursive: true });
  mkdirSync(join(cwd, "node_modules/.bin"), { recursive: true });
  symlinkSync(ROOT, join(cwd, "node_modules/armor-shims"));
  symlinkSync(join(ROOT, "node_modules/@types"), join(cwd, "node_modules/@types"));
  writeFileSync(join(cwd, "node_modules/.bin/armor"), `#!/bin/sh\nexec "${process.execPath}" "${ARMOR}" "$@"\n`, {
    mode: 0o755,
  });
  const PATH = [join(cwd, "node_modules/.bin"), join(ROOT, "node_modules/.bin"), process.env.PATH].join(delimiter);
  return { cwd, env: { ...process.env, PATH } };
}

/** A line of `...` stands for any lines. */
function shows(output, shown) {
  const line = (text) => (text === "..." ? "(?:.*\\n)*?" : `${text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")}\\s*?\\n`);
  return new RegExp(`^${shown.map(line).join("")}\\s*$`).test(`${output}\n`);
}

test("a difference from the output shown is noticed", () => {
  expect(shows("a\nb\nc\n", ["a", "...", "c"])).toBe(true);
  expect(shows("a\nb\nc\n", ["a", "c"])).toBe(false);
  expect(shows("a\nb\n", ["a"])).toBe(false);
});

describe.each(pages)("%s", (page) => {
  const commands = blocksOf(page, "console")
    .filter((block) => !BUILDS_PLUGIN.test(block))
    .flatMap((block) => block.split(/^\$ /m).slice(1));
  const samples = blocksOf(page, "ts");

  if (commands.length > 0) {
    test("its commands give the output shown", (context) => {
      const steps = commands.map((text) => text.replaceAll("\\\n", " ").trimEnd().split("\n"));
      needTools(context, "bash", ...new Set(steps.flatMap(([command]) => command.match(SYSTEM_TOOLS) ?? [])));
      const options = workspace();
      for (const [command, ...shown] of steps) {
        const { stdout, status } = run("bash", ["-c", `exec 2>&1; ${command.replace(/^npx armor/, "armor")}`], options);
        expect(shows(stdout, shown), `$ ${command}\n${stdout}`).toBe(true);
        if (shown.every((line) => line === "...")) expect(status, command).toBe(0);
      }
    });
  }

  if (samples.length > 0) {
    test("its code samples compile, and print what their `// =>` comments say", () => {
      const options = workspace();
      for (const [index, sample] of samples.entries()) writeFileSync(join(options.cwd, `sample${index}.ts`), sample);
      const files = samples.map((_, index) => `sample${index}.ts`);
      mustRun("tsc", ["--strict", "--module", "nodenext", "--types", "node", "--skipLibCheck", ...files], options);
      for (const [index, sample] of samples.entries()) {
        const output = mustRun(process.execPath, [`sample${index}.js`], options).split("\n");
        for (const [, printed] of sample.matchAll(/\/\/ => (.*)/g)) expect(output).toContain(printed);
      }
    });
  }

  test("its links lead to what the package holds", () => {
    const targets = [...textOf(page).matchAll(/\]\((?!https?:)([^)#]*)(?:#([^)]*))?\)/g)];
    const broken = targets.filter(([, path, anchor]) => {
      const file = path ? join(dirname(page), path) : page;
      if (!existsSync(join(ROOT, file)) || !PACKED.includes(file.split("/")[0])) return true;
      if (!anchor) return false;
      const headings = textOf(file).match(/(?<=^#+ ).*/gm) ?? [];
      return !headings.some(
        (heading) =>
          heading
            .toLowerCase()
            .replace(/[^\w -]/g, "")
            .replaceAll(" ", "-") === anchor,
      );
    });
    expect(broken.map(([link]) => link)).toEqual([]);
  });
});
