// Files as a release stored them open whole: each gives what that release read from it.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { checkHistory, longRunCost, parseHistory, readCosts, readModel, show } from "../../src/index.ts";
import { armor } from "../support/run.ts";

const RELEASE = join(import.meta.dirname, "6efc8a8");
const textOf = (...path) => readFileSync(join(RELEASE, ...path), "utf8");
const readings = JSON.parse(textOf("readings.json"));

test.each(Object.entries(readings.models))("armor-model/1: %s", (file, { operations, tables }) => {
  const model = readModel(textOf("models", file));
  expect([...model.accesses, ...model.fences].map(({ name }) => name)).toEqual(operations);
  expect(tables.map(({ name }) => show({ model, table: name.split(":")[1] }))).toEqual(tables);
});

test.each(Object.entries(readings.mappings))("armor-mapping/1: %s", (file, status) => {
  const args = ["verify", "--mapping", join(RELEASE, "mappings", file), "--size", "1", "--threads", "3", "--jobs", "1"];
  expect(armor(args)).toMatchObject({ status, stderr: "" });
});

test.each(Object.entries(readings.costs))("armor-costs/1: %s", (file, cost) => {
  const shim = JSON.parse(textOf("shims/x86-aarch64.json"));
  expect(longRunCost(shim, "aarch64", readCosts(textOf("costs", file)))).toBeCloseTo(cost, 6);
});

test.each(readdirSync(join(RELEASE, "shims")))("armor-shim/1: %s", (file) => {
  const stored = JSON.parse(textOf("shims", file));
  const { stdout, stderr } = armor([
    "shim",
    stored.upstream,
    stored.downstream,
    "--from",
    join(RELEASE, "shims", file),
    "--json",
  ]);
  expect(stderr).toBe("");
  // Spellings come from the model, where they may be corrected.
  expect(JSON.parse(stdout)).toMatchObject({
    ...stored,
    outputs: stored.outputs.map(({ name, type }) => ({ name, type })),
  });
});

test.each(Object.entries(readings.histories))("the history %s", (file, verdicts) => {
  const history = parseHistory(textOf("histories", file));
  expect(Object.keys(verdicts).map((model) => checkHistory(history, model).valid)).toEqual(Object.values(verdicts));
});

test("a user's template", () => {
  const { stdout } = armor(["shim", "sc", "tso", "--template", join(RELEASE, "python.hbs")]);
  expect(stdout.replace(/^#.*\n/gm, "")).toBe(readings.template);
});
