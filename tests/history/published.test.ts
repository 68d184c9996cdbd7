// The example histories of Melo (L), Mendes and others (M), Van Assche (V), Naeem (N) and Higham and others (H), with
// their figure numbers, and histories that separate the readings in docs/histories.md (D).
import { describe, expect, test } from "vitest";
import { findHistoryModel } from "../../src/history/models.ts";
import { checkHistory, historyModels, parseHistory } from "../../src/index.ts";

const SB = "P1: w(x)1 r(y)0; P2: w(y)1 r(x)0";
const M7B = "P1: acq(l) w(x)1 r(y)0 rel(l); P2: acq(l) w(y)1 r(x)0 rel(l)";
const M7C = "P1: acq(l) w(x)1 rel(l) r(y)0 rel(l); P2: acq(l) w(y)1 rel(l) r(x)0 rel(l)";
const D3 = "P1: w(x)1 acq(l) w(f)1 rel(l); P2: acq(l) r(f)1 rel(l) r(x)0";
const allBut = (...names) =>
  historyModels
    .map(({ name }) => name)
    .filter((name) => !["atomic", ...names].includes(name))
    .join(" ");

function judge(_, text, valid, invalid, options = {}) {
  const history = parseHistory(text);
  const expected = [valid, invalid].flatMap((names, side) =>
    (names.match(/\S+/g) ?? []).map((name) => [name, side === 0]),
  );
  expect(expected.map(([name]) => [name, checkHistory(history, name, options).valid])).toEqual(expected);
}

describe("published histories", () => {
  test.each([
    ["L1", "P1: w(x)2 w(x)1 w(y)1; P2: r(y)1 r(x)2", "slow cache", "pram"],
    ["M1", "P1: w(x)1; P2: r(y)2; P3: w(y)2 r(x)0 r(x)1", allBut(), ""],
    ["M2", "P1: w(x)1; P2: r(x)1 w(x)2 r(x)2; P3: r(x)2 r(x)1", "pram", "sc causal pc"],
    ["M3", "P1: acq(l) w(x)1 w(y)2 rel(l) w(z)1; P2: r(z)1 r(x)0 acq(u) r(x)1 r(y)2 rel(u)", "rc", "pram wo"],
    ["M7a, V10, N1", SB, allBut("sc"), "sc"],
    ["M7b", M7B, "", "rc lrc entry scope naeem-rc"],
    ["M7b, overlapping", M7B, "rc", "sc", { locks: "overlapping" }],
    ["M7c", M7C, "", "rc"],
    ["M7c, overlapping", M7C, "naeem-rc", "rc", { locks: "overlapping" }],
    ["V3", "P1: w(x)1 w.rel(f)1; P2: r.acq(f)1 r(x)0", "slow cache", allBut("slow", "cache")],
    ["V6, read first", "P1: w(x)1@3-5 r(y)1@6-7; P2: w(y)1@0-1 r(x)0@2-3", "sc atomic", ""],
    ["V6, write first", "P1: w(x)1@0-1 r(y)1@6-7; P2: w(y)1@0-1 r(x)0@2-3", "sc", "atomic"],
    [
      "V7",
      "P1: w(x)1 r(x)1 r(x)2; P2: w(x)2 r(x)2 r(x)1",
      "causal pram wo rc lrc",
      "cache pc itanium naeem-wc naeem-rc",
    ],
    ["V8", "P1: w(x)1 w(x)2; P2: r(x)2 r(x)1", "itanium", "causal pso pc pram slow"],
    ["V9", "P1: r(x)1 w(x)2; P2: r(x)2 w(x)1", "pram wo rc lrc", "itanium naeem-wc naeem-rc"],
    ["V11", "P1: w(z)1 r(x)0; P2: r(y)2 r(z)0; P3: w(x)3 w(y)2", "tso", "sc"],
    ["V12", "P1: w(z)1 w(x)1; P2: r(y)1 r(z)0; P3: r(x)1 w(y)1", "pso", "tso"],
    ["V13", "P1: w(x)1 w(y)1; P2: r(y)1 r(x)0", "pso naeem-pso", "dash"],
    ["V14", "P1: r(y)2 w(x)1; P2: r(x)1 r(y)0; P3: w(y)1 w(y)2", "dash", "pso"],
    ["V16", "P1: w(x)1 bar r(x)2; P2: w(x)2 bar r(x)1", "wo rc lrc", "cache naeem-wc"],
    ["N2 (0, 0)", "P1: w(x)1 w(y)1; P2: r(y)0 r(x)0", "sc", ""],
    ["N2 (0, 1)", "P1: w(x)1 w(y)1; P2: r(y)0 r(x)1", "sc", ""],
    ["N2 (1, 1)", "P1: w(x)1 w(y)1; P2: r(y)1 r(x)1", "sc", ""],
    ["N2 (1, 0)", "P1: w(x)1 w(y)1; P2: r(y)1 r(x)0", "", "sc"],
    ["N3", "P1: w(x)1 r(x)0", "", allBut()],
    ["H1", "P1: w(q)1; P2: r(q)1 branch r(q)0", "itanium-nodep Itanium-Dep", "itanium"],
    ["D1", "P1: w(x)1 r(x)1 r(y)0; P2: w(y)1 r(y)1 r(x)0", "tso pso", "ibm370 TSO* PSO*"],
    ["D2", "P1: acq(l) w(x)1 w(x)2 rel(l); P2: acq(l) r(x)1 rel(l)", "", "wo rc lrc entry scope"],
    ["D3", D3, "prc scope entry", "naeem-rc rc lrc sc"],
    ["D4", "P1: w(x)1; P2: w(y)1; P3: r(x)1 r(y)0; P4: r(y)1 r(x)0", "causal pram pc dash", "sc tso pso"],
    ["D5", "P1: r(x)1 w(y)1; P2: r(y)1 w(x)1", "pram pc naeem-wc itanium", "causal tso pso dash"],
    ["D5, dependent", "P1: r(x)1 dep w(y)1; P2: r(y)1 dep w(x)1", "itanium-nodep", "itanium"],
  ])("%s", judge);
});

