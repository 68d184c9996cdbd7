import fc from "fast-check";
import { expect, test } from "vitest";
import { compareTables, join, subtract } from "../../src/most/algebra.ts";
import { commonLayout, refine } from "../../src/most/refine.ts";
import { strengthName } from "../../src/most/strength.ts";
import { exactly } from "../../src/most/table.ts";

const kinds = new Map([
  ["ld", []],
  ["st", []],
  ["ld.acq", ["ld"]],
  ["st.rel", ["st"]],
]);
const CUMULATIVE = ["ld", "st"].map((kind) => ({ kind, cumulative: true }));

const headings = (canSplit) =>
  fc
    .tuple(fc.subarray(["ld.acq", "st.rel"]), fc.subarray([...kinds.keys()]))
    .map(([extra, split]) =>
      ["ld", "st", ...extra].flatMap((kind) =>
        canSplit && split.includes(kind) ? ["same", "different"].map((address) => ({ kind, address })) : [{ kind }],
      ),
    );

/** Tables of any layout. Mostly one strength, so that comparable pairs are common. */
const tablesWith = (cumulative) =>
  fc
    .tuple(headings(false), headings(true), cumulative, fc.constantFrom(0, 3, 15))
    .chain(([ownRows, ownColumns, withCumulative, usual]) => {
      const [rows, columns] = [ownRows, ownColumns].map((own) => (withCumulative ? [...own, ...CUMULATIVE] : own));
      const cell = fc.oneof({ arbitrary: fc.constant(usual), weight: 6 }, fc.constantFrom(0, 1, 3, 7, 15)).map(exactly);
      const exact = (item, length) => fc.array(item, { minLength: length, maxLength: length });
      return exact(exact(cell, columns.length), rows.length).map((cells) => ({ rows, columns, cells, kinds }));
    });
const table = tablesWith(fc.boolean());
const closed = tablesWith(fc.constant(true));

const relation = (a, b) => compareTables(a, b).relation;
const atLeast = (a, b) => ["equal", "stronger"].includes(relation(a, b));
const holds = (...parts) => fc.assert(fc.property(...parts), { numRuns: 200 });

test("join is idempotent, commutative and associative", () => {
  holds(table, table, table, (a, b, c) => {
    expect(relation(join(a, a), a)).toBe("equal");
    expect(relation(join(a, b), join(b, a))).toBe("equal");
    expect(relation(join(join(a, b), c), join(a, join(b, c)))).toBe("equal");
  });
});

test("join is the least upper bound", () => {
  holds(table, table, table, (a, b, c) => {
    expect(atLeast(join(a, b), a) && atLeast(join(a, b), b)).toBe(true);
    expect(atLeast(c, join(a, b))).toBe(atLeast(c, a) && atLeast(c, b));
  });
});

test("comparison is a partial order that agrees with join", () => {
  const opposite = { stronger: "weaker", weaker: "stronger", equal: "equal", incomparable: "incomparable" };
  holds(table, table, table, (a, b, c) => {
    expect(relation(b, a)).toBe(opposite[relation(a, b)]);
    expect(atLeast(a, b)).toBe(relation(join(a, b), a) === "equal");
    expect(atLeast(a, b) && atLeast(b, c) && !atLeast(a, c)).toBe(false);
  });
});

test("a difference is the least that makes up the gap", () => {
  holds(closed, closed, closed, (a, b, c) => {
    expect(atLeast(c, subtract(a, b))).toBe(atLeast(join(b, c), a));
    expect(relation(join(subtract(a, b), b), join(a, b))).toBe("equal");
  });
});

test("refinement never changes a comparison", () => {
  holds(table, table, table, (a, b, c) => {
    const finer = refine(a, commonLayout(a, c));
    expect(relation(finer, a)).toBe("equal");
    expect(relation(finer, b)).toBe(relation(a, b));
  });
});

test("every set of guarantees has its own name", () => {
  const names = Array.from({ length: 16 }, (_, strength) => strengthName(strength, true));
  expect(new Set(names).size).toBe(16);
  expect([0, 1, 3, 7, 15, 4, 12].map((strength) => names[strength])).toEqual(["-", "L", "N", "M", "S", "M-N", "S-N"]);
});
