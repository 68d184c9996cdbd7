// Each rule of the argument, with a translation that meets it and the nearest that does not.
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { getModel } from "../../src/model/catalogue.ts";
import { describePath } from "../../src/prove/path.ts";
import { prove } from "../../src/prove/prove.ts";
import { buildShim } from "../../src/synth/synthesise.ts";
import { asTransducer } from "../../src/verify/mapping/choices.ts";
import { findFailingStream } from "../../src/verify/monitor/explore.ts";
import { ROOT } from "../support/run.ts";
import { mutate } from "../verify/mutants.ts";
import { mappingOf, verified } from "../verify/support.ts";
import { attempt, edited, proveMapping, replaced, summary } from "./support.ts";

const PLAIN = { ld: "ld", st: "st" };
const ORDERED = { ld: "ld.acqpc", st: "st.rel" };
const SYNCED = { ld: "sync; ld", st: "sync; st" };

describe("mappings", () => {
  test.each([
    ["x86", "aarch64", ORDERED, { ld: "ld" }, "ld x; ld y"],
    ["x86", "aarch64", { ...ORDERED, mfence: "dmb.ish" }, { mfence: "dmb.ishst" }, "st x; mfence; ld y"],
    ["x86", "aarch64", { ...ORDERED, rmw: "rmw.acqrel" }, { rmw: "rmw.llsc.acqrel" }, "rmw x; ld y"],
    [
      "x86",
      "aarch64",
      { ld: "ld.acqpc", st: "dmb.ish; st", cas: "dmb.ish; cas.acqrel" },
      { cas: "cas.acqrel" },
      "st x; failed cas y",
    ],
    ["x86", "aarch64", ORDERED, { st: { any: ["st.rel", "st"] } }, "st x; st y"],
    [
      "x86",
      "aarch64",
      { ...ORDERED, cas: { succeeds: "cas.acqrel", fails: "dmb.ish; ld.acqpc" } },
      { cas: { succeeds: "dmb.ish; cas.acqrel", fails: "ld.acqpc" } },
      "st x; failed cas y",
    ],
    ["pso", "aarch64", { ld: "ld.acq", st: "st", stbar: "dmb.ishst" }, { stbar: "dmb.ishld" }, "st x; stbar; st y"],
    ["sc", "x86", { ld: "ld", st: "st; mfence", rmw: "rmw" }, { st: "st" }, "st x; ld y"],
    // An AMO is one event, so what follows its read follows its write.
    ["riscv", "aarch64", { ...PLAIN, "rmw.acq": "rmw.acqrel" }, { "rmw.acq": "rmw.acq" }, "rmw.acq x; st y"],
    ["riscv", "aarch64", { ...PLAIN, rmw: "rmw; dmb.ish" }, { rmw: "rmw" }, "rmw x; addr; ld y"],
    ["aarch64", "aarch64", { ...PLAIN, isb: "isb" }, { isb: null }, "ld x; ctrl; isb; ld y"],
    ["aarch64", "riscv", { ...PLAIN, isb: "fence.r.r" }, { isb: "fence.w.w" }, "ld x; ctrl; isb; ld y"],
    // A pair returns what it read, and Arm's compare-and-swap need not.
    ["aarch64", "aarch64", { ...PLAIN, cas: "cas.llsc" }, { cas: "cas" }, "cas x; addr; ld y"],
    // Cumulativity: lwsync orders each pair that x86 does, and is not enough.
    ["x86", "power", SYNCED, { ld: "lwsync; ld" }, "ld x; ld y"],
    ["x86", "power", SYNCED, { st: "lwsync; st" }, "ld x; st y"],
    ["pso", "armv7", { ld: "ld; dmb", st: "st", stbar: "dmb.st" }, { ld: "ld; dmb.st" }, "ld x; ld y"],
  ])("%s on %s: %j is proved, and not with %j", (upstream, downstream, sound, change, thread) => {
    expect(attempt(upstream, downstream, sound)).toBe("proved");
    const proof = proveMapping(mappingOf(upstream, downstream, { ...sound, ...change }));
    expect(proof.paths?.map(describePath)).toContain(thread);
  });

  test("dependencies count only where the translator keeps them", () => {
    const { upstream, downstream, ...mapping } = mappingOf("riscv", "aarch64", PLAIN);
    const run = (dependencies) => summary(prove({ ...asTransducer(mapping), dependencies }, upstream, downstream));
    expect([run(true), run(false)]).toEqual(["proved", "ld x; addr; ld y"]);
  });

  test("a path says which choice it took", () => {
    const { paths } = proveMapping(mappingOf("x86", "aarch64", { ld: { any: ["ld.acq", "ld"] }, st: "st.rel" }));
    expect(paths[0]).toMatchObject({ first: 0, entry: "R", steps: [{ input: "ld", move: 1 }, { input: "ld" }] });
  });

  test("a gap in what the tables accept ends in a litmus test", () => {
    const host = replaced("aarch64", "| acquire |", "|");
    const report = verified(mappingOf("x86", host, ORDERED), { size: 0, threads: 2 });
    expect(report).toMatchObject({ verdict: "unsound", whyNotProved: expect.stringContaining("`ld x; ld y`") });
    expect(report.failingStream).toBeUndefined();
  });
});

