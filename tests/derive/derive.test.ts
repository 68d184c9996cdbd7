import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { shippedText } from "../../src/cat/source.ts";
import { runLitmus } from "../../src/check/run.ts";
import { differences } from "../../src/derive/differences.ts";
import { modelFile, testsOf } from "../../src/derive/write.ts";
import { readLitmus } from "../../src/litmus/read.ts";
import { readModelFile } from "../../src/model/read.ts";
import { armor, scratch } from "../support/run.ts";
import { derivedFrom, describe } from "./support.ts";

const X86_PPO = "[R]; po; [M] | [M]; po; [W] | amo";

function changed(name, from, to) {
  expect(shippedText(name).text).toContain(from);
  const { like, derivation } = derivedFrom(name, (text) => text.replace(from, to));
  return { model: derivation.model, lines: differences(like, derivation).map(describe) };
}

test("each cell's test has the outcome that the file gives for it", () => {
  const { like, derivation } = derivedFrom("x86");
  expect(differences(like, derivation)).toEqual([]);
  const tests = testsOf(derivation);
  expect(tests).toContainEqual(
    expect.objectContaining({ table: "ppo", row: "st", column: "ld/diff", outcome: "allowed" }),
  );
  for (const { name, litmus, outcome } of tests) {
    expect(runLitmus(readLitmus(litmus)).observation, name).toBe(outcome === "forbidden" ? "Never" : "Sometimes");
  }
  expect(new Set(tests.map(({ name }) => name)).size).toBe(tests.length);
  const { model, warnings } = readModelFile(modelFile(derivation, tests), "derived.yaml");
  expect([model, warnings]).toEqual([derivation.model, []]);
});

test.each([
  ["stores in any order", "[R]; po; [M] | amo", ["ppo: st -> st/diff is -, not M"]],
  ["no early read of a store", `${X86_PPO} | rfi`, ["ppo: st -> ld/same is X, not L"]],
  ["a load waits for a store to its address", `${X86_PPO} | po-loc`, ["ppo: st -> ld/same is X, not L"]],
  ["a stronger lfence", `${X86_PPO} | [M]; po; [LFENCE]; po; [M]`, ["lfence: st -> ld is X, not -"]],
])("x86 with %s", (_, ppo, expected) => {
  expect(changed("x86", X86_PPO, ppo).lines).toEqual(expected);
});

test("store atomicity is found, whatever the given model says", () => {
  expect(changed("x86", X86_PPO, `${X86_PPO} | po-loc`).model.stores).toBe("single-copy");
});

test("dependencies are found, though the given model lists none", () => {
  const { model } = changed("x86", X86_PPO, "[M]; po; [W] | addr | amo");
  expect(model.dependencies.map(({ name }) => name)).toEqual(["addr"]);
});

test("a fence that orders only after a branch leaves its cell open", () => {
  const { lines } = changed("x86", X86_PPO, "[M]; po; [W] | ctrl; [LFENCE]; po; [R] | amo");
  expect(lines).toContain("lfence: ld -> ld is ?, not X");
});

test("locked instructions stand in for a fence that has been weakened", () => {
  expect(changed("x86", "ppo | mfence | lock", "ppo | lock").lines).toEqual(["mfence: st -> ld is -, not X"]);
});

test("axioms under which nothing orders every pair are refused", () => {
  expect(() => changed("x86", "ppo | mfence | lock", "ppo")).toThrow(/x86.cat: no fence or access orders every pair/);
});

const PARTIAL = shippedText("x86").text.replace(X86_PPO, "[R]; po; [M] | [W]; po; [SFENCE | MFENCE]; po; [W] | amo");

test("an edited cat file gives a model file, its tests and a proved shim", () => {
  const cwd = scratch({ "axioms/partial.cat": PARTIAL, "out/keep": "" });
  const args = ["derive", "axioms/partial.cat", "--like", "x86", "-o", "out/core.yaml", "--out-dir", "tests"];
  const { status, stdout, stderr } = armor(args, { cwd });
  expect([status, stdout]).toEqual([0, ""]);
  expect(stderr).toContain("ppo: st -> st/diff is -, not M");
  expect(readFileSync(join(cwd, "out/core.yaml"), "utf8")).toContain("cat: ../axioms/partial.cat\n");
  expect(readdirSync(join(cwd, "tests"))).toContain("ppo+st+st-diff+allowed.litmus");
  expect(armor(["trace", "x86", "out/core.yaml", "st", "st"], { cwd }).stdout).toMatch(/sfence/);
  expect(armor(["verify", "x86", "out/core.yaml"], { cwd }).stdout).toMatch(/^x86 on partial: proved sound/);
});

test("a cat file that needs -I gives a model file that loads without it", () => {
  const cwd = scratch({ "top.cat": '"Top"\ninclude "base.cat"\n', "lib/base.cat": PARTIAL });
  const { stderr } = armor(["derive", "top.cat", "--like", "x86", "-I", "lib", "-o", "top.yaml"], { cwd });
  expect(stderr).toMatch(/does not name the cat file/);
  expect(armor(["shim", "sc", "top.yaml"], { cwd }).status).toBe(0);
});

test.each([
  [["bad.cat", "--like", "x86"], /bad.cat:2:/],
  [["missing.cat", "--like", "x86"], /missing.cat/],
  [["good.cat"], /--like/],
  [["good.cat", "--like", "x87"], /x87/],
  [["good.cat", "--like", "x86", "-o", "./good.cat"], /would overwrite the cat file/],
])("armor derive %j is bad usage", (args, message) => {
  const cwd = scratch({ "good.cat": PARTIAL, "bad.cat": '"Bad"\nacyclic po | nonsense\n' });
  const { status, stderr } = armor(["derive", ...args], { cwd });
  expect([status, stderr]).toEqual([2, expect.stringMatching(message)]);
});
