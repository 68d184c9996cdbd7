import { expect, test } from "vitest";
import { getMapping, mappingNames } from "../../src/verify/mapping/mapping.ts";
import { proveMapping, proveShim, summary } from "./support.ts";

test.each([
  ["x86", "aarch64", {}],
  ["x86", "aarch64", { level: "armv8.0", fencesOnly: true }],
  ["x86", "riscv", { plainInputs: true }],
  ["x86", "power", {}],
  ["tso", "armv7", { keepFences: true }],
  ["sc", "power", { policy: "paper" }],
  ["sc", "x86", {}],
  ["aarch64", "x86", {}],
  // An atomic's write is ordered as a load on PSO, and RISC-V's loop branches on the read of a cas that fails.
  ["pso", "aarch64", {}],
  ["riscv", "aarch64", { policy: "paper" }],
])("%s on %s is proved with %o", (upstream, downstream, options) => {
  expect(summary(proveShim(upstream, downstream, options))).toBe("proved");
});

test("a proof names the assumptions that it adds", () => {
  expect(proveShim("x86", "pso").assumptions).toEqual([]);
  expect(proveShim("x86", "aarch64").assumptions.join()).toMatch(/zero register/);
  expect(proveShim("riscv", "x86").assumptions.join(" ")).toMatch(/preserves .* dependencies.*pair atomic/);
  expect(proveShim("riscv", "x86", { dependencies: false }).assumptions.join(" ")).not.toMatch(/dependencies/);
});

test.each(mappingNames())("%s is not proved if it is known to be unsound, and otherwise has no gap", (name) => {
  const mapping = getMapping(name);
  expect(proveMapping(mapping).kind).not.toBe(mapping.unsound ? "proved" : "failed");
});
