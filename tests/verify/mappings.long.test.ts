import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runLitmus } from "../../src/check/run.ts";
import { readLitmus } from "../../src/litmus/read.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { usualSequences } from "../../src/verify/mapping/choices.ts";
import { buildMapping, getMapping, mappingNames } from "../../src/verify/mapping/mapping.ts";
import { readMapping } from "../../src/verify/mapping/read.ts";
import { armor, ROOT, scratch } from "../support/run.ts";
import { audited as auditOf } from "./support.ts";

const audits = new Map();
function audited(name) {
  if (!audits.has(name)) audits.set(name, auditOf([getMapping(name)], { size: name === "riscv-manual-power" ? 2 : 1 }));
  return audits.get(name);
}

function read(text) {
  const { value, locate } = readMapping(text, "m.yaml");
  return buildMapping(value, getModel(value.upstream), getModel(value.downstream), locate);
}

const sequences = (text) => usualSequences(read(text));

const file = (...operations) =>
  `format: armor-mapping/1\nname: m\nupstream: x86\ndownstream: riscv\noperations:\n${operations.map((line) => `  ${line}\n`).join("")}`;

test.each(mappingNames())("%s reads, and is unsound exactly if its note says so", (name) => {
  const mapping = read(readFileSync(join(ROOT, "most/mappings", `${name}.yaml`), "utf8"));
  expect(mapping).toEqual({ ...getMapping(name), name });
  const { sound, counterexamples } = audited(name);
  expect(sound).toBe(mapping.unsound === undefined);
  for (const { litmus, source } of counterexamples.slice(0, 3)) {
    expect([source, litmus].map((text) => runLitmus(readLitmus(text)).observation)).toEqual(["Never", "Sometimes"]);
  }
});

test("qemu-power allows IRIW", () => {
  const iriw = audited("qemu-power").counterexamples.find(({ shape }) => shape === "IRIW");
  expect(iriw.threads.toSorted()).toEqual(["ld x; ld y", "ld y; ld x", "st x", "st y"]);
});

test.each(["qemu-aarch64", "risotto-aarch64-cas"])("%s fails only by a compare-and-swap that fails", (name) => {
  expect(audited(name).soundWithout).toEqual(["cas"]);
  expect(audited(name).counterexamples[0].threads.join()).toContain("cas.fail");
});

test("an audit says what is stronger than needed, and sets the cost beside ours", () => {
  const { strongerThanNeeded, cost } = audited("riscv-manual-x86");
  expect(strongerThanNeeded).toContainEqual({ input: "ld", has: ["ld", "fence.r.rw"], needs: ["ld", "fence.r.r"] });
  expect(cost.shim).toBeLessThan(cost.mapping);
  expect(audited("risotto-aarch64").strongerThanNeeded).toEqual([]);
});

test("a sequence may be a list, in assembly spelling and in any letter case", () => {
  expect(sequences(file("LD: [LD, 'Fence r, rw']", "st: fence w,w; sd", "lfence:"))).toMatchObject({
    ld: ["ld", "fence.r.rw"],
    st: ["fence.w.w", "st"],
    lfence: [],
  });
});

test("an operation with two spellings goes by either", () => {
  const text = file("ld: ldar", "st: stlr", "rmw: SWPAL", "cas: casal").replace("riscv", "aarch64");
  expect(sequences(text).rmw).toEqual(["rmw.acqrel"]);
  expect(sequences(text.replace("SWPAL", "ldOPa")).rmw).toEqual(["rmw.acq"]);
});