describe("shims", () => {
  const [sc, x86, aarch64] = ["sc", "x86", "aarch64"].map((name) => getModel(name));
  const shim = buildShim(x86, aarch64);
  const afterStore = shim.states[shim.start].on.st.next;
  const gap = (mutant) => summary(prove(mutant, x86, aarch64));

  test("a store needs no fence after one to its own address, and only then", () => {
    expect(shim.states[afterStore].on["st.same"].emit).toEqual(["st"]);
    expect(gap(mutate(shim, afterStore, "st", ["st"]))).toBe("st x; st y");
  });

  test("a promise speaks of the last access alone", () => {
    const afterLoad = shim.states[afterStore].on.ld.next;
    expect(gap(mutate(shim, afterLoad, "st.same", ["st"]))).toBe("st x; ld y; st.same y");
  });

  test("flush orders translated code before foreign code", () => {
    expect(gap(mutate(shim, afterStore, "flush", []))).toMatch(/^st x; flush; /);
  });

  test("resume orders foreign code before translated code", () => {
    expect(gap({ ...shim, unknown: shim.start })).toMatch(/resume/);
  });

  test("an unknown history may have a fence that nothing was emitted for, unless fences are emitted at once", () => {
    const own = buildShim(x86, x86);
    const trusting = { ...own, unknown: own.states[own.start].on.st.next };
    expect(summary(prove(trusting, x86, x86))).toMatch(/mfence; resume; ld y$/);
    expect(summary(prove(buildShim(x86, x86, { policy: "paper" }), x86, x86))).toBe("proved");
  });

  test("no promise holds across resume", () => {
    const own = buildShim(sc, aarch64);
    const { on } = own.states[own.unknown];
    const trusting = { on: { ...on, "st.same": { emit: ["st"], next: own.unknown } } };
    const mutant = { ...own, states: [...own.states, trusting], unknown: own.states.length };
    expect(summary(prove(mutant, sc, aarch64))).toMatch(/resume; st.same/);
  });

  test("a rule that synthesis and the monitor share does not reach the proof", () => {
    const neverFailing = (name) => {
      const model = edited(name, (text) => text);
      return { ...model, accesses: model.accesses.map((access) => ({ ...access, failed: undefined })) };
    };
    const models = ["x86", "aarch64"].map(neverFailing);
    const wrong = buildShim(...models);
    expect(findFailingStream(wrong, ...models)).toBeUndefined();
    expect(summary(prove(wrong, ...models))).toBe("st x; failed cas y");
  });

  test("no table is read", () => {
    const withoutTables = (name) => {
      const { ppo: _, kinds: __, dependencies: ___, stores: ____, ...model } = edited(name, (text) => text);
      return {
        ...model,
        fences: model.fences.map((fence) => ({ name: fence.name })),
        accesses: model.accesses.map(({ name: own, operation, loop }) => ({ name: own, operation, loop })),
      };
    };
    expect(summary(prove(shim, ...["x86", "aarch64"].map(withoutTables)))).toBe("proved");
    const folder = join(ROOT, "src/prove");
    const code = readdirSync(folder).flatMap((file) =>
      file.endsWith(".ts") ? readFileSync(join(folder, file), "utf8") : [],
    );
    expect(code.join("")).not.toMatch(/from "\.\.\/(most\/|model\/operations)/);
  });
});
