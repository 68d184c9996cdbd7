import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readModel, readModelFile } from "../../src/model/read.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { armor, ROOT, scratch } from "../support/run.ts";

const CLEAN = `format: armor-model/1
name: dsp
stores: multi-copy
kinds:
  - { name: st.rel, is: st }
accesses:
  - { name: st.rel }
ppo: |
  .   ld  st  st.rel
  ld  -   -   X
  st  -   -   M
fences:
  - name: drain
    table: |
      .   ld  st
      ld  X   X
      st  X   S
`;
const warningsOf = (text) => readModelFile(text).warnings.map(({ location, reason }) => `${location.line}: ${reason}`);
const RENAMED = CLEAN.replace("{ name: st.rel }", "{ name: st.release }");

test.for([
  ["nothing amiss", CLEAN, []],
  ["a misnamed access", RENAMED, [/^5: no access has the kind "st.rel"/, /^7: "st.release" counts as a plain st/]],
  ["an access that names its kind", RENAMED.replace("release", "release, write: st.rel"), []],
  ["a plain atomic", CLEAN.replace("ppo:", "  - { name: rmw.rel }\nppo:"), [/^8: "rmw.rel" counts as a plain rmw/]],
  ["an access that is plain on purpose", CLEAN.replace("ppo:", "  - { name: ld.wide, read: ld }\nppo:"), []],
  ["a kind in no table", CLEAN.replace(/ {2}st\.rel\n| {3}[XM]\n(?= {2}st|fences)/g, "\n"), [/^5: no table has a row/]],
  [
    "M for S",
    CLEAN.replace("X   S", "X   M"),
    [/^13: "drain" looks like a full .* st -> st is M, and a full one has S/],
  ],
  ["L for X", CLEAN.replace("X   S", "L   S"), [/st -> ld is L, and a full one has X/]],
  ["no cumulativity", CLEAN.replace("multi-copy", "non-atomic"), [/has no AC rows and BC columns/]],
  ["a partial fence", CLEAN.replace("X   S", "-   M"), []],
  ["a partial fence named full", CLEAN.replace("X   S", "-   S").replace("drain", "bar.full"), [/st -> ld is -/]],
])("%s", ([, text, expected]) => {
  expect(warningsOf(text)).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});

test("of the catalogue, only Itanium's fence, which is not cumulative, gets a warning", () => {
  const files = readdirSync(join(ROOT, "most")).filter((file) => file.endsWith(".yaml"));
  const warned = files.filter((file) => warningsOf(readFileSync(join(ROOT, "most", file), "utf8")).length > 0);
  expect(warned).toEqual(["itanium.yaml"]);
});

test("a command warns once and goes on, and `show` gives each access's kinds", () => {
  const cwd = scratch({ "dsp.yaml": RENAMED });
  const { status, stderr } = armor(["trace", "dsp.yaml", "dsp.yaml", "st.release"], { cwd });
  expect([status, stderr.match(/dsp\.yaml:\d+: warning/g)]).toEqual([
    0,
    ["dsp.yaml:5: warning", "dsp.yaml:7: warning"],
  ]);
  expect(armor(["show", "dsp.yaml"], { cwd }).stdout).toMatch(/st\.release +writes as st\n/);
});

test("an error about a level says which to choose", () => {
  expect(() => readModel(CLEAN.replace("X   S", "X   X"))).toThrow(/cannot hold X.*\n {2}S .*any full fence/s);
  expect(() => readModel(CLEAN.replace("X   S", "yes S"))).toThrow(/unknown level "yes".*\n {2}X {2}if every core/s);
});

test("a shim says so where it assumes an atomic that its host's file does not list", () => {
  const assumed = (text) =>
    synthesise("x86", readModel(text))
      .assumptions.join("\n")
      .match(/atomic \w+/g);
  expect(assumed(CLEAN)).toEqual(["atomic rmw", "atomic cas"]);
  expect(assumed(CLEAN.replace("ppo:", "  - { name: rmw }\nppo:"))).toEqual(["atomic cas"]);
});
