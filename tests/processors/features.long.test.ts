import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import {
  getModel,
  readCosts,
  readLitmus,
  readModel,
  runLitmus,
  synthesise,
  trace,
  translateLitmus,
} from "../../src/index.ts";
import { litmusForm } from "../../src/isa/forms.ts";
import { fullestLevel, levelOf } from "../../src/model/levels.ts";
import { costOf, getProfile, sizeOf } from "../../src/synth/costs.ts";
import { ROOT } from "../support/run.ts";

const outputs = (up, down, level) => synthesise(up, down, { level }).outputs.map(({ name }) => name);
const emitted = (up, down, ...stream) => trace(synthesise(up, down), stream).flatMap(({ emit }) => emit);

describe("extensions", () => {
  test.each([
    ["zalasr", "st.rel"],
    ["zacas", "cas.amo.acq"],
  ])("only %s gives %s", (level, output) => {
    expect(outputs("x86", "riscv", level)).toContain(output);
    expect(outputs("x86", "riscv")).not.toContain(output);
  });

  test("no-fence-tso takes fence.tso away", () => {
    expect(outputs("x86", "riscv")).toContain("fence.tso");
    expect(outputs("x86", "riscv", "no-fence-tso")).not.toContain("fence.tso");
  });

  test("an amocas that fails releases nothing, so it needs a fence after a store", () => {
    const costs = { ...getProfile(), costs: { riscv: { "cas.acqrel": 1000 } } };
    const shim = synthesise("x86", "riscv", { level: "zacas", costs });
    expect(trace(shim, ["st", "cas"])[1].emit.join("; ")).toMatch(/^fence\.r?w\.rw?;.* cas\.amo/);
  });

  test("they combine in any order, with the highest level", () => {
    const riscv = getModel("riscv");
    expect(levelOf(riscv, "Zacas, ZALASR")).toBe("zalasr+zacas");
    expect(fullestLevel(riscv)).toBe("zalasr+zacas");
    expect(() => levelOf(riscv, "zalasr+v")).toThrow("choose from: zalasr, zacas, no-fence-tso");
    expect(() => levelOf(getModel("aarch64"), "lse+rcpc")).toThrow("rcpc includes lse");
    expect(() => levelOf(getModel("power"), "lse")).toThrow("power has none");
  });

  test.each([
    ["unless: no-fence-tso", "unless: tso", /^f:\d+: unknown extension "tso"/],
    ["loop: [ld.excl, st.excl]", "loop: [ld, st]", /^f:\d+: a loop names two accesses/],
    ["extensions:", "levels: [zacas]\nextensions:", /^f:\d+: "zacas" is both a level and an extension/],
  ])("a model file with %s as %s is refused", (right, wrong, reason) => {
    const text = readFileSync(join(ROOT, "most/riscv.yaml"), "utf8").replace(right, wrong);
    expect(() => readModel(text, "f")).toThrow(reason);
  });
});

describe("annotated accesses of RISC-V", () => {
  const buffering = (store, load) => `RISCV SB
    { 0:a0=x; 0:a1=y; 1:a0=y; 1:a1=x; 0:t0=1; 1:t0=1; 0:t1=9; 1:t1=9; }
    P0 | P1 ;
    ${store} t0,(a0) | ${store} t0,(a0) ;
    ${load} | ${load} ;
    exists (0:t1=0 /\\ 1:t1=0)`;
  const observation = (text) => runLitmus(readLitmus(text)).observation;
  const RCSC = buffering("sw.rl", "lw.aq t1,(a1)");

  test("are RCsc", () => {
    expect(observation(RCSC)).toBe("Never");
    expect(observation(buffering("sw.rlpc", "lw.aqpc t1,(a1)"))).toBe("Sometimes");
  });

  test.each(["x86", "aarch64", "riscv", "power", "armv7"])("stay so on %s", (target) => {
    expect(observation(translateLitmus(RCSC, synthesise("riscv", target)))).toBe("Never");
    expect(observation(translateLitmus(buffering("sw", "lw t1,(a1)"), synthesise("riscv", target)))).toBe("Sometimes");
  });

  test("a translation writes amocas under zacas, and keeps a failed one after a store", () => {
    const text = translateLitmus(
      buffering("sw", "amocas.w t1,t0,(a1)"),
      synthesise("sc", "riscv", { level: "zacas", fencesOnly: true }),
    );
    expect(text).toContain("amocas.w");
    expect(observation(text)).toBe("Never");
  });
});

