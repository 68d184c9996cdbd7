import { expect, test } from "vitest";
import { getModel } from "../../src/model/catalogue.ts";
import { prove } from "../../src/prove/prove.ts";
import { buildShim } from "../../src/synth/synthesise.ts";
import { mutate } from "../verify/mutants.ts";
import { attempt, edited, proveShim, replaced, summary } from "./support.ts";

const PLAIN = { ld: "ld", st: "st" };
const FENCED = { ld: "ld; dmb.ish", st: "st; dmb.ish", rmw: "rmw; dmb.ish" };
const adding = (name, more) => edited(name, (text, file) => (file === `${name}.cat` ? `${text}\n${more}\n` : text));

test.each([
  ["empty rf", /neither atomicity nor against cycles/],
  ["empty W", /neither atomicity nor against cycles/],
  ["empty rmw & (fr; co)", /neither atomicity nor against cycles/],
  ["~acyclic po", /is negated/],
  ["acyclic po^-1 | rf", /not made of program order/],
  ["acyclic loc", /not made of program order/],
  ["acyclic co0 | po", /not made of program order/],
  ["let rec r = po | rf; r; rf\nacyclic r", /not made of program order/],
  ["irreflexive [R]; po?", /may relate an event to itself/],
  ["acyclic iico_data | po", /register or branch events/],
  ["with order from linearisations(M, po)\nacyclic order | rf", /looks inside an execution/],
  [
    "let a = po; po\nlet b = a; a; a; a; a; a; a; a\nlet c = b; b; b; b; b; b; b; b\nlet d = c; c; c; c; c; c; c; c\nacyclic d; d; d; d; d",
    /past the limit/,
  ],
])("an upstream model with `%s` is outside the argument", (more, reason) => {
  expect(attempt(adding("x86", more), "aarch64", FENCED)).toMatch(reason);
  // Downstream, a check that is not understood is only one that the proof does not lean on.
  if (!/limit/.test(reason.source)) expect(attempt("x86", adding("aarch64", more), FENCED)).toBe("proved");
});

test.each([
  ["acyclic po-loc | amo |", "acyclic po-loc; [W] | amo |", /no check that gives coherence/],
  ["acyclic po-loc | amo |", "acyclic po-loc |", /no check that gives coherence/],
  ["rf | co | fr as coherence", "rfe | co | fr as coherence", /no check that gives coherence/],
  ["acyclic po-loc", "irreflexive po-loc", /no check that gives coherence/],
  ["acyclic po-loc", "flag ~acyclic po-loc", /no check that gives coherence/],
  ["(fre; coe) as atomicity", "(fre; [L]; coe) as atomicity", /no check that gives atomicity/],
  ["empty (rmw", "empty ([A]; rmw", /no check that gives atomicity/],
  ["| coe | fre as", "| coe as", /^ld x; ld y$/],
  ["| rfe | coe", "| [L]; rfe | coe", /^ld x; ld y$/],
  ["acyclic locally-ordered", "irreflexive locally-ordered", /^ld x; ld y$/],
  ["let dmb = po; [Full]; po", "let dmb = (po; [Full]; po) \\ (W * R)", /^rmw x; ld y$/],
  ["let dmb = po; [Full]; po", "let dmb = (po; [Full]; po) \\ same-value", /^ld x; ld y$/],
  ["let dmb = po; [Full]; po", "let dmb = [M \\ FW]; po; [Full]; po", /^ld x; ld y$/],
  ["let dmb = po; [Full]; po", "let dmb = [domain(addr)]; po; [Full]; po", /^ld x; ld y$/],
])("a downstream model with `%s` changed to `%s` is not relied on", (old, replacement, reason) => {
  expect(attempt("x86", replaced("aarch64", old, replacement), FENCED)).toMatch(reason);
});

