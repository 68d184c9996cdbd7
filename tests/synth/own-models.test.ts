import fc from "fast-check";
import { expect, test } from "vitest";
import { getModel } from "../../src/model/catalogue.ts";
import { readModel } from "../../src/model/read.ts";
import { NoShimError } from "../../src/synth/no-shim.ts";
import { synthesise } from "../../src/verify/checked-shim.ts";
import { checkStoredShim } from "../../src/verify/stored-shim.ts";
import { stepThrough } from "../support/shims.ts";

const model = (fields) =>
  readModel(JSON.stringify({ format: "armor-model/1", name: "m", stores: "multi-copy", ...fields }));
const FULL = { name: "full", table: ". ld BC:ld st BC:st\nld X X X X\nAC:ld X X X X\nst X X S S\nAC:st X X S S" };

const ROWS = ["ld", "ld.a", "AC:ld", "st", "st.b", "AC:st"];
const COLUMNS = ["ld/same", "ld/diff", "ld.a", "BC:ld", "st/same", "st/diff", "st.b", "BC:st"];

function levels(row, column) {
  if (row.includes("st") && column.includes("st")) return ["-", "N", "M", "S", "?"];
  return column === "ld/same" && !row.includes(":") ? ["-", "L", "X", "?"] : ["-", "X", "X", "?"];
}

const grids = fc
  .tuple(...ROWS.map((row) => fc.tuple(...COLUMNS.map((column) => fc.constantFrom(...levels(row, column))))))
  .map((cells) => [`. ${COLUMNS.join(" ")}`, ...ROWS.map((row, i) => `${row} ${cells[i].join(" ")}`)].join("\n"));

const models = fc.tuple(grids, grids, grids, fc.boolean()).map(([ppo, fence, dependency, hasFull]) =>
  model({
    stores: "non-atomic",
    kinds: [
      { name: "ld.a", is: "ld" },
      { name: "st.b", is: "st" },
    ],
    accesses: [{ name: "ld.a" }, { name: "st.b" }, { name: "cas", read: "ld.a" }],
    ppo,
    fences: [{ name: "odd", table: fence }, ...(hasFull ? [] : [FULL])],
    dependencies: [{ name: "addr", table: dependency }],
  }),
);

test("for any two tables, synthesis gives a shim that the monitor passes, or finds that fences give none", () => {
  const attempt = (upstream, downstream, options) => {
    try {
      return synthesise(upstream, downstream, options);
    } catch (error) {
      if (error instanceof NoShimError) return undefined;
      throw error;
    }
  };
  fc.assert(
    fc.property(models, models, (upstream, downstream) => {
      const [optimal, fencesOnly, paper] = [{}, { fencesOnly: true }, { policy: "paper" }].map((options) =>
        attempt(upstream, downstream, options),
      );
      if (downstream.fences.length > 1) expect(fencesOnly && paper).toBeDefined();
      if (fencesOnly) expect(optimal).toBeDefined();
    }),
    { numRuns: 40 },
  );
});

test("a promised address says nothing of other cores' accesses", () => {
  const ppo = (toOther) =>
    `. ld/same ld/diff BC:ld st BC:st\nld X X - X -\nAC:ld - - - - -\nst L - - N -\nAC:st - ${toOther} - - -`;
  const shim = synthesise(
    model({ stores: "non-atomic", ppo: ppo("X") }),
    model({ stores: "non-atomic", ppo: ppo("-"), fences: [FULL] }),
  );
  expect(stepThrough(shim, ["ld", "ld.same"]).flat()).toEqual(["ld", "full", "ld"]);
});

test("an operation that a feature level lacks is not emitted", () => {
  const downstream = model({ levels: ["v1", "v2"], accesses: [{ name: "rmw", level: "v2" }], ppo: FULL.table });
  expect(() => synthesise("sc", downstream, { level: "v1" })).toThrow("m has no rmw at feature level v1");
});

test("the paper's policy copes with many kinds of access", () => {
  expect(synthesise("riscv", "rmo", { policy: "paper" }).assumptions.join()).toContain(
    "keeps an exclusive pair atomic",
  );
});

test("a stored shim cannot relabel its operations", () => {
  const shim = synthesise("x86", "power");
  const check = (changes) => checkStoredShim({ ...shim, ...changes }, getModel("x86"), getModel("power"), "f");
  const relabel = (list, name, fields) => ({
    [list]: shim[list].map((each) => (each.name === name ? { ...each, ...fields } : each)),
  });
  expect(check(relabel("outputs", "sync", { asm: "lwsync" }))).toEqual(shim);
  expect(() => check(relabel("outputs", "sync", { type: "access" }))).toThrow('f: the models have no access "sync"');
  expect(() => check(relabel("inputs", "lfence", { type: "flush" }))).toThrow('no flush "lfence"');
  expect(() => check({ inputs: [...shim.inputs, { name: "ld.acq", type: "access" }] })).toThrow('no access "ld.acq"');
});
