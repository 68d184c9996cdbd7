import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { runLitmus } from "../../src/check/run.ts";
import { readLitmus } from "../../src/litmus/read.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { readModel } from "../../src/model/read.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { bodiesUpTo } from "../../src/verify/cycles/bodies.ts";
import { describeItems } from "../../src/verify/cycles/body.ts";
import { cyclesOf } from "../../src/verify/cycles/classes.ts";
import { shapeOf } from "../../src/verify/cycles/counterexample.ts";
import { planCycle } from "../../src/verify/cycles/plan.ts";
import { Trial } from "../../src/verify/cycles/trial.ts";
import { asTransducer } from "../../src/verify/mapping/choices.ts";
import { getMapping } from "../../src/verify/mapping/mapping.ts";
import { verifyShim } from "../../src/verify/verify.ts";
import { ROOT } from "../support/run.ts";
import { mutate } from "./mutants.ts";
import { mappingOf, verified } from "./support.ts";

const PROCESSORS = ["sc", "x86", "aarch64", "riscv", "power", "armv7"];

const trialOf = (shim) => new Trial(shim, getModel(shim.upstream), getModel(shim.downstream));
const trialOfMapping = (mapping) => new Trial(asTransducer(mapping), mapping.upstream, mapping.downstream);

// `npm run verify` has these at the default bound.
test.each(PROCESSORS)("%s is sound on each processor at a small bound", (upstream) => {
  for (const downstream of PROCESSORS.filter((name) => name !== upstream)) {
    const { counterexamples, sound, counts } = verifyShim(synthesise(upstream, downstream), { size: 1, threads: 3 });
    expect(counterexamples, `on ${downstream}`).toEqual([]);
    expect(sound).toBe(true);
    expect(counts.forbidden).toBeGreaterThan(20);
    expect(counts.refused).toBe(0);
  }
});

test.each(["tso", "ibm370", "pso", "rmo", "pc", "alpha", "isca15-rmo"])(
  "x86 is sound on %s, and the other way",
  (other) => {
    const pairs = [synthesise(other, "x86"), ...(other === "pc" ? [] : [synthesise("x86", other)])];
    for (const shim of pairs) expect(verifyShim(shim, { size: 1, threads: 3 }).counterexamples).toEqual([]);
  },
);

test("a user's model is judged by its tables, on either side", () => {
  const model = readModel(readFileSync(join(ROOT, "examples/models/accelerator.yaml"), "utf8"));
  const onIt = synthesise("x86", model);
  expect(verifyShim(onIt, { downstream: model, size: 1 })).toMatchObject({ sound: true, derived: ["accelerator"] });
  expect(verifyShim(synthesise(model, "power"), { upstream: model, size: 1 }).sound).toBe(true);
  const afterLoad = onIt.states[onIt.start].on.ld.next;
  const broken = verifyShim(mutate(onIt, afterLoad, "ld", ["ld"]), { downstream: model, size: 1 });
  expect(broken.counterexamples[0].shape).toBe("MP");
});

test("the cycles of plain accesses are the known families, once each", () => {
  const { alphabet } = trialOfMapping(getMapping("box64-aarch64"));
  const bodies = bodiesUpTo(alphabet, 0);
  const shapes = (threads) => [...cyclesOf(bodies, threads)].map(shapeOf).sort();
  expect(shapes(2)).toEqual(["2+2W", "LB", "MP", "R", "S", "SB"]);
  expect(shapes(3)).toHaveLength(17);
  expect(shapes(4).filter((shape) => shape.includes("IW"))).toEqual(["IRIW", "IRRWIW", "IRWIW"]);
  expect(new Set(shapes(4)).size).toBe(shapes(4).length);
});