test.each([
  ['include "cos-opt.cat"', "proved"],
  ["let seen = (rf; po-loc; rf^-1) \\ id | co0\nacyclic seen\nempty seen \\ co", "proved"],
  // Two loads may read one store, and a read is not in `co`.
  ["irreflexive rf; po-loc; rf^-1", "not made of program order"],
  ["empty (rf; po-loc) \\ co", "neither atomicity"],
  ["empty ([W]; po; [W]) \\ co", "neither atomicity"],
])("coherence settles a guest's `%s` only if it restates co", (more, expected) => {
  expect(attempt(adding("x86", more), "aarch64", FENCED)).toContain(expected);
});

test("a closure that is irreflexive has no cycle", () => {
  const host = replaced("aarch64", /acyclic (locally-ordered .*) as/, "let rec ob = $1 | ob; ob\nirreflexive ob as");
  expect(attempt("x86", host, FENCED)).toBe("proved");
});

test("every upstream check must hold", () => {
  expect(attempt("pso", "x86", PLAIN)).toBe("proved");
  expect(attempt(adding("pso", "acyclic [W]; po; [R] | fre as more"), "x86", PLAIN)).toBe("st x; ld y");
});

test("two loads of one variable are ordered by communication only if they read different stores", () => {
  const rule = (more) => replaced("riscv", "acyclic ppo |", `acyclic ppo | ([R]; po-loc; [R]) ${more} |`);
  const noStoreBetween = "\\ (po-loc?; [W]; po-loc)";
  expect(attempt(rule(`${noStoreBetween} \\ (rf^-1; rf)`), "aarch64", PLAIN)).toBe("proved");
  expect(attempt(rule(noStoreBetween), "aarch64", PLAIN)).toBe("ld x; addr; ld y; ld y");
  expect(attempt(rule("\\ (rf^-1; rf)"), "aarch64", PLAIN)).toBe("ld x; addr; ld y; ld y");
});

test("other models and translations say why they have no proof", () => {
  expect(summary(proveShim("sc", "alpha"))).toBe("alpha has no cat file");
  expect(summary(proveShim("sc", "rmo"))).toMatch(/rmo has no check that gives coherence/);
  expect(summary(proveShim("power", "x86"))).toMatch(/status of a store-exclusive/);
  expect(attempt("aarch64", "x86", { ...PLAIN, "ld.excl": "ld", "st.excl": "cas" })).toMatch(/other accesses/);
  expect(attempt("aarch64", "x86", { ...PLAIN, "ld.excl": "ld", "st.excl": "st" })).toMatch(/may not be atomic/);
});

test("an access with a suffix of its own needs a meaning in the cat file", () => {
  const withAccess = (model) => ({
    ...model,
    accesses: [...model.accesses, { name: "ld.own", operation: "ld", read: "ld" }],
  });
  const transducer = { start: 0, dependencies: true, states: [{ on: {} }] };
  for (const [input, form] of Object.entries({ ...PLAIN, "ld.own": "ld" }))
    transducer.states[0].on[input] = { emit: [form], next: 0 };
  const guest = adding("aarch64", "acyclic [try LD.OWN with {}]; po | rfe | coe | fre");
  const run = (accesses) =>
    summary(prove(transducer, withAccess({ ...guest, axioms: { ...guest.axioms, accesses } }), getModel("riscv")));
  expect([run([]), run(["ld.own"])]).toEqual(["the cat file of aarch64 gives ld.own no meaning", "ld.own x; ld y"]);
});

test("a machine that is no translation is not proved", () => {
  const models = [getModel("sc"), getModel("x86")];
  const shim = buildShim(...models);
  const run = (mutant) => summary(prove(mutant, ...models));
  expect(run(mutate(shim, 0, "ld", []))).toMatch(/other accesses/);
  expect(run(mutate(shim, 0, "ld", ["ld", "ld"]))).toMatch(/other accesses/);
  expect(run(mutate(shim, 0, "rmw", ["st"]))).toMatch(/other accesses/);
  expect(run({ ...shim, resume: ["st"] })).toMatch(/other accesses/);
  expect(run({ ...shim, states: shim.states.slice(0, 1), unknown: 0 })).toMatch(/leads to no state/);
  expect(run({ ...shim, states: shim.states.with(1, { on: {} }) })).toMatch(/has no transition/);
  expect(run({ ...shim, start: 9 })).toMatch(/no state/);
});