describe("LoongArch", () => {
  test("x86 needs the full barrier, as stores may not be atomic", () => {
    expect(emitted("x86", "loongarch", "ld ld st st ld")).toEqual(
      "ld dbar.rw.rw ld dbar.rw.rw st dbar.rw.rw st ld".split(" "),
    );
  });

  test("as a guest it keeps what its code may count on", () => {
    expect(emitted("loongarch", "power", "st.w; ll.w; sc.w; ld.w").join(" ")).toBe("st sync ld sync st sync ld");
  });
});

test.each([
  ["aarch64", "cas.llsc.acq", { kind: "cas", order: "acquire", loop: { load: "acquire", store: "plain" } }],
  ["riscv", "cas.acqrel", { kind: "cas", order: "both", loop: { load: "both", store: "both" } }],
  ["riscv", "cas.amo.rel", { kind: "cas", order: "release" }],
  ["riscv", "rmw.ld.excl.acqrel+st.excl.rel", { kind: "rmw", order: "both", loop: { load: "both", store: "release" } }],
  ["riscv", "st.relpc", { kind: "store", order: "release-pc" }],
  ["tso", "ld.unaligned", undefined],
])("the litmus form of %s %s", (model, name, form) => expect(litmusForm(getModel(model), name)).toEqual(form));

describe("trace", () => {
  const inputs = (model, ...stream) => trace(synthesise(model, "riscv"), stream).map(({ input }) => input);

  test.each([
    ["aarch64", ["STLR", "dmb sy", "ldapur w0, [x1, #4]"], "st.rel dmb.ish ld.acqpc"],
    ["aarch64", ["1: ldaxr w0, [x1]\nadd w0, w0, #1\nstlxr w2, w0, [x1]\ncbnz w2, 1b"], "ld.excl.acq st.excl.rel"],
    ["power", ["lwz, hwsync stw;flush"], "ld sync st flush"],
    ["x86", ["lock xadd", "incl (%rax); ret"], "rmw ld st ld"],
    ["riscv", ["fence r,rw", "amocas.w"], "fence.r.rw cas.acqrel"],
  ])("takes %s's %j", (model, stream, expected) => expect(inputs(model, ...stream).join(" ")).toBe(expected));

  test("says that a barrier needs its operand", () => {
    expect(() => inputs("aarch64", "dmb", "ish")).toThrow("needs its operand");
  });
});

describe("cost profiles", () => {
  const read = (rest) => readCosts(`format: armor-costs/1\nname: own\n${rest}`, "f");
  const [aarch64, x86] = [getModel("aarch64"), getModel("x86")];

  test("take spellings", () => {
    const profile = read(
      `mix: { ld: 2, hwsync: 1 }\ncosts: { arm64: { DMB SY: 7, ldapur: 3, "ldaxr; add; stlxr": 5 } }`,
    );
    expect(["dmb.ish", "ld.acqpc", "rmw.llsc.acqrel"].map((name) => costOf(profile, aarch64, name))).toEqual([7, 3, 5]);
    expect(profile.mix).toEqual({ ld: 2, sync: 1 });
  });

  test("hold measurements and sizes, and a substitute costs what its fence does unless it is listed", () => {
    const profile = read(
      "mix: { ld: 1 }\nunit: ns\ncosts: { x86: { mfence: 9 } }\nspread: { x86: { mfence: 2 } }\nsizes: { x86: { lock.nop: 5 } }",
    );
    expect(costOf(profile, x86, "lock.nop")).toBe(9);
    expect(["lock.nop", "mfence", "ld"].map((name) => sizeOf(profile, x86, name))).toEqual([5, 3, 0]);
  });

  test.each([
    ["aarch64: { ldapr: 1, ldapur: 2 }", 'f:5: "ldapr" and "ldapur" are both ld.acqpc'],
    ["power: { stlr: 1 }", 'f:5: unknown operation of power "stlr"; it belongs to aarch64'],
    ["aarch64: { dmb ish; str: 1 }", "it is dmb.ish; st"],
  ])("refuse %s", (line, reason) => expect(() => read(`mix: { ld: 1 }\ncosts:\n  ${line}`)).toThrow(reason));
});
