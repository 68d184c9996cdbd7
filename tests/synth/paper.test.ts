import { expect, test } from "vitest";
import { getModel } from "../../src/model/catalogue.ts";
import { readModel } from "../../src/model/read.ts";
import { NoShimError } from "../../src/synth/no-shim.ts";
import { buildShim } from "../../src/synth/synthesise.ts";
import { APPENDIX_SHIMS } from "../support/appendix.ts";
import { hostileModel, stepThrough } from "../support/shims.ts";

const paper = (up, down) => buildShim(getModel(up), getModel(down), { policy: "paper" });
const edges = (shim, inputs) =>
  shim.states.map(({ on }) =>
    inputs.map((input) => `${input}/${on[input].emit.join(";")}>${on[input].next}`).join(" "),
  );

/** The states that `first` leads to, numbered in the order met, so that equal machines are equal lists. */
function renumbered(states, first) {
  const order = [first];
  for (const state of order) for (const { next } of states[state]) if (!order.includes(next)) order.push(next);
  return order.map((state) => states[state].map(({ emit, next }) => ({ emit, next: order.indexOf(next) })));
}

test("the appendix has 46 shims", () => {
  expect(APPENDIX_SHIMS).toHaveLength(46);
});

test.for(APPENDIX_SHIMS)("$upstream on $downstream has every transition of the appendix", (figure) => {
  const ours = paper(figure.upstream, figure.downstream).states.map(({ on }) =>
    figure.inputs.map((input) => on[input]),
  );
  const theirs = renumbered(figure.states, 0);
  expect([ours.length, theirs.length]).toEqual([figure.states.length, figure.states.length]);
  expect(ours.map((_, first) => renumbered(ours, first))).toContainEqual(theirs);
});

test("Figure 13: SC on TSO fences only a load after a store", () => {
  expect(edges(paper("sc", "tso"), ["ld", "st"])).toEqual(["ld/ld>0 st/st>1", "ld/mfence;ld>0 st/st>1"]);
});

test("Figure 15: SC on PLO loses its transient and redundant states", () => {
  expect(edges(paper("isca15-sc", "isca15-plo"), ["ld", "st"])).toEqual(["ld/mlfence;ld>0 st/st>0"]);
});

test("Figure 16: TSO on Power has sync before every access", () => {
  expect(edges(paper("tso", "power"), ["ld", "st", "mfence"])).toEqual(["ld/sync;ld>0 st/sync;st>0 mfence/sync>0"]);
});

test("the weakest sufficient fence is taken, and the first of equal ones", () => {
  expect(stepThrough(paper("isca15-tso", "isca15-rmo16"), ["ld", "ld", "st", "ld", "st"]).flat()).toEqual(
    "ld fence_LL ld fence_LS st fence_LL ld fence_LS_SS st".split(" "),
  );
  const fences = paper("sc", hostileModel()).outputs.filter(({ type }) => type === "fence");
  expect(fences.map(({ name }) => name)).toEqual([hostileModel().fences[0].name]);
});

test("a multi-copy fence before a store does not enforce what that store leaves pending", () => {
  expect(stepThrough(paper("ibm370", "riscv"), ["rmw", "st", "st"]).at(-1)).toEqual([
    expect.stringMatching(/^fence/),
    "st",
  ]);
});

test("where no state assumes every ordering, resuming enforces them", () => {
  expect(paper("isca15-sc", "isca15-rmo16").resume).toEqual(["fence_LL_LS_SL_SS"]);
  expect(paper("sc", "tso")).toMatchObject({ resume: [], unknown: 1 });
});

test.each(["paper", "optimal"])("under policy %s, a pair without a shim names its cells", (policy) => {
  const gpu = readModel(`format: armor-model/1
name: gpu
stores: non-atomic
ppo: ". ld st\\nld - -\\nst - -"
fences: [{ name: membar, table: ". ld st\\nld X X\\nst X N" }]`);
  const attempt = () => buildShim(getModel("tso"), gpu, { policy });
  expect(attempt).toThrow(NoShimError);
  expect(attempt).toThrow(/no fence of gpu enforces .*AC:st -> ld\/diff/);
});

test.each(["paper", "optimal"])("under policy %s, a model that explodes is refused at a limit", (policy) => {
  // Each kind is ordered only before itself, and has a fence that enforces that alone.
  const kinds = Array.from({ length: 14 }, (_, i) => `ld.k${i}`);
  const all = ["ld", "st", ...kinds];
  const grid = (ordered) =>
    [
      `. ${all.join(" ")}`,
      ...all.map((row) =>
        [row, ...all.map((column) => (row === column && ordered.includes(row) ? "X" : "-"))].join(" "),
      ),
    ].join("\n");
  const model = (ordered, fences) =>
    readModel(
      JSON.stringify({
        format: "armor-model/1",
        name: "m",
        stores: "multi-copy",
        kinds: kinds.map((name) => ({ name, is: "ld" })),
        accesses: kinds.map((name) => ({ name })),
        ppo: grid(ordered),
        fences,
      }),
    );
  const downstream = readModel(
    JSON.stringify({
      format: "armor-model/1",
      name: "d",
      stores: "multi-copy",
      ppo: ". ld st\nld - -\nst - -",
      fences: [{ name: "f", table: ". ld st\nld X -\nst - -" }],
    }),
  );
  expect(() => buildShim(model(kinds, []), downstream, { policy })).toThrow(/more than the limit of \d+/);
});
