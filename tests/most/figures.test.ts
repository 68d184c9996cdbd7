import { expect, test } from "vitest";
import { tableNames } from "../../src/compare/subject.ts";
import { compare, show } from "../../src/index.ts";
import { getModel, listModels } from "../../src/model/catalogue.ts";
import { compareTables, join } from "../../src/most/algebra.ts";
import { toGrid } from "../../src/most/grid.ts";
import { commonLayout, refine } from "../../src/most/refine.ts";

// The expected tables are those that the ArMOR paper prints.
const lines = ({ rows, columns, cells }) => [
  columns.join(" "),
  ...rows.map((row, i) => `${row} ${cells[i].join(" ")}`),
];
const fence = (model, name) => getModel(model).fences.find((each) => each.name === name).table;
const POWER_COLUMNS = "ld/same ld/diff BC:ld st BC:st";

test("Figure 4: TSO and IBM 370 differ in the strength of store to store", () => {
  const differentAddresses = (model) => show(model).cells.map(([, ...row]) => row.join(" "));
  expect(differentAddresses("tso")).toEqual(["X X", "- M"]);
  expect(differentAddresses("ibm370")).toEqual(["X X", "- S"]);
});

test("Figure 6: TSO and RMO", () => {
  expect(lines(show("tso:ppo"))).toEqual(["ld/same ld/diff st", "ld X X X", "st L - M"]);
  expect(lines(show("rmo:ppo"))).toEqual(["ld/same ld/diff st/same st/diff", "ld - - X -", "st L - M -"]);
});

test("Figure 8: lwsync and sync, which is their join", () => {
  expect(lines(show("power:lwsync"))).toEqual([
    POWER_COLUMNS,
    "ld X X X X X",
    "AC:ld X X X X X",
    "st L - - N N",
    "AC:st - - - N N",
  ]);
  expect(lines(show("power:sync"))).toEqual([
    "ld BC:ld st BC:st",
    "ld X X X X",
    "AC:ld X X X X",
    "st X X S S",
    "AC:st X X S S",
  ]);
  const [lwsync, sync] = [fence("power", "lwsync"), fence("power", "sync")];
  expect(compareTables(join(lwsync, sync), sync).relation).toBe("equal");
});

test("Figure 9: refinement leaves TSO's cumulative cells open, and its store atomicity settles them", () => {
  const { ppo } = getModel("tso");
  const layout = commonLayout(ppo, fence("power", "lwsync"));
  expect(lines(toGrid(refine({ ...ppo, atomicity: undefined }, layout)))).toEqual([
    POWER_COLUMNS,
    "ld X X ? X ?",
    "AC:ld ? ? ? ? ?",
    "st L - ? M ?",
    "AC:st ? ? ? ? ?",
  ]);
  expect(lines(toGrid(refine(ppo, layout)))).toEqual([
    POWER_COLUMNS,
    "ld X X X X X",
    "AC:ld X X X X X",
    "st L - X M M",
    "AC:st X X X M M",
  ]);
});

test("Figure 10: TSO less lwsync", () => {
  const { relation, tables, cells } = compare("power:lwsync", "tso:ppo");
  expect(relation).toBe("weaker");
  expect(lines(tables.bMinusA)).toEqual([
    POWER_COLUMNS,
    "ld - - - - -",
    "AC:ld - - - - -",
    "st - - X M-N M-N",
    "AC:st X X X M-N M-N",
  ]);
  expect(cells).toHaveLength(8);
  expect(cells).toContainEqual({ row: "AC:st", column: "ld/diff", a: "-", b: "X" });
});

test.each([
  ["sc", "stronger", "ibm370"],
  ["ibm370", "stronger", "tso"],
  ["tso", "stronger", "pso"],
  ["pso", "stronger", "rmo"],
  ["x86", "equal", "tso"],
  ["x86", "equal", "riscv-ztso"],
  ["x86", "stronger", "aarch64"],
  ["aarch64", "stronger", "power"],
  ["power", "equal", "armv7"],
  ["tso", "stronger", "pc"],
  ["wc", "stronger", "rcsc"],
  ["rcsc", "stronger", "rcpc"],
  ["rcsc", "stronger", "prc"],
  ["x86:mfence", "equal", "power:sync"],
  ["x86:mfence", "equal", "aarch64:dmb.ish"],
  ["power:sync", "equal", "armv7:dmb"],
  ["power:eieio", "weaker", "power:lwsync"],
  ["aarch64:dmb.ishld", "equal", "riscv:fence.r.rw"],
  ["aarch64:dmb.ishld", "incomparable", "aarch64:dmb.ishst"],
  ["riscv:fence.tso", "equal", "tso:ppo"],
  ["riscv:fence.tso", "stronger", "power:lwsync"],
  ["alpha:wmb", "equal", "riscv:fence.w.w"],
])("%s is %s against %s", (a, relation, b) => {
  expect(compare(a, b)).toMatchObject({ relation, restsOn: [] });
});

test("no fence or dependency is below its own model's program order", () => {
  for (const model of listModels()) {
    for (const table of tableNames(model)) {
      expect(compare({ model, table }, { model }).relation, `${model.name}:${table}`).toMatch(/stronger|equal/);
    }
  }
});

test("an answer that rests on open cells says so", () => {
  const { relation, restsOn } = compare("power:isync", "power:ppo");
  expect(relation).toBe("equal");
  expect(restsOn).toContainEqual({ row: "ld", column: "ld/diff", a: "?", b: "-" });
});

test("kinds that only one model has are named, not compared", () => {
  expect(compare("aarch64", "tso").leftOut).toContain("st.rel");
});
