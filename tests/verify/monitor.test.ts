import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { getModel, listModels } from "../../src/model/catalogue.ts";
import { NoShimError } from "../../src/synth/no-shim.ts";
import { buildShim } from "../../src/synth/synthesise.ts";
import { NegativeFinding } from "../../src/text/errors.ts";
import { checkShim, synthesise } from "../../src/verify/checked-shim.ts";
import { findFailingStream } from "../../src/verify/monitor/explore.ts";
import { describeSteps } from "../../src/verify/monitor/fault.ts";
import { streamMonitor } from "../../src/verify/monitor/stream.ts";
import { mutate } from "./mutants.ts";

/** `st; ld=mfence ld; =sync`: an input, and what is emitted for it where that is not itself. */
const steps = (text) =>
  text.split("; ").map((step) => {
    const [input, emit = input] = step.split("=");
    return { input: input || undefined, emit: emit.split(" ").filter(Boolean) };
  });

describe("one stream", () => {
  test.each([
    ["sc", "tso", "st; ld=mfence ld", undefined],
    ["sc", "tso", "st; ld", [0, 1]],
    ["sc", "tso", "st; ld.same=ld", [0, 1]],
    ["sc", "tso", "st; rmw; ld", undefined],
    ["sc", "tso", "st; =mfence; ld", undefined],
    ["sc", "tso", "st=st mfence; ld", undefined],
    ["sc", "tso", "st; flush=", [0, 1]],
    ["sc", "tso", "resume=; ld", [0, 1]],
    ["sc", "tso", "resume=mfence; ld", undefined],
    ["x86", "x86", "st; ld; mfence=; ld", [0, 3]],
    // A promise speaks only of the access just before.
    ["tso", "pso", "st; st.same=st", undefined],
    ["tso", "pso", "st; st=stbar st; st.same=st", undefined],
    ["tso", "pso", "st; ld; st.same=st", [0, 2]],
    ["x86", "power", "st; ld; ld=sync ld", undefined],
    ["x86", "power", "ld; ld=lwsync ld", [0, 1]],
    ["x86", "aarch64", "ld=ld.acqpc; st=st.rel; st=st.rel", undefined],
    ["x86", "aarch64", "st; rmw=rmw.acqrel; ld", undefined],
    ["x86", "aarch64", "st; rmw=rmw.llsc.acqrel", [0, 1]],
    ["x86", "aarch64", "st; cas=cas.acqrel", [0, 1]],
    ["aarch64", "riscv", "ld; ld", undefined],
    ["aarch64", "power", "ld; ld", [0, 1]],
  ])("%s on %s: %s", (upstream, downstream, stream, pair) => {
    const fault = streamMonitor(upstream, downstream)(steps(stream));
    expect(fault && [fault.first, fault.second]).toEqual(pair);
  });

  test("without dependencies, any load may start one", () => {
    expect(streamMonitor("aarch64", "riscv", { dependencies: false })(steps("ld; ld"))?.reason).toBe(
      "nothing orders ld (step 1) before ld (step 2) at another address",
    );
  });

  test.each([
    ["ld=", "the access ld is dropped"],
    ["ld=ld ld", "the access ld is emitted more than once"],
    ["ld=st", "the access ld is changed into st"],
    ["cas=rmw", "the access cas is changed into rmw"],
    ["mfence=ld", "the access ld is emitted where there is none upstream"],
    ["ld=sync ld", "sync is no operation that a shim may emit on aarch64"],
    ["st=st.excl", "the access st is changed into st.excl"],
    ["load=ld", "load is no operation of x86"],
  ])("%s is malformed", (stream, reason) => {
    expect(streamMonitor("x86", "aarch64")(steps(stream))).toEqual({ second: 0, reason });
  });
});

/** `npm run verify` has the pairs of these. */
const SLOW_UPSTREAM = ["aarch64", "riscv", "riscv-ztso"];

