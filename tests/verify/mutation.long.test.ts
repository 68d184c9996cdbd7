import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { ROOT } from "../support/run.ts";
import { mutants } from "./mutants.ts";

/** The columns of the table in src/verify/README.md, which explains each. */
const CLASSES = ["killed", "same address", "atomic read"];

function classOf({ input, failing, plan }) {
  if (plan) return failing ? "killed" : "missed by the monitor";
  if (!failing) return input.endsWith(".same") ? "same address" : "unexplained";
  if (failing.steps.some((step) => step.input.endsWith(".same"))) return "same address";
  return input === "rmw" && /before the read of rmw/.test(failing.reason) ? "atomic read" : "unexplained";
}

test.each([
  ["AArch64", "aarch64", {}],
  ["AArch64, fences only", "aarch64", { fencesOnly: true }],
  ["RISC-V", "riscv", {}],
  ["Power", "power", {}],
])("each mutant of x86 on %s gives a counterexample, or is of a known class", (label, downstream, options) => {
  const found = [...mutants("x86", downstream, options)].map(classOf);
  expect(found.filter((name) => !CLASSES.includes(name))).toEqual([]);
  const counts = CLASSES.map((wanted) => found.filter((name) => name === wanted).length);
  const rows = readFileSync(join(ROOT, "src/verify/README.md"), "utf8")
    .replace(/ *\| */g, "|")
    .split("\n");
  expect(rows.find((row) => row.startsWith(`|${label}|`))).toBe(`|${[label, found.length, ...counts].join("|")}|`);
});
