import { readdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { armor, ROOT, scratch } from "../support/run.ts";

const SB = readFileSync(join(ROOT, "examples/litmus/sb.litmus"), "utf8");

test("reads standard input, and takes --from and the shim's flags", () => {
  const { status, stdout } = armor(["translate", "-", "--from", "sc", "--to", "arm64", "--fences-only"], { input: SB });
  expect(status).toBe(0);
  expect(stdout).toMatch(/^AArch64 SB\n/);
  expect(stdout.match(/DMB ISH\b/g)).toHaveLength(2);
});

test("a file that fails does not stop the others, and nothing is written over an input or another output", () => {
  const cwd = scratch({
    "a/sb.litmus": SB,
    "b/sb.litmus": SB,
    "bad.litmus": SB.replace("movq", "movz"),
    "out/own.litmus": SB,
    "z.litmus": SB,
  });
  symlinkSync("out", join(cwd, "link"));
  const files = ["a", "b", "bad.litmus", "out/own.litmus", "missing.litmus", "z.litmus", "./z.litmus"];
  const { status, stdout, stderr } = armor(["translate", ...files, "--to", "riscv", "--out-dir", "link", "--json"], {
    cwd,
  });
  expect(status).toBe(2);
  expect(stderr.trim().split("\n")).toEqual([
    "armor: b/sb.litmus: not written, as link/sb.litmus is the translation of a/sb.litmus",
    expect.stringMatching(/^armor: bad.litmus:5: .*movz/),
    "armor: out/own.litmus: not written, as link/own.litmus is the input out/own.litmus",
    "armor: missing.litmus: cannot read: no such file or folder",
  ]);
  expect(
    JSON.parse(stdout)
      .map(({ output }) => output)
      .filter(Boolean),
  ).toEqual(["link/sb.litmus", "link/z.litmus"]);
  expect(readdirSync(join(cwd, "out"))).toEqual(["own.litmus", "sb.litmus", "z.litmus"]);
  expect(readFileSync(join(cwd, "out/own.litmus"), "utf8")).toBe(SB);
});

test("a user's model is a target too, and the result runs under it", () => {
  const model = join(ROOT, "examples/models/accelerator.yaml");
  const { stdout: input } = armor(["translate", "-", "--from", "sc", "--to", model], { input: SB });
  expect(armor(["run", "-", "--model", model], { input }).stdout).toContain("Observation SB Never");
});
