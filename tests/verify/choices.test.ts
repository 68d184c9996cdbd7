import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { runLitmus } from "../../src/check/run.ts";
import { readLitmus } from "../../src/litmus/read.ts";
import { armor, scratch } from "../support/run.ts";
import { audited, mappingOf, verified } from "./support.ts";

const SMALL = { size: 1, threads: 2 };
const observed = (text) => runLitmus(readLitmus(text)).observation;

describe("several sequences for one operation", () => {
  const [LEADING, TRAILING] = ["fence r,r; lw", "lw; fence r,r"];
  const withLoads = (ld) => mappingOf("tso", "riscv", { ld, st: "fence rw,w; sw", mfence: "fence rw,rw" });

  test("a leading and a trailing fence are each sound, and clash", () => {
    for (const ld of [LEADING, TRAILING]) expect(verified(withLoads(ld)).verdict).toBe("proved");
    const { verdict, clash, counterexamples, strongerThanNeeded } = audited(
      [withLoads({ any: [LEADING, TRAILING] })],
      SMALL,
    );
    expect(verdict).toBe("unsound");
    expect(clash).toMatchObject([
      { input: "ld", emit: ["fence.r.r", "ld"], soundWithout: true },
      { input: "ld", emit: ["ld", "fence.r.r"], soundWithout: true },
    ]);
    expect([counterexamples[0].shape, observed(counterexamples[0].litmus)]).toEqual(["MP", "Sometimes"]);
    expect(strongerThanNeeded).toBeUndefined();
  });

  test("a choice that fails alone is named alone", () => {
    const st = { any: ["fence rw,w; sw", "sw"] };
    const { clash } = audited([mappingOf("tso", "riscv", { ld: TRAILING, st })], SMALL);
    expect(clash).toMatchObject([{ input: "st", emit: ["st"], soundWithout: true }]);
  });

  test("advice holds for every mix", () => {
    const advice = (ld) => audited([mappingOf("tso", "aarch64", { ld, st: "dmb ish; str" })]).strongerThanNeeded;
    const weakerStore = { input: "st", has: ["dmb.ish", "st"], needs: ["dmb.ishst", "st"] };
    expect(advice("ldapr")).toContainEqual(weakerStore);
    // Either fence of the second sequence would do alone. Beside ldapr, only the trailing one does.
    expect(advice({ any: ["ldapr", "dmb ishld; ldr; dmb ishld"] })).toEqual([
      { input: "ld", has: ["dmb.ishld", "ld", "dmb.ishld"], needs: ["ld", "dmb.ishld"] },
      weakerStore,
    ]);
  });
});

describe("the two paths of a compare-and-swap", () => {
  const withCas = (cas) =>
    mappingOf("x86", "aarch64", { ld: "ldr; dmb ishld", st: "dmb ishst; str", mfence: "dmb ish", cas });

  test("a failing path needs its own fence", () => {
    const { counterexamples, soundWithout } = audited([withCas({ succeeds: "dmb ish; casal", fails: "casal" })], SMALL);
    expect(counterexamples[0].threads.join()).toContain("cas.fail");
    expect([counterexamples[0].source, counterexamples[0].litmus].map(observed)).toEqual(["Never", "Sometimes"]);
    expect(soundWithout).toEqual(["cas"]);
  });

  test("advice keeps what runs before the outcome is known the same on both", () => {
    const { strongerThanNeeded } = audited([withCas({ succeeds: "dmb ish; casal; dmb ish", fails: "dmb ish; casal" })]);
    const [succeeds, fails] = ["succeeds", "fails"].map((path) => strongerThanNeeded.find(({ when }) => when === path));
    expect(succeeds.needs.slice(0, 2)).toEqual(fails?.needs ?? ["dmb.ish", "cas.acqrel"]);
    expect(succeeds.needs[0]).toBe("dmb.ish");
  });

  test("a failing path may be a load", () => {
    expect(verified(withCas({ succeeds: "casal", fails: "dmb ish; ldar" }), SMALL).verdict).toBe("proved");
    expect(verified(withCas({ succeeds: "casal", fails: "dmb ish; ldr" }), SMALL).verdict).toBe("unsound");
  });

  test("an amocas that fails releases nothing, and a loop with both annotations on its load does", () => {
    const verdict = (cas) =>
      verified(mappingOf("tso", "riscv", { ld: "lw; fence r,rw", st: "fence rw,w; sw", cas }), SMALL).verdict;
    const loop = (load) => `1: ${load} t0, (a0); bne t0, a1, 2f; sc.w.aqrl t1, a2, (a0); bnez t1, 1b`;
    expect(["amocas.d.aqrl", loop("lr.w.aq"), loop("lr.w.aqrl")].map(verdict)).toEqual([
      "unsound",
      "unsound",
      "proved",
    ]);
  });
});

