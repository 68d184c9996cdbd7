import { expect, test } from "vitest";
import { getModel } from "../../src/model/catalogue.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { findFailingStream } from "../../src/verify/monitor/explore.ts";
import { streamMonitor } from "../../src/verify/monitor/stream.ts";
import { checkStoredShim } from "../../src/verify/stored-shim.ts";
import { stepThrough } from "../support/shims.ts";

const [x86, aarch64] = ["x86", "aarch64"].map((name) => getModel(name));
const shim = synthesise(x86, aarch64, { plainInputs: true });
const namesOf = ({ inputs }) => inputs.map(({ name }) => name);

test("a shim has the plain inputs only on request", () => {
  const released = namesOf(synthesise(x86, aarch64));
  expect(namesOf(shim).filter((name) => !released.includes(name))).toEqual(["ld.plain", "st.plain"]);
});

test("they are fenced while their neighbours use acquire and release", () => {
  expect(stepThrough(shim, ["ld", "ld.plain", "ld", "st", "st.plain", "st"]).flat().join(" ")).toBe(
    "ld.acqpc ld dmb.ishld ld.acqpc st dmb.ishst st st.rel",
  );
});

test("the paper's policy treats them as it does any access", () => {
  for (const { on } of synthesise("tso", "rmo", { policy: "paper", plainInputs: true }).states) {
    expect([on["ld.plain"], on["st.plain"]]).toEqual([on.ld, on.st]);
  }
});

test.for([
  [["ld.acqpc"], /has no form ld.acqpc/],
  [["ld"], /nothing orders .* before ld.plain/],
])("the monitor rejects a shim that always emits %j for ld.plain", ([emit, reason]) => {
  const states = shim.states.map(({ on }) => ({ on: { ...on, "ld.plain": { ...on["ld.plain"], emit } } }));
  expect(findFailingStream({ ...shim, states }, x86, aarch64)?.reason).toMatch(reason);
});

test("it rejects one that takes them in only some states", () => {
  const { "st.plain": _, ...on } = shim.states[0].on;
  const states = shim.states.with(0, { on });
  expect(findFailingStream({ ...shim, states }, x86, aarch64)?.reason).toBe("st.plain has no transition");
});

test("a stream and a stored shim may hold them", () => {
  const stream = (emit) =>
    streamMonitor(
      x86,
      aarch64,
    )([
      { input: "st", emit: ["st.rel"] },
      { input: "st.plain", emit },
    ]);
  expect(stream(["dmb.ishst", "st"])).toBeUndefined();
  expect(stream(["st"])?.second).toBe(1);
  expect(checkStoredShim(shim, x86, aarch64, "shim.json").inputs).toEqual(shim.inputs);
});
