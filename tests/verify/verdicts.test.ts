import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { gatherSource, shippedText } from "../../src/cat/source.ts";
import { runLitmus } from "../../src/check/run.ts";
import { readLitmus } from "../../src/litmus/read.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { readModel } from "../../src/model/read.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { PLAIN_LOAD } from "../../src/verify/cycles/accesses.ts";
import { partner } from "../../src/verify/cycles/partners.ts";
import { Trial } from "../../src/verify/cycles/trial.ts";
import { asTransducer } from "../../src/verify/mapping/choices.ts";
import { quickVerdict, verifyShim } from "../../src/verify/verify.ts";
import { armor, scratch } from "../support/run.ts";
import { mutate } from "./mutants.ts";
import { audited, mappingOf, verified } from "./support.ts";

const SMALL = { size: 1, threads: 3 };
const shapes = ({ counterexamples }) => counterexamples.map(({ shape }) => shape);

const modelWith = (name, ...lines) =>
  readModel(
    [
      `format: armor-model/1\nname: ${name}\nstores: multi-copy`,
      'fences: [{ name: bar, table: ". ld st\\nld X X\\nst X S" }]',
      ...lines,
    ].join("\n"),
  );
const WEAK = 'ppo: ". ld/same ld/diff st/same st/diff\\nld L - X -\\nst L - M -"';
const STREAMING = modelWith(
  "streaming",
  "kinds: [{ name: ld.first, is: ld }]",
  "accesses: [{ name: ld.first }]",
  'ppo: ". ld/same ld/diff st/same st/diff\\nld L - X -\\nld.first X X X X\\nst L - M -"',
);

describe("every access has litmus bodies", () => {
  test.each([
    ["a guest with no fence", "rcpc", "riscv", { "ld.acq": "lw", "st.rel": "fence rw,w; sw" }, "MP"],
    ["a release that lets loads pass", "rcsc", "riscv", { "st.rel": "fence w,w; sw" }, "LB"],
    ["a guest's own lock accesses", "prc", "aarch64", { "st.protected": "str", "st.rel": "str" }, "2+2W"],
    ["RCsc as RCpc", "riscv", "aarch64", { "ld.acq": "ldapr", "st.rel": "stlr" }, "SB"],
    ["a suffix of the guest's own", STREAMING, "power", { "ld.first": "sync; lwz", bar: "sync" }, "MP"],
    ["a host with no dialect", "tso", "loongarch", { ld: "ld.w; dbar 0x14", st: "st.w" }, "MP"],
    ["an exclusive load alone", "aarch64", "riscv", { ldaxr: "lr.w", stxr: "fence rw,rw; sc.w; fence rw,rw" }, "LB"],
    ["a vector load", "x86", "aarch64", { ld: "ldapr", st: "stlr", "ld.plain": "dmb ishld; ldr" }, "MP"],
  ])("%s", (_, upstream, downstream, operations, shape) => {
    const result = verified(mappingOf(upstream, downstream, { ld: "ld", st: "st", ...operations }), {
      size: 0,
      threads: 2,
    });
    expect(result).toMatchObject({ verdict: "unsound", sound: false, untested: [] });
    expect(shapes(result)).toContain(shape);
  });

  test("RCpc annotations need no more than RCpc", () => {
    const mapping = mappingOf("riscv", "x86", { ld: "mov", st: "mov", "ld.acqpc": "mov", "st.relpc": "mov" });
    expect(verified(mapping, { ...SMALL, bounded: true })).toMatchObject({ verdict: "bounded", untested: [] });
  });

  test("a guest's retry loop is judged as a loop, though its processor has an instruction too", () => {
    const mapping = mappingOf("riscv", "riscv", { ld: "ld", st: "st", "cas.acq": "cas.acq" });
    expect(verified(mapping, { size: 0, threads: 2, bounded: true }).verdict).toBe("bounded");
  });

  test("a host's own suffix is judged by its row", () => {
    const operations = (ld) => ({ ld, st: "bar; st", mfence: "bar" });
    const verdicts = ["ld.first", "ld"].map(
      (ld) => verified(mappingOf("tso", STREAMING, operations(ld)), SMALL).verdict,
    );
    expect(verdicts).toEqual(["bounded", "unsound"]);
  });

  test("a shim's plain-only inputs are searched", () => {
    const shim = synthesise("x86", "aarch64", { plainInputs: true });
    expect(verifyShim(shim, SMALL)).toMatchObject({ verdict: "proved", untested: [] });
    const state = shim.states[shim.start].on["ld.plain"].next;
    const { counterexamples } = verifyShim(mutate(shim, state, "ld.plain", ["ld"]), { ...SMALL, bounded: true });
    expect(counterexamples[0].threads).toContainEqual(expect.stringMatching(/^ld.plain .; ld.plain .$/));
  });
});