test("the default size has these threads", () => {
  const { alphabet } = trialOf(synthesise("armv7", "sc"));
  const all = new Set(bodiesUpTo({ ...alphabet, boundaries: "unpaid" }, 3).map(({ items }) => describeItems(items)));
  for (const wanted of [
    "st in; st own0; ld own1; dmb; ld out",
    "st in; ld in; addr; ld out",
    "ld in; addr; ld own0; st out",
    "ld in; data; st own1; st own1; ld own1; data; st out",
    "ld in; ctrl; isb; ld out",
    "st in; cas.fail own0; ld out",
    "ld.excl+st.excl in; ctrl on status; st out",
    "st in; dmb; flush; foreign ld out",
    "foreign st in; dmb; resume; ld out",
  ]) {
    expect(all.has(wanted), wanted).toBe(true);
  }
});

test.each([
  ["x86", { ld: ["lwsync", "ld"], st: ["sync", "st"], mfence: ["sync"] }],
  ["x86", { ld: ["sync", "ld"], st: ["lwsync", "st"], mfence: ["sync"] }],
  ["power", { ld: ["ld"], st: ["st"], lwsync: ["eieio"], sync: ["sync"] }],
  ["power", { ld: ["ld"], st: ["st"], lwsync: ["lwsync"], sync: ["lwsync"] }],
])("classing loses no failing shape of %s on Power with %o", (upstream, operations) => {
  const mapping = mappingOf(upstream, "power", operations);
  const trial = trialOfMapping(mapping);
  const bodies = bodiesUpTo(trial.alphabet, 1).filter(({ items }) => items.length === 2);
  const lost = [2, 3].flatMap((threads) =>
    [...cyclesOf(bodies, threads)].filter((stages) => trial.fate(planCycle(stages)) === "lost").map(shapeOf),
  );
  const found = verified(mapping, { size: 1, threads: 3 }).counterexamples.map(({ shape }) => shape);
  expect(lost.length).toBeGreaterThan(0);
  expect(found).toEqual(expect.arrayContaining([...new Set(lost)]));
});

test("a failing stream beyond the bound still gets a counterexample", () => {
  const shim = synthesise("x86", "aarch64", { fencesOnly: true });
  const state = ["st", "mfence"].reduce((at, input) => shim.states[at].on[input].next, shim.start);
  const { sound, counterexamples } = verifyShim(mutate(shim, state, "ld", ["dmb.ishld", "ld"]), {
    size: 0,
    threads: 2,
  });
  expect(sound).toBe(false);
  expect(counterexamples[0].threads).toContainEqual(expect.stringMatching(/^st .; mfence; ld .$/));
  expect(runLitmus(readLitmus(counterexamples[0].source)).observation).toBe("Never");
  expect(runLitmus(readLitmus(counterexamples[0].litmus)).observation).toBe("Sometimes");
});

test("loads of one address out of order are found", () => {
  const mapping = mappingOf("riscv", "rmo", { ld: "ld", st: "st" });
  expect(verified(mapping, { size: 0, threads: 2 }).counterexamples.map(({ shape }) => shape)).toContain("CoRR");
});

test("a shim that drops an access is rejected before any cycle", () => {
  const result = verifyShim(mutate(synthesise("sc", "tso"), 0, "st", []));
  expect(result).toMatchObject({ sound: false, failingStream: { reason: "the access st is dropped" } });
});

test("shards share the bodies and the cycles between them", () => {
  const mapping = mappingOf("x86", "aarch64", { ld: "ldapr", st: "stlr", mfence: "dmb ish" });
  const counts = (size, shard) => verified(mapping, { size, shard }).counts;
  const [whole, ...parts] = [undefined, { index: 1, count: 2 }, { index: 2, count: 2 }].map((shard) =>
    counts(3, shard),
  );
  const common = counts(2).bodies;
  expect(parts[0].bodies + parts[1].bodies).toBe(whole.bodies + common);
  // Each runs the two tests of one variable.
  expect(parts[0].cycles + parts[1].cycles).toBe(whole.cycles + 2);
});
