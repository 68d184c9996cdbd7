import { join } from "node:path";
import { pathToFileURL } from "node:url";
import fc from "fast-check";
import { expect, test } from "vitest";
import { emit } from "../../src/emit/emit.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { mustRun, ROOT, run, scratch } from "../support/run.ts";
import { SAMPLE_SHIMS, stepThrough, streamsOf } from "../support/shims.ts";

const TSC = [
  join(ROOT, "node_modules/typescript/bin/tsc"),
  "--strict",
  "--noUncheckedIndexedAccess",
  "--noUnusedLocals",
  "--module",
  "nodenext",
];

test("generated TypeScript compiles strictly, and runs as its shim does", async () => {
  const shims = Object.values(SAMPLE_SHIMS).map((make) => make());
  const files = Object.fromEntries(shims.map((shim, index) => [`shim${index}.mts`, emit(shim, "ts")]));
  const cwd = scratch(files);
  mustRun(process.execPath, [...TSC, ...Object.keys(files)], { cwd });
  for (const [index, shim] of shims.entries()) {
    const { Shim, CODE } = await import(pathToFileURL(join(cwd, `shim${index}.mjs`)).href);
    fc.assert(
      fc.property(streamsOf(shim), (stream) => {
        const [byName, byCode] = [new Shim(), new Shim()];
        const expected = stepThrough(shim, stream);
        expect(
          stream.map((input) => (input === "resume" || input === "flush" ? byName[input]() : byName.step(input))),
        ).toEqual(expected);
        expect(stream.map((input) => (input === "resume" ? byCode.resume() : byCode.stepCode(CODE[input])))).toEqual(
          expected,
        );
      }),
    );
    expect(new Shim().step("ld"), "each step returns a shared list").toBe(new Shim().step("ld"));
    expect(() => new Shim().step("load")).toThrow(RangeError);
    for (const state of [shim.states.length, -1, 0.5, Number.NaN, null]) {
      expect(() => new Shim(state)).toThrow(RangeError);
      expect(() => Object.assign(new Shim(), { state }).flush()).toThrow(RangeError);
    }
  }
});

test("a wrong operation fails to compile", () => {
  const cwd = scratch({
    "shim.mts": emit(synthesise("sc", "tso"), "ts"),
    "use.mts": 'import { Shim } from "./shim.mjs";\nnew Shim().step("lwsync");\n',
  });
  expect(run(process.execPath, [...TSC, "--noEmit", "use.mts"], { cwd }).stdout).toMatch(/use\.mts\(2,.*"lwsync"/);
});
