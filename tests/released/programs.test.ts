// Programs written against a release keep working. Nothing in a release's folder is ever edited.
import { mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { emit, synthesise } from "../../src/index.ts";
import { mustRun, needTools, ROOT, scratch } from "../support/run.ts";

const textOf = (file) => readFileSync(join(import.meta.dirname, "6efc8a8", file), "utf8");

test("a TypeScript client of the whole library compiles under strict types, and runs", () => {
  const cwd = scratch({ "client.mts": textOf("client.mts") });
  mkdirSync(join(cwd, "node_modules"));
  symlinkSync(ROOT, join(cwd, "node_modules/armor-shims"));
  symlinkSync(join(ROOT, "node_modules/@types"), join(cwd, "node_modules/@types"));
  const flags = ["--strict", "--module", "nodenext", "--types", "node", "client.mts"];
  mustRun(process.execPath, [join(ROOT, "node_modules/typescript/bin/tsc"), ...flags], { cwd });
  expect(mustRun(process.execPath, ["client.mjs"], { cwd })).toBe("all held\n");
});

test.for([
  ["c", "gcc", "client.c", "shim.h"],
  ["rust", "rustc", "client.rs", "shim.rs"],
])("a client of a shim in %s compiles and runs", ([format, compiler, client, shim], context) => {
  needTools(context, compiler);
  const cwd = scratch({ [client]: textOf(client), [shim]: emit(synthesise("sc", "tso"), format) });
  mustRun(compiler, [client, "-o", "client"], { cwd });
  expect(mustRun(join(cwd, "client"), [])).toBe("st mfence! ld mfence! flush\n");
});

test("a translator that takes the first word of an atomic's spelling still gets a swap", () => {
  const { outputs } = synthesise("x86", "aarch64");
  expect(outputs.find(({ name }) => name === "rmw.acqrel").asm.split(" ")[0]).toBe("swpal");
});
