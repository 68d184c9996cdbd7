import fc from "fast-check";
import { expect, test } from "vitest";
import { InputError, LimitError, parseHistory } from "../../src/index.ts";

const CLEAN = "P1: w(x)1 r(y)0\nP2: w(y)1 r(x)0\n";
const spelled = (text) =>
  parseHistory(`P1: ${text}`)
    .operations.map((op) => op.text)
    .join(" ");

test.each([
  "P1: w(x)1 r(y)0; P2: w(y)1 r(x)0",
  "\uFEFFversion 1\r\n\r\n# a; comment\r\n\tP1 :\tW(X)1,  R(Y)0 ; // more\r\nP2:w(y)1 r(x)0;",
  "P1: write(x, 1) read(y, 0)\nP2: st(y) = 0x1 ld( x ) -> -0",
  "P1: w(x) 01 r(y):0\nP2: w(y=1) r(x)→0",
  "P1: w(x)1; r(y)0; P2: w(y)1 ;r(x)0; version 1",
  "P1: w1(x)1 r_1(y)0\nP2: w₂(y)1 r_p2(x)0",
])("%j reads like the clean file", (text) => {
  expect(parseHistory(text)).toEqual(parseHistory(CLEAN));
});

test.each([
  ["swap(x,0,1) CAS.acqrel(x)1→2 rmw(x)2,3", "rmw(x)0->1 rmw.sync(x)1->2 rmw(x)2->3"],
  ["lock(m) unlock(m) mfence membar.StoreLoad barrier(2)", "acq(m) rel(m) fence fence.sl bar(2)"],
  ["w.release(a[1])A r(é)18446744073709551617", "w.rel(a[1])a r(é)18446744073709551617"],
])("%s", (text, expected) => {
  expect(spelled(text)).toBe(expected);
});

test("times", () => {
  const { operations } = parseHistory("P1: w(x)1@1-2 r(x)1@2.5..3 r(x)1 [4, 5] w(x)2 @6 fence");
  expect(operations.map(({ time }) => time && [time.issued, time.finished])).toEqual([
    [1, 2],
    [2.5, 3],
    [4, 5],
    [6, 6],
    undefined,
  ]);
});

test("a branch binds all later accesses, and dep the next one", () => {
  const { operations } = parseHistory("P1: r(x)0 r(y)0 dep(x) w(z)1 w(z)2 branch r(x)0 w(z)3");
  expect(operations.map(({ dependsOn }) => dependsOn)).toEqual([[], [], [0], [], [1], [1]]);
});

test("declarations", () => {
  const { initial, guards } = parseHistory("Initially: X = 2, y=0x10\nlock L guards x, y\nP1: acq(l) acq(m) r(z)0");
  expect(Object.fromEntries(initial)).toEqual({ x: "2", y: "16" });
  expect(Object.fromEntries(guards)).toEqual({
    l: { locations: ["x", "y"], declared: true },
    m: { locations: ["z"], declared: false },
  });
});

test.each([
  ["# nothing", "h: no operations"],
  ["version 2\nP1: w(x)1", 'h:1:1: history format version "2" is not known'],
  ["P1: w(x)1\nw(y)1", "h:2:1: expected a processor"],
  ["P1: w(x)1; init y=1; w(y)1", "h:1:22: expected a processor"],
  ["P1: w(x)1; P2 w(y)1", 'h:1:12: unknown operation "p2"'],
  ["P1: w2(x)1", 'unknown operation "w2"'],
  ["P1: s(x)1", "cannot read"],
  ["P1: w(x)1\np1: w(y)1", 'h:2:1: processor "p1" is listed twice'],
  ["P1: w(x)1 P2: r(x)1", 'h:1:11: put ";" or a new line before "P2:"'],
  ["P1: w(x) r(y)0", 'h:1:5: cannot read "w(x)"; write it as w(x)1'],
  ["P1: w(x)fence.sl", "h:1:5: cannot read"],
  ["P1: w(x)1.5", "h:1:5: cannot read"],
  ["P1: w(x)1,000", "h:1:11: expected an operation"],
  ["P1: rmw(x)1", "write it as rmw(x)0->1"],
  ["P1: acq", "write it as acq(l)"],
  ["P1: fense", 'h:1:5: unknown operation "fense"; did you mean "fence"?'],
  ["P1: r.rel(x)0", 'r takes .acq or .sync, not ".rel"'],
  ["P1: w(x)1@5-2", "finishes before it is issued"],
  ["P1: w(x)1@5-6 r(x)1@1-2", "h:1:15: r(x)1 finishes before the earlier w(x)1 is issued"],
  ["P1: r(x)0\nP2: branch w(x)1", "h:2:5: branch needs an earlier read"],
  ["P1: r(x)0 dep", "h:1:11: dep needs an access after it"],
  ["init x\nP1: r(x)0", "expected an initial value"],
  ["init x=1 X=2\nP1: r(x)0", '"x" has two initial values'],
  ["l guards x=1\nP1: r(x)0", "expected a location"],
])("%j is refused", (text, message) => {
  expect(() => parseHistory(text, "h")).toThrow(message);
});

test.each([
  `P1: ${"w(x)1 ".repeat(1001)}`,
  Array.from({ length: 65 }, (_, index) => `P${index}: w(x)1`).join("\n"),
  `P1: w(x)${"1".repeat(50_000)}`,
])("limit %# is stated", (text) => {
  expect(() => parseHistory(text)).toThrow(LimitError);
});

test("mangled input is read or refused with its place", () => {
  const text = "init x=2; l guards x\nP1: acq(l) rmw.acq(x)2->3@1-2 dep(x) w(y)1 rel(l)\nP2: bar fence.sl r(y)1";
  const edit = fc.tuple(fc.nat(text.length), fc.nat(4), fc.string({ maxLength: 3 }));
  fc.assert(
    fc.property(edit, ([at, cut, added]) => {
      try {
        parseHistory(text.slice(0, at) + added + text.slice(at + cut));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.location.line).toBeGreaterThan(0);
      }
    }),
    { numRuns: 300 },
  );
});