describe("what no check covers is undecided", () => {
  test("a store-exclusive with no load to pair with", () => {
    const result = verified(mappingOf("power", "power", { ld: "ld", st: "st", "st.excl": "stwcx." }), SMALL);
    expect(result).toMatchObject({ verdict: "undecided", sound: false, untested: ["st.excl"] });
  });

  test("a dependency that no test can make", () => {
    const guest = modelWith("guest", WEAK, 'dependencies: [{ name: same-warp, table: ". ld st\\nld X -\\nst - -" }]');
    const result = verified(mappingOf(guest, "aarch64", { ld: "ldr", st: "str", bar: "dmb ish" }), SMALL);
    expect(result).toMatchObject({ verdict: "undecided", failingStreamIsHarmless: false, counterexamples: [] });
    expect(result.whyUndecided.join()).toContain("same-warp");
  });

  test("a shim that only the tables reject, unless it is proved", () => {
    const shim = synthesise("x86", "aarch64", { fencesOnly: true });
    const state = shim.states[shim.start].on.st.next;
    const mutant = mutate(shim, state, "rmw", shim.states[state].on.rmw.emit.with(0, "dmb.ishst"));
    const [searched, proved] = [{ bounded: true }, {}].map((options) => verifyShim(mutant, { ...SMALL, ...options }));
    expect(searched).toMatchObject({ verdict: "undecided", failingStreamIsHarmless: true });
    expect(proved).toMatchObject({ verdict: "proved", failingStreamIsHarmless: true });
  });

  test("the command says why, and exits with 1", () => {
    const text =
      "format: armor-mapping/1\nname: m\nupstream: power\ndownstream: sc\noperations: {ld: ld, st: st, st.excl: st}";
    const { status, stdout } = armor(["verify", "--mapping", "-", "--size", "0"], { input: text });
    expect(status).toBe(1);
    expect(stdout).toMatch(/^m \(power on sc\): undecided\n {2}no litmus test can make st.excl\n/);
  });
});

describe("proof and search", () => {
  test("a proof makes the search needless, unless a bound asks for it", () => {
    const shim = synthesise("sc", "x86");
    expect(verifyShim(shim)).toMatchObject({ verdict: "proved", sound: true, counts: { tests: 0 } });
    const [both, alone] = [verifyShim(shim, SMALL), verifyShim(shim, { ...SMALL, bounded: true })];
    expect([both.verdict, alone.verdict]).toEqual(["proved", "bounded"]);
    expect(both.counts).toEqual(alone.counts);
    expect(alone.counts.forbidden).toBeGreaterThan(0);
  });

  test("without a proof, the verdict says why", () => {
    const result = verifyShim(synthesise("tso", "alpha"), SMALL);
    expect(result).toMatchObject({ verdict: "bounded", whyNotProved: "alpha has no cat file" });
    expect(quickVerdict(synthesise("tso", "alpha"), getModel("tso"), getModel("alpha"))).toEqual({
      verdict: "bounded",
      bound: { threads: 4, size: 1 },
    });
  });

  test("a loss that needs more threads than the bound is still shown", () => {
    const mapping = mappingOf("tso", "power", { ld: "lwsync; lwz", st: "sync; stw", mfence: "sync" });
    const { verdict, counterexamples } = verified(mapping, { size: 0, threads: 2 });
    expect(verdict).toBe("unsound");
    expect(counterexamples[0].threads.length).toBeGreaterThan(2);
    expect(runLitmus(readLitmus(counterexamples[0].litmus)).observation).toBe("Sometimes");
  });
});