describe("whole shims", () => {
  function passes(upstream, downstream, options) {
    try {
      return findFailingStream(buildShim(upstream, downstream, options), upstream, downstream) === undefined;
    } catch (error) {
      if (error instanceof NoShimError) return "no shim";
      throw error;
    }
  }

  test.each(["optimal", "paper"])("catalogue pairs pass under the %s policy", (policy) => {
    const pairs = listModels()
      .filter(({ name }) => !SLOW_UPSTREAM.includes(name))
      .flatMap((up) => listModels().map((down) => [up, down]));
    const results = pairs.map(([up, down]) => [up.name, down.name, passes(up, down, { policy })]);
    expect(results.filter((result) => result[2] === false)).toEqual([]);
    expect(results.filter((result) => result[2] === true).length).toBeGreaterThan(pairs.length / 2);
  });

  test.each([{ fencesOnly: true }, { keepFences: true }, { dependencies: false }, { costs: "unit" }])(
    "with %o",
    (options) => {
      for (const up of ["sc", "x86", "power"]) {
        for (const down of ["x86", "aarch64", "riscv", "power", "armv7"]) {
          expect(passes(getModel(up), getModel(down), options), `${up} on ${down}`).toBe(true);
        }
      }
    },
  );

  test.each(["armv8.0", "lse"])("at the level %s", (level) => {
    for (const up of ["sc", "x86", "armv7"]) expect(passes(getModel(up), getModel("aarch64"), { level })).toBe(true);
  });

  const shim = synthesise("sc", "tso");
  const afterStore = shim.states[shim.start].on.st.next;
  const withTransitions = (on) => ({ ...shim, states: shim.states.with(afterStore, { pending: [], on }) });
  const { on } = shim.states[afterStore];
  const { cas, ...withoutCas } = on;

  test.each([
    ["a fence is missing", { ...mutate(shim, afterStore, "ld", ["ld"]) }, "resume []; ld [ld]"],
    [
      "a store is forgotten",
      withTransitions({ ...on, st: { emit: ["st"], next: shim.start } }),
      "resume []; st [st]; ld [ld]",
    ],
    ["flush leaves an ordering due", mutate(shim, afterStore, "flush", []), "resume []; flush []"],
    [
      "flush leads elsewhere",
      withTransitions({ ...on, flush: { ...on.flush, next: afterStore } }),
      "resume []; flush [mfence]",
    ],
    ["the unknown state assumes too little", { ...shim, unknown: shim.start }, "resume []; ld [ld]"],
    ["an input is missing", withTransitions(withoutCas), "resume []; cas []"],
    ["an access is dropped", mutate(shim, shim.start, "ld", []), "ld []"],
  ])("fails where %s", (_, broken, stream) => {
    expect(describeSteps(findFailingStream(broken, getModel("sc"), getModel("tso")).steps)).toBe(stream);
    expect(() => checkShim(broken, "sc", "tso")).toThrow(NegativeFinding);
  });

  test("exploring agrees with following single streams", () => {
    const [upstream, downstream] = [getModel("x86"), getModel("aarch64")];
    const whole = synthesise(upstream, downstream, { fencesOnly: true });
    const check = streamMonitor(upstream, downstream);
    const inputs = fc.constantFrom(...whole.inputs.map(({ name }) => name));
    const states = fc.nat(whole.states.length - 1);
    fc.assert(
      fc.property(states, inputs, fc.array(inputs, { maxLength: 8 }), (state, input, stream) => {
        const mutant = mutate(
          whole,
          state,
          input,
          whole.states[state].on[input].emit.filter((name) => !name.startsWith("dmb")),
        );
        const failing = findFailingStream(mutant, upstream, downstream);
        if (failing) expect(check(failing.steps)?.second).toBe(failing.second);
        let at = mutant.start;
        const walked = stream.map((name) => {
          const { emit, next } = mutant.states[at].on[name];
          at = next;
          return { input: name, emit };
        });
        const fault = check(walked);
        if (fault) expect(failing.steps.length).toBeLessThanOrEqual(fault.second + 1);
      }),
    );
  });
});