describe("histories as textbooks write them", () => {
  const entry = (p2) => `P1: Acq(Lx) W(x)a Acq(Ly) W(y)b Rel(Lx) Rel(Ly); P2: Acq(Lx) ${p2}; P3: Acq(Ly) R(y)b`;
  test.each([
    ["NIL", "P1: W(x)a; P2: R(x)NIL R(x)a", allBut(), ""],
    ["NIL too late", "P1: W(x)a; P2: R(x)a R(x)NIL", "itanium", "sc slow"],
    ["⊥ is not 0", "p: w(x)0 w(y)1; q: r(y)1 r(x)⊥", "slow", "pram"],
    ["NIL that is written", "P1: r(x)0 w(x)nil r(x)nil", "sc", ""],
    ["NIL beside an initial value", "init x=1; P1: r(x)nil", "", "slow"],
    ["before S", "P1: W(x)a W(y)b S; P2: R(y)b R(x)NIL S", "wo", "pram"],
    ["Melo orders two writes before S", "P1: W(x)a W(x)b S; P2: R(x)b R(x)a S", "", "wo"],
    ["after S", "P1: W(x)a W(x)b S@1; P2: S@2 R(x)a", "", "wo"],
    ["a lock for each location", entry("R(x)a R(y)NIL"), "entry", "rc scope"],
    ["a stale read under its own lock", entry("R(x)a R(x)NIL"), "", "entry"],
    ["L and U", "P1: L(x) W(x)a L(y) W(y)b U(x) U(y); P2: L(x) R(x)a R(y)NIL; P3: L(y) R(y)b", "entry", "rc"],
  ])("%s", judge);

  test.each([
    ["pipelined RAM", "pram"],
    ["Goodman's PC", "pc"],
    ["strict consistency", "atomic"],
    ["release consistency (RCpc)", "rcpc"],
    ["Itanium without dependencies", "itanium-nodep"],
    ["Naeem's RC", "naeem-rc"],
  ])("%s names %s", (name, model) => {
    expect(findHistoryModel(name).name).toBe(model);
  });
});

