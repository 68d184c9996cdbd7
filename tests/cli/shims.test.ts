import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { armor, ROOT, scratch } from "../support/run.ts";

const ACCELERATOR = readFileSync(join(ROOT, "examples/models/accelerator.yaml"), "utf8");
const json = (args, options) => JSON.parse(armor([...args, "--json"], options).stdout);

test("a model file works wherever a name does, in UTF-16 and at a path with spaces and a colon", () => {
  const file = "my models/a:b.yaml";
  const cwd = scratch({ [file]: Buffer.from(`\uFEFF${ACCELERATOR.replaceAll("\n", "\r\n")}`, "utf16le") });
  expect(json(["show", `${file}:WAIT.ALL`], { cwd }).name).toBe("accelerator:wait.all");
  expect(json(["compare", file, "TSO"], { cwd }).relation).toBe("weaker");
  expect(json(["trace", "x86_64", file, "LD", "ld;st"], { cwd }).emit).toEqual([
    "ld",
    "wait.loads",
    "ld",
    "wait.loads",
    "st",
  ]);
  expect(armor(["build", "--out-dir", "out", `sc:${file}`, file, "x86"], { cwd }).status).toBe(0);
  expect(readdirSync(join(cwd, "out"))).toEqual([
    "accelerator-on-x86.ts",
    "accelerator-on-x86.v",
    "sc-on-accelerator.ts",
    "sc-on-accelerator.v",
  ]);
});

test("standard input can hold a model", () => {
  expect(json(["shim", "sc", "-"], { input: ACCELERATOR }).downstream).toBe("accelerator");
});

test("the catalogue has every model of the interface", () => {
  const names = json(["models"]).map(({ name }) => name);
  const wanted =
    "sc tso pso rmo ibm370 power armv7 isca15-rmo16 x86 aarch64 riscv riscv-ztso pc wc rcsc rcpc prc itanium alpha";
  expect(names).toEqual(expect.arrayContaining(wanted.split(" ")));
});

test("a trace says why", () => {
  expect(json(["trace", "sc", "tso", "st", "ld"]).steps[1]).toEqual({
    input: "ld",
    state: 1,
    emit: ["mfence", "ld"],
    next: 0,
    why: "orders the st of step 1 before this ld",
  });
});

test("a template and a cost profile can be replaced", () => {
  const cwd = scratch({
    "t.hbs": "{{#each outputs}}{{#if isFence}}{{asm}};{{/if}}{{/each}}",
    "c.yaml": "format: armor-costs/1\nname: c\nmix: { ld: 1, st: 1 }\ndefaults: { fence: 1 }\n",
  });
  const args = ["shim", "sc", "riscv", "--fences-only", "--template", "t.hbs", "--costs", "c.yaml"];
  expect(armor(args, { cwd }).stdout).toContain("fence rw,rw;");
});

test("a stored shim is emitted again only if it is sound and for the pair", () => {
  const stored = armor(["shim", "sc", "tso", "--json"]).stdout;
  const from = (input, upstream = "sc") => armor(["shim", upstream, "tso", "--from", "-", "--json"], { input });
  expect(from(stored).stdout).toBe(stored);
  expect(from(stored.replace('["mfence","ld"]', '["ld"]'))).toMatchObject({ status: 1, stdout: "" });
  expect(from(stored, "ibm370").stderr).toContain("this shim is for sc on tso");
});

test("a failed run leaves the output file as it was", () => {
  const cwd = scratch({ "out.ts": "kept", "t.hbs": "{{nothing}}" });
  expect(armor(["shim", "sc", "tso", "--template", "t.hbs", "-o", "out.ts"], { cwd }).status).toBe(2);
  expect(readFileSync(join(cwd, "out.ts"), "utf8")).toBe("kept");
  expect(readdirSync(cwd)).toEqual(["out.ts", "t.hbs"]);
});

test.each([
  ["shim sc pc", 1, "no shim for sc on pc: no fence of pc enforces"],
  ["shim sc tos", 2, 'unknown model "tos"; did you mean "tso"?'],
  ["shim sc missing.yaml", 2, "missing.yaml: cannot read: no such file"],
  ["shim sc folder", 2, "folder: cannot read: this is a folder"],
  ["shim sc bad.yaml", 2, "bad.yaml:10: ragged row"],
  ["shim sc tso --emit verilg", 2, 'did you mean "verilog"?'],
  ["shim x86 aarch64 --level v8", 2, "unknown feature level of aarch64"],
  ["shim sc tso -o folder", 2, "folder: cannot write: this is a folder"],
  ["shim sc tso -o nowhere/x", 2, "nowhere/x: cannot write: no such file"],
  ["show power:lwsnyc", 2, 'did you mean "lwsync"?'],
  ["trace sc tso load", 2, 'unknown operation of sc "load"'],
  ["build --out-dir out sc", 2, "name a pair as UP:DOWN"],
  ["shim sc", 2, "missing required argument"],
  ["shimm", 2, "Did you mean shim?"],
])("armor %s exits with %i", (line, status, message) => {
  const cwd = scratch({ "folder/x": "", "bad.yaml": ACCELERATOR.replace("st  L ", "st ") });
  const result = armor(line.split(" "), { cwd });
  expect(result).toMatchObject({ status, stdout: "", stderr: expect.stringContaining(message) });
  expect(result.stderr).not.toMatch(/\n\s+at /);
});