test.each([
  [["ld: ld", "st: st", "mfense: fence.rw.rw"], /^m.yaml:8: .*mfense.*did you mean "mfence"/i],
  [["ld: ld; fence.rrw", "st: st"], /^m.yaml:6: .*fence.rrw/],
  [["ld: fence.r.r", "st: st"], /^m.yaml:6: the access ld is dropped/],
  [["ld: ld", "st: ld"], /^m.yaml:7: the access st is changed into ld/],
  [["ld: ld"], /^m.yaml:5: a mapping must give a sequence for st/],
  [["ld:", "  any:", "    - ld", "    - fence.r.r", "st: st"], /^m.yaml:9: the access ld is dropped/],
  [["ld: { any: [] }", "st: st"], /^m.yaml:6: `any` needs at least one/],
  [["ld: { any: ld }", "st: st"], /^m.yaml:6: `any` takes a list/],
  [["ld: { anny: [ld] }", "st: st"], /^m.yaml:6: .*did you mean "any"/i],
  [[`ld: { any: [${"ld, ".repeat(9)}] }`, "st: st"], /^m.yaml:6: .*limit of 8/],
  [["ld: { succeeds: ld, fails: ld }", "st: st"], /^m.yaml:6: only a compare-and-swap has/],
  [["ld: ld", "st: st", "cas: { succeeds: cas }"], /^m.yaml:8: .*fails.* is missing/],
  [["ld: ld", "st: st", "cas: { succeeds: ld, fails: ld }"], /^m.yaml:8: the access cas is changed into ld/],
  [["ld: ld", "st: st", "rmw: rmw", "lock xadd: rmw"], /^m.yaml:9: .*is rmw, which is listed already/],
  [["ld: ld", "st: st", "ld.plain: lw.aq"], /^m.yaml:8: .*ld.plain/],
  [["ld: 3", "st: st"], /^m.yaml:6: expected operations/],
  [[`ld: ld${"; fence.r.r".repeat(8)}`, "st: st"], /^m.yaml:6: .*limit of 8/],
])("%j is refused", (operations, message) => {
  expect(() => read(file(...operations))).toThrow(message);
});

test("the command exits with 1 for a counterexample, and writes each shape", () => {
  const folder = scratch();
  const { status, stdout } = armor(["verify", "--mapping", "qemu-power", "--size", "1", "--out-dir", folder]);
  expect(status).toBe(1);
  expect(stdout).toMatch(/other shapes that fail: .*IRIW/);
  expect(runLitmus(readLitmus(stdout.slice(stdout.indexOf("PPC ")))).observation).toBe("Sometimes");
  expect(readdirSync(folder)).toEqual(expect.arrayContaining(["IRIW.litmus", "IRIW.source.litmus"]));
});

test("workers find what one thread finds", () => {
  const [one, two] = ["1", "2"].map((jobs) =>
    armor(["verify", "--mapping", "box64-aarch64-stores", "--threads", "2", "--json", "-j", jobs]),
  );
  // Each thread keeps its own record of the translations that it has judged.
  const found = ({ stdout }) => JSON.parse(stdout, (key, value) => (key === "tests" ? undefined : value));
  expect(found(two)).toEqual(found(one));
  expect(found(one).counterexamples[0].shape).toBe("MP");
});

test("a mapping may name a model file beside it", () => {
  const folder = scratch({
    "in here/core.yaml": readFileSync(join(ROOT, "examples/models/accelerator.yaml")),
    "in here/m.yaml": file("ld: wait.all; ld", "st: wait.all; st").replace("riscv", "core.yaml"),
  });
  const { status, stdout } = armor(["verify", "--mapping", join(folder, "in here/m.yaml"), "--size", "1"]);
  expect([status, stdout.split("\n")[0]]).toEqual([0, "m (x86 on accelerator): sound within the bound"]);
});

test.each([
  [["x86"], /give an upstream and a downstream model/],
  [["x86", "power", "--mapping", "qemu-power"], /either --mapping or two models/],
  [["--mapping", "qemu-powr"], /did you mean "qemu-power"/i],
  [["--mapping", "fex-aarch64", "--level", "lse"], /fex-aarch64 uses ld.acqpc, which needs the level rcpc, not lse/],
  [["x86", "power", "--shard", "3/2"], /i from 1 to n/],
])("armor verify %j is bad usage", (args, message) => {
  const { status, stderr } = armor(["verify", ...args]);
  expect(status).toBe(2);
  expect(stderr).toMatch(message);
});