describe("each feature of the format", () => {
  const iriw = (w, r) => `P1: ${w}(x)1; P2: ${w}(y)1; P3: ${r}(x)1 ${r}(y)0; P4: ${r}(y)1 ${r}(x)0`;
  const between = (fence) => SB.replaceAll(" r(", ` ${fence} r(`);
  const relay = "P1: acq(l) w(x)1 rel(l); P2: acq(l) r(x)1 rel(l) acq(m) w(y)1 rel(m); P3: acq(m) r(y)1 rel(m) r(x)0";
  const inside = "P1: acq(l) w(x)1 w(f)1 rel(l); P2: acq(l) r(f)1 r(x)0 rel(l)";
  test.each([
    ["full fences", between("fence"), "pram causal lrc", "tso pso dash wo rc rcpc prc itanium"],
    ["store-load fences", between("fence.sl"), "pram", "tso pso dash wo rc itanium"],
    ["other fences", between("fence.ll fence.ls stbar"), "tso pso rc itanium", "sc"],
    ["stbar", "P1: w(x)1 stbar w(y)1; P2: r(y)1 r(x)0", "itanium", "pso"],
    ["two partial fences", "P1: w(x)1 stbar w(y)1; P2: r(y)1 fence.ll r(x)0", "cache", "itanium prc"],
    ["a barrier", "P1: w(x)1 bar; P2: bar r(x)0", "cache slow", allBut("cache", "slow")],
    ["barriers that are not one", "P1: w(x)1 bar(a); P2: bar(b) r(x)0", "sc", ""],
    ["the second barrier", "P1: bar w(x)1 bar; P2: bar r(x)0 bar", "sc", ""],
    ["crossed barriers", "P1: bar(a) bar(b); P2: bar(b) bar(a)", "", "sc entry"],
    ["two swaps of one value", "P1: rmw(x)0->1; P2: rmw(x)0->2", "pram causal", "sc tso pso cache pc itanium"],
    ["swaps as fences", SB.replace(/w\((.)\)1/g, "rmw($1)0->1"), "itanium", "tso pso"],
    ["initial values", "init x=2; P1: r(x)2 w(x)0; P2: r(x)2 r(x)0", "sc", ""],
    ["no zero beside an initial value", "init x=2; P1: r(x)0", "", allBut()],
    ["a repeated value", "P1: w(x)1 w(x)2 w(x)1; P2: r(x)2 r(x)1", "sc causal", ""],
    ["a repeated value, once too often", "P1: w(x)1 w(x)2 w(x)1; P2: r(x)2 r(x)1 r(x)2", "", "causal slow"],
    ["a lock that is never released", "P1: acq(l) w(x)1; P2: acq(l) r(x)1 rel(l)", "cache", "sc rc"],
    ["a lock taken twice", "P1: acq(l) acq(l) w(x)1 rel(l) w(x)2 rel(l); P2: acq(l) r(x)1 rel(l)", "cache", "sc scope"],
    ["timed locks", "P1: acq(l) w(x)1 rel(l)@2; P2: acq(l)@3 r(x)0 rel(l)", "sc", "wo rc lrc entry scope"],
    ["a guard outside the scope", `l guards x f; ${D3.replace("rel(l) r(x)0", "r(x)0 rel(l)")}`, "scope", "entry"],
    ["a scope without a guard", `l guards f; ${inside}`, "entry", "scope"],
    ["two locks in a row", relay, "entry scope", "lrc"],
    ["labelled store buffering", "P1: w.rel(x)1 r.acq(y)0; P2: w.rel(y)1 r.acq(x)0", "rcpc tso itanium", "rc wo"],
    ["sync labels", "P1: w.sync(x)1 r(y)0; P2: w.sync(y)1 r(x)0", "", "tso itanium"],
    ["Itanium's plain stores are not atomic", iriw("w", "r.acq"), "itanium", "tso"],
    ["Itanium's releases are", iriw("w.rel", "r.acq"), "rcpc lrc", "itanium rc"],
    ["a release is seen by all at once", "P1: w.rel(x)1; P2: r.acq(x)1 w(y)1; P3: r.acq(y)1 r(x)0", "rcpc", "itanium"],
    ["an acquire may read early", "P1: w.rel(x)1 r.acq(x)1 r(y)0; P2: w.rel(y)1 r.acq(y)1 r(x)0", "itanium", "rc"],
    ["so may a plain load", "P1: w.rel(x)1 r(x)1 dep r(y)0; P2: w.rel(y)1 r(y)1 dep r(x)0", "itanium", "rc"],
    ["but not before the data", "P1: r(y)1 dep w(x)1 r.acq(x)1 w(z)1; P2: r.acq(z)1 w(y)1", "itanium-nodep", "itanium"],
    ["nor before the release's loads", "P1: r(y)1 w.rel(x)1 r.acq(x)1 w(z)1; P2: r.acq(z)1 w(y)1", "", "itanium-nodep"],
    ["a semaphore is atomic", SB.replace(/w\((.)\)1/g, "rmw.acq($1)0->1"), "rcpc", "itanium"],
    ["and is not read early", SB.replace(/w\((.)\)1/g, "rmw.rel($1)0->1 r.acq($1)1"), "", "itanium"],
    ["DASH does not forward", "P1: w(x)1 r(x)1 r(y)0; P2: w(y)2 w(x)2; P3: r(x)2 r(x)1", "tso causal", "dash pc"],
  ])("%s", judge);
});

