import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { armor, scratch } from "../support/run.ts";

test("the page comes with the licences of what it bundles", () => {
  const cwd = scratch();
  expect(armor(["gallery", "--out-dir", "a b/c"], { cwd }).stdout).toMatch(/^file:.*\/a%20b\/c\/index\.html\n$/);
  const licences = readFileSync(join(cwd, "a b/c/armor-gallery-licenses.txt"), "utf8");
  for (const name of ["armor-shims", "@viz-js/viz", "preact", "handlebars", "yaml", "valibot", "ts-pattern"]) {
    expect(licences).toMatch(new RegExp(`^${name} \\d[^]{0,200}Copyright`, "m"));
  }
});

test("somebody else's page is replaced only on request, and a gallery freely", () => {
  const cwd = scratch({ "index.html": "mine" });
  const write = (...flags) => armor(["gallery", "--out-dir", ".", ...flags], { cwd });
  expect(write()).toMatchObject({ status: 2, stderr: expect.stringContaining("--force") });
  expect(readdirSync(cwd)).toEqual(["index.html"]);
  expect(readFileSync(join(cwd, "index.html"), "utf8")).toBe("mine");
  expect([write("--force").status, write().status]).toEqual([0, 0]);
});

test("a file in the folder's place is reported", () => {
  const result = armor(["gallery", "--out-dir", "taken"], { cwd: scratch({ taken: "" }) });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining("a file is in the way") });
});