describe("exclusive pairs of the guest", () => {
  const plain = { ld: "ld", st: "st" };

  test("map to the host's exclusives", () => {
    const verdict = (stlxr) =>
      verified(mappingOf("aarch64", "riscv", { ...plain, ldxr: "lr.d", stlxr }), SMALL).verdict;
    expect(["sc.d.rl", "sc.d"].map(verdict)).toEqual(["proved", "unsound"]);
  });

  test("lose their atomicity as plain accesses", () => {
    const onX86 = (stxr) => verified(mappingOf("aarch64", "x86", { ...plain, ldxr: "mov", stxr }), SMALL);
    expect(onX86("mov").counterexamples.map(({ shape }) => shape)).toContain("Atomicity");
    expect(onX86("lock cmpxchg")).toMatchObject({
      verdict: "bounded",
      assumptions: [expect.stringMatching(/restored/)],
    });
  });

  test("are undecided where the host's store-exclusive has no reservation", () => {
    const result = verified(mappingOf("aarch64", "riscv", { ...plain, ldxr: "lw", stxr: "sc.w" }), SMALL);
    expect(result).toMatchObject({ verdict: "undecided", untested: ["st.excl"] });
  });

  test("map to a load and a compare-and-swap, which no proof covers", () => {
    const verify = (stlxr) => verified(mappingOf("aarch64", "aarch64", { ...plain, ldxr: "ldr", stlxr }), SMALL);
    expect(verify("casl")).toMatchObject({ verdict: "bounded", untested: [], whyNotProved: expect.any(String) });
    expect(verify("cas").verdict).toBe("unsound");
  });
});

test("a store may be a swap, and a load an exclusive one", () => {
  const verdict = (ld, st) => verified(mappingOf("sc", "riscv", { ld, st }), SMALL).sound;
  expect([verdict("lr.w.aqrl", "amoswap.w.aqrl"), verdict("lw; fence r,rw", "amoswap.w.aqrl")]).toEqual([true, true]);
  expect([verdict("lr.w", "amoswap.w.aqrl"), verdict("lw; fence r,rw", "amoswap.w.rl")]).toEqual([false, false]);
});

test("a retry loop is spelt as its instructions", () => {
  const verdict = (rmw) =>
    verified(mappingOf("tso", "aarch64", { ld: "LDAPURH; ", st: "stlurb", rmw, mfence: "DMB SY" }), SMALL).verdict;
  expect(["ldaxr; eor; stlxr; cbnz", "ldxr; eor; stlxr; cbnz; dmb ish"].map(verdict)).toEqual(["unsound", "proved"]);
});

describe("linked mappings", () => {
  const file = (name, downstream, ld, st) =>
    `format: armor-mapping/1\nname: ${name}\nupstream: sc\ndownstream: ${downstream}\noperations:\n  ld: ${ld}\n  st: ${st}\n`;
  const verify = (...names) => {
    const folder = scratch({
      "loads.yaml": file("fenced-loads", "x86", "mfence; mov", "mov"),
      "stores.yaml": file("fenced-stores", "x86", "mov", "xchg"),
      "both.yaml": file("both", "x86", "mfence; mov", "mov; mfence"),
      "arm.yaml": file("arm", "aarch64", "ldar", "stlr"),
    });
    return armor(["verify", ...names.flatMap((name) => ["--mapping", join(folder, `${name}.yaml`)])]);
  };

  test("that are each sound can clash", () => {
    const { status, stdout } = verify("loads", "stores");
    expect(status).toBe(1);
    expect(stdout).toContain("fenced-loads alone: proved sound\nfenced-stores alone: proved sound\n");
    expect(stdout).toContain("choices that clash: st as `st` (fenced-loads), then ld as `ld` (fenced-stores)");
    expect(stdout).toContain("smallest counterexample: SB");
  });

  test("can agree", () => {
    const { status, stdout } = verify("stores", "both");
    expect([status, stdout.split("\n")[0]]).toEqual([0, "fenced-stores + both (sc on x86): proved sound"]);
  });

  test("need the same models", () => {
    const { status, stderr } = verify("loads", "arm");
    expect([status, stderr]).toEqual([
      2,
      expect.stringMatching(/fenced-loads is for sc on x86 and arm is for sc on aarch64/),
    ]);
  });
});