describe("Naeem's reorderings of one thread", () => {
  const flat = "r(u)0 w(v)1 acq(s) w(w)1 r(x)0 rel(s) w(y)1 w(z)1";
  const nested = "r(a)0 acq(1) w(b)1 acq(2) w(c)1 rel(2) r(d)0 rel(1) w(e)1";

  /** The pairs whose later member can come first. */
  function swaps(program, name) {
    const history = parseHistory(`P1: ${program}`);
    const model = findHistoryModel(name);
    const label = (op) => op.location ?? op.text;
    return history.operations.flatMap((early) =>
      history.operations.slice(early.id + 1).flatMap((late) => {
        const orders = (a, b, view) => (a === late && b === early) || model.orders(a, b, view);
        return checkHistory(history, { ...model, orders }).valid ? `${label(early)}/${label(late)}` : [];
      }),
    );
  }

  test("the strong models", () => {
    expect(swaps(flat, "sc")).toEqual([]);
    expect(swaps(flat, "tso")).toEqual(["w/x"]);
    expect(swaps(flat, "pso")).toEqual(["w/x", "y/z"]);
    expect(swaps(flat, "naeem-wc")).toEqual(["u/v", "w/x", "y/z"]);
  });

  test.each([
    ["naeem-rc", flat, "u/acq(s) v/acq(s) rel(s)/y rel(s)/z", "u/rel(s) acq(s)/y acq(s)/w x/rel(s)"],
    ["prc", flat, "u/rel(s) v/rel(s) acq(s)/y acq(s)/z u/y v/z", "acq(s)/w x/rel(s)"],
    ["naeem-rc", nested, "a/acq(2)", "a/rel(2) acq(2)/e"],
    ["prc", nested, "a/rel(2) a/rel(1)", "b/rel(2)"],
  ])("%s on %s", (name, program, free, bound) => {
    const found = swaps(program, name);
    expect(`${free} ${bound}`.split(" ").filter((pair) => found.includes(pair))).toEqual(free.split(" "));
  });
});
