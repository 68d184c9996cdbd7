import { expect, test } from "vitest";
import { getModel } from "../../src/model/catalogue.ts";
import { readCosts } from "../../src/synth/read-costs.ts";
import { longRunCost } from "../../src/synth/synthesise.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { APPENDIX_PAIRS } from "../support/appendix.ts";
import { stepThrough } from "../support/shims.ts";

const FENCES_ONLY = { fencesOnly: true };
const emitted = (shim, stream) => stepThrough(shim, stream.split(" ")).flat().join(" ");
const profile = (costs) =>
  readCosts(`format: armor-costs/1\nname: t\nmix: { ld: 2, st: 1 }\ncosts: { aarch64: ${costs} }`);

test.each([
  ["an unknown address may alias", "ibm370 tso", {}, "st ld", "st mfence ld"],
  ["a promised address needs only its own column", "tso pso", {}, "st st.same st", "st st stbar st"],
  ["the promise covers only the access before", "sc ibm370", {}, "st ld.same st ld.same", "st ld st mfence ld"],
  ["no sync between a store and a load", "x86 power", {}, "st ld st ld ld", "st ld sync st ld sync ld"],
  ["lwsync restores no store atomicity", "x86 power", {}, "st st", "st sync st"],
  ["upstream fences merge", "x86 power", {}, "st mfence mfence st ld", "st sync st ld"],
  ["an upstream fence vanishes before a locked operation", "x86 x86", {}, "st mfence rmw ld", "st rmw ld"],
  ["an upstream fence outlives the next store", "x86 x86", {}, "st mfence st ld", "st st mfence ld"],
  ["it still orders what came before a flush", "x86 x86", {}, "st flush mfence ld", "st mfence ld"],
  ["unless the flush has", "x86 power", {}, "st flush mfence ld", "st sync ld"],
  ["a flush fences, once", "sc tso", {}, "st flush flush ld", "st mfence ld"],
  [
    "fences can stay in place",
    "x86 aarch64",
    { ...FENCES_ONLY, keepFences: true },
    "mfence mfence sfence",
    "dmb.ish dmb.ish dmb.ishst",
  ],
  ["an unknown history leaves everything pending", "x86 aarch64", FENCES_ONLY, "resume ld", "dmb.ish ld"],
  ["a locked operation is a full fence", "sc x86", {}, "st cas ld", "st cas ld"],
  ["casal that fails is only an acquire", "x86 aarch64", {}, "st cas", "st dmb.ish cas.acqrel"],
  ["release then acquire needs a fence on x86", "aarch64 x86", {}, "st.rel ld.acqpc ld.acq", "st ld mfence ld"],
  ["preserved dependencies need no fence", "armv7 aarch64", {}, "ld ld st", "ld ld st"],
  ["dropped ones do", "armv7 aarch64", { ...FENCES_ONLY, dependencies: false }, "ld ld", "ld dmb.ishld ld"],
  ["Power's dependencies give less than AArch64's", "aarch64 power", {}, "ld ld", "ld sync ld"],
  ["an access can carry its ordering", "x86 aarch64", {}, "ld ld", "ld.acqpc ld.acqpc"],
  ["a fence may be a sequence", "x86 aarch64", FENCES_ONLY, "st ld st", "st ld dmb.ishld dmb.ishst st"],
  ["costs are data", "x86 aarch64", { ...FENCES_ONLY, costs: "apple" }, "st ld st", "st ld dmb.ish st"],
  ["without a fence, acquires stay acquires", "rcpc rcpc", {}, "ld.acq ld st st.rel", "ld.acq ld st st.rel"],
])("%s", (_, pair, options, stream, expected) => {
  expect(emitted(synthesise(...pair.split(" "), options), stream)).toBe(expected);
});

test("SC on TSO is the two-state machine", () => {
  const { states } = synthesise("sc", "tso");
  expect(states.map(({ on: { ld, st } }) => ({ ld, st }))).toEqual([
    { ld: { emit: ["ld"], next: 0 }, st: { emit: ["st"], next: 1 } },
    { ld: { emit: ["mfence", "ld"], next: 0 }, st: { emit: ["st"], next: 1 } },
  ]);
});

test("a feature level limits the instructions, and an exclusive pair is no full fence", () => {
  const names = (level) => synthesise("x86", "aarch64", { level }).outputs.map(({ name }) => name);
  expect(names("armv8.0").filter((name) => /^(rmw|cas)(?!\.llsc)|acqpc/.test(name))).toEqual([]);
  expect(names("lse")).toContain("rmw.acqrel");
  expect(names("lse")).not.toContain("ld.acqpc");
  expect(emitted(synthesise("x86", "aarch64", { level: "armv8.0" }), "rmw ld")).toMatch(/dmb\.ish |ld\.acq$/);
});

test("the cheapest step is not the cheapest machine", () => {
  const forms = (costs) => emitted(synthesise("x86", "aarch64", { costs: profile(costs) }), "ld");
  expect(forms("{ ld.acqpc: 1, dmb.ishld: 50, dmb.ish: 60 }")).toBe("ld.acqpc");
  expect(forms("{ ld.acqpc: 90, ld.acq: 90, dmb.ishld: 1 }")).toBe("ld");
});

test("long-run cost is that of the stationary stream", () => {
  // A fence is due where a store (1/3) is followed by a load (2/3).
  const costs = readCosts("format: armor-costs/1\nname: t\nmix: { ld: 2, st: 1 }\ndefaults: { fence: 9 }");
  expect(longRunCost(synthesise("sc", "tso"), getModel("tso"), costs)).toBeCloseTo(2, 6);
});

test.each(["default", "unit"])("under %s costs no appendix shim is dearer than the paper's", (costs) => {
  for (const { upstream, downstream } of APPENDIX_PAIRS) {
    const [optimal, paper] = ["optimal", "paper"].map((policy) =>
      longRunCost(synthesise(upstream, downstream, { policy, costs }), getModel(downstream), costs),
    );
    expect(optimal, `${upstream} on ${downstream}`).toBeLessThanOrEqual(paper + 1e-6);
  }
});

test("x86 on Power never has two syncs in a row", () => {
  const { states } = synthesise("x86", "power");
  const afterSync = states.flatMap(({ on }) => Object.values(on).filter(({ emit }) => emit.at(-1) === "sync"));
  expect(states.flatMap(({ on }) => Object.values(on)).some(({ emit }) => emit.join().includes("sync,sync"))).toBe(
    false,
  );
  expect(afterSync.length).toBeGreaterThan(0);
  for (const { next } of afterSync)
    expect(Object.values(states[next].on).flatMap(({ emit }) => emit)).not.toContain("sync");
});

test.each([
  ["{ dmb.sih: 3 }", 'f:4: unknown operation of aarch64 "dmb.sih"; did you mean "dmb.ish"?'],
  ["{ dmb.ish: -1 }", "f:4: expected a number from 0"],
  ["{ dmb.ish: .nan }", "f:4: expected a number from 0"],
  ['{ dmb.ish: "1,5" }', "f:4: expected a number from 0"],
])("a profile with %s is refused", (costs, message) => {
  expect(() => readCosts(`format: armor-costs/1\nname: t\nmix: { ld: 1 }\ncosts: { arm64: ${costs} }`, "f")).toThrow(
    message,
  );
});

test.each(["sc", "tso", "pso", "rmo", "x86"])("%s on itself needs no fence between plain accesses", (model) => {
  expect(emitted(synthesise(model, model), "ld ld st st ld")).toBe("ld ld st st ld");
});