describe("a model that names a cat file", () => {
  const tables = (cat) =>
    `format: armor-model/1\nname: core\ncat: ${cat}\nstores: multi-copy\nppo: ". ld/same ld/diff st\\nld X X X\\nst L - M"\n` +
    'fences: [{ name: mfence, table: ". ld st\\nld X X\\nst X S" }]';
  const { text } = shippedText("tso");
  const files = {
    "true.cat": text,
    "lax.cat": text.replace("[M]; po; [W | Atomic]", "[M]; po; [Atomic]"),
    "true.yaml": tables("true.cat"),
    "lax.yaml": tables("lax.cat"),
  };
  const verify = (...args) => JSON.parse(armor(["verify", "--json", ...args], { cwd: scratch(files) }).stdout);

  test("is proved by it", () => {
    expect(verify("sc", "true.yaml").verdict).toBe("proved");
  });

  test("is judged by it, on workers too, where its tables promise more", () => {
    const result = verify("x86", "lax.yaml", "--bounded", "--threads", "2", "-j", "2");
    expect(result).toMatchObject({ verdict: "unsound", derived: [] });
    expect(result.failingStream).toBeUndefined();
    expect(shapes(result)).toContain("MP");
  });

  test("has the path of a failed proof run, however small the bound", () => {
    const longFence = text.replace("let ppo = ", "let ppo = [W]; po; [W]; po; [W]; po; [R] | ");
    const folder = scratch({ "long.cat": longFence, "long.yaml": tables("long.cat") });
    const args = ["verify", join(folder, "long.yaml"), "x86", "--json", "--size", "0"];
    const [searched, steered] = [[...args, "--bounded"], args].map((own) => JSON.parse(armor(own).stdout));
    expect([searched.verdict, steered.verdict]).toEqual(["bounded", "unsound"]);
  });

  const loaded = (cat, yaml) => ({ ...readModel(yaml), axioms: gatherSource({ file: "core.cat", text: cat }, {}) });

  test("has its threads classed by it, where its tables say that stores are atomic", () => {
    const host = { ...getModel("power"), stores: "multi-copy", axioms: gatherSource(shippedText("power"), {}) };
    const mapping = mappingOf("tso", host, { ld: { any: ["ld; sync", "ld; lwsync"] }, st: "sync; st" });
    const trial = new Trial(asTransducer(mapping), mapping.upstream, host);
    const twoLoads = partner(PLAIN_LOAD, PLAIN_LOAD);
    const [sync, lwsync] = [0, 1].map((choice) => trial.signature({ ...twoLoads, choices: [choice, 0] }).downstream);
    expect(lwsync).toBeLessThan(sync);
  });

  test("gets no advice that only its tables bear out", () => {
    const host = loaded(files["lax.cat"], tables("core.cat"));
    const { verdict, strongerThanNeeded } = audited([mappingOf("tso", host, { ld: "ld", st: "mfence; st" })]);
    expect([verdict, strongerThanNeeded]).toEqual(["proved", []]);
  });

  test("is undecided if the file overlooks a fence that a mapping drops", () => {
    const guest = loaded(text, tables("core.cat").replace("mfence", "barrier"));
    const { verdict, whyUndecided } = verified(mappingOf(guest, "x86", { ld: "ld", st: "st", barrier: [] }), SMALL);
    expect([verdict, whyUndecided.join()]).toEqual(["undecided", expect.stringContaining("gives barrier none")]);
  });

  test("is refused by the library, which reads no files", () => {
    const core = readModel(tables("true.cat"));
    expect(() => verifyShim(synthesise("sc", core), { downstream: core })).toThrow(/names the cat file "true.cat"/);
  });
});
