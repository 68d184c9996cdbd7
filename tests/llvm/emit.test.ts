import { expect, test } from "vitest";
import { llvmOptions } from "../../src/emit/llvm/emit.ts";
import { accessesByOrdering, fullFenceOf, needsFlushBeforeForeignCode } from "../../src/emit/llvm/upstream.ts";
import { emitPlacer } from "../../src/emit/placer/emit.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { costOf } from "../../src/synth/costs.ts";

test("an atomic instruction is the upstream access with its ordering, where there is one", () => {
  expect(accessesByOrdering(getModel("aarch64"), "ld")).toEqual(["ld", "ld.acq", "ld", "ld.acq"]);
  expect(accessesByOrdering(getModel("aarch64"), "cas")).toEqual(["cas", "cas.acq", "cas.rel", "cas.acqrel"]);
  expect(accessesByOrdering(getModel("x86"), "rmw")).toEqual(["rmw", "rmw", "rmw", "rmw"]);
  const fences = ["x86", "power", "sc"].map((name) => fullFenceOf(getModel(name))?.name);
  expect(fences).toEqual(["mfence", "sync", undefined]);
});

test("foreign code needs a flush only where two special accesses are ordered, and plain ones are not", () => {
  const flushing = ["sc", "tso", "x86", "aarch64", "riscv"].filter((name) =>
    needsFlushBeforeForeignCode(getModel(name)),
  );
  expect(flushing).toEqual(["aarch64", "riscv"]);
});

test("the pass never relies on dependencies, whatever it is asked", () => {
  expect(llvmOptions({ dependencies: true }, getModel("aarch64"), getModel("riscv")).dependencies).toBe(false);
});

test("on RISC-V the default costs avoid fences that need inline assembly, and a chosen profile does not", () => {
  const riscv = getModel("riscv");
  const costIn = (costs, fence) => costOf(llvmOptions({ costs }, getModel("x86"), riscv).costs, riscv, fence);
  expect(costIn(undefined, "fence.r.r")).toBeGreaterThan(costIn(undefined, "fence.rw.rw"));
  expect(costIn(undefined, "fence.r.rw")).toBeLessThan(costIn(undefined, "fence.rw.rw"));
  expect(costIn("unit", "fence.r.r")).toBe(1);
});

test("a host that LLVM cannot serve is refused", () => {
  expect(() => emitPlacer("sc", "tso", "llvm")).toThrow("needs a processor as its host, not tso");
  expect(() => emitPlacer("x86", "riscv", "llvm", { level: "zalasr" })).toThrow("LLVM cannot emit ld.acq");
});
