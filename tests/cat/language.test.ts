import { expect, test } from "vitest";
import { shapeText } from "../check/shapes.ts";
import { outcomesUnder, read } from "./support.ts";

const SB = shapeText("X86_64", "SB", ["po", "po"]);
const BUSY = `X86 busy
{ }
 P0         | P1           ;
 MOV [x],$1 | MOV [x],$2   ;
 MFENCE     | XCHG [y],EBX ;
 MOV EAX,[y]| MOV EAX,[x]  ;
exists (0:EAX=0)`;

const flagsOf = (text, litmus = BUSY) => outcomesUnder(text, litmus).flags ?? [];

// Each left side has members in some execution, so no row passes by being empty.
test.each([
  ["po | rf; co", "po | (rf; co)"],
  ["po; po \\ po-loc", "po; (po \\ po-loc)"],
  ["po \\ po & loc", "po \\ (po & loc)"],
  ["loc \\ rf \\ co", "loc \\ (rf | co)"],
  ["po & W * R", "[W]; po; [R]"],
  ["~W * R", "(_ \\ W) * R"],
  ["rf* ; co", "co | rf; co"],
  ["(po | rf)^-1+", "(po^-1 | rf^-1)+"],
  ["co?", "co | id"],
  ["domain(rf) | range rf", "udr rf"],
  ["~(~po)", "po"],
  ["fre", "(rf^-1; co) & ext"],
  ["FW", "W \\ domain(co)"],
  ["IW", "W \\ range(co)"],
  ["co0", "loc & (IW * (W \\ IW) | (W \\ FW) * FW)"],
  ["amo", "[R]; same-instance; [W]"],
  ["fencerel(MFENCE)", "po; [F]; po"],
  ["different-values(co)", "[W]; (co \\ same-value)"],
  ["let rec r = rf | po | r; r in r", "(rf | po)+"],
  ["let rec r = co | r; rf | r; po in r", "co; (rf | po)*"],
  ["let rec a = rf | b; rf and b = a; po in b", "(rf; po)+"],
  ["let rec S = IW | range([S]; (rf | po)) in S", "range([IW]; (rf | po)*)"],
  ["let rec a = (let rec b = a | b; po in b) | rf in a", "rf; po*"],
  ["let rec b = a \\ rf and a = rf | a; po in b", "rf; po+ \\ rf"],
  ["let a = po and b = rf in let a = b and b = a in a; b", "rf; po"],
  ["let twice f = fun r -> f (f r) in twice (fun r -> r; po?) rf", "rf; po?"],
  ["let (a, _) = (rf, co) in a", "rf"],
  ["try nowhere with begin rf end", "rf"],
  ['if not "a" && ("b" || not "c") then rf else co', "rf"],
  ["if rf subset loc then rf else co", "rf"],
  ["if po = po-loc then rf else co", "co"],
  ["map (fun pair -> pair^-1) rf", "rf^-1"],
  ["match W with {} -> {} || a | e ++ b -> a | e ++ b end", "W"],
  ["match rf with p ++ _ -> if p in rf then rf else 0 || {} -> 0 end", "rf"],
  ["delift(lift(classes-loc(M), rf))", "[M]; loc; rf; loc"],
  ["bisimulation(0, loc)", "loc"],
  ["bisimulation(co, FW * (FW | IW))", "FW * FW"],
])("%s is %s", (left, right) => {
  const text = `let one = ${left}\nlet other = ${right}
    flag ~empty one as inhabited
    flag ~empty (one \\ other) | (other \\ one) as different`;
  expect(flagsOf(text)).toEqual(["inhabited"]);
});

const SC = "po | rf | co | fr";

test.each([
  [`acyclic ${SC}`, 3],
  [`X86 "title" (* a (* nested *) comment *) // more\n# and more\nirreflexive (${SC})+ as sc`, 3],
  [`\uFEFFName\r\nlet r = (${SC})*\r\n~empty r\r\nshow r, po unshow r show r \\ id as s\r\nacyclic ${SC}`, 3],
  [`~acyclic ${SC}`, 1],
  [`let rec r = ${SC} | r; r when irreflexive r`, 3],
  [`procedure forbid(a, b) = acyclic a | b end\ncall forbid(po, rf | co | fr) as sc`, 3],
  ["let r = 0\nprocedure p() = let r = id end\ncall p()\nirreflexive r", 4],
  [`enum kinds = 'weak || 'strong\nforall k in kinds do match k with 'strong -> acyclic ${SC} || _ -> end end`, 3],
  [`enum k = 'a || 'b\nlet f t = match t with 'a -> 0 || 'b -> ${SC} end\nforall t in ~'a do acyclic f t end`, 3],
  [`forall S in classes-loc(M) do acyclic [S]; (${SC}); [S] end`, 4],
  [`with order from linearisations(M \\ IW, ${SC})`, 3],
  ["with r from {}", 0],
  ['include "cross.cat"\nwith co from cross(co_locs(co0, partition W))\nacyclic po | rf | co | (rf^-1; co)', 3],
  ['include "cross.cat"\nwith co from generate_cos(co0^-1)', 0],
  ['include "cos-opt.cat" include "filters.cat" include "fences.cat" acyclic WR(po) | mfence | fr', 3],
  ["let unused = nowhere\nempty PTE | FAULT | DC.CVAU | T", 4],
])("store buffering under %j has %i states", (text, count) => {
  expect(outcomesUnder(text, SB).states).toHaveLength(count);
});

test("each choice of a with counts as an execution", () => {
  // Four events in two threads interleave in six ways.
  const { positive, negative } = outcomesUnder(`with order from linearisations(M \\ IW, ${SC})`, SB);
  expect([positive, negative]).toEqual([0, 6]);
});

test("only allowed executions raise flags", () => {
  const flags = `flag ~acyclic ${SC} as weak\nundefined_unless acyclic ${SC}\n`;
  expect(flagsOf(flags, SB)).toEqual(["*undef*", "weak"]);
  expect(flagsOf(`${flags}acyclic ${SC}`, SB)).toEqual([]);
  expect(() => flagsOf(`\nassert acyclic ${SC} as strong`, SB)).toThrow("m.cat:2:1: the assertion strong fails");
});

test("a variant chooses statements, and a branch that is not taken may include what is missing", () => {
  const text = 'if "Strong" include "sc-axiom.cat" else if "never" include "gone.cat" end end';
  const files = { "sc-axiom.cat": `acyclic ${SC}` };
  expect(outcomesUnder(text, SB, { files }).states).toHaveLength(4);
  expect(outcomesUnder(text, SB, { files, variants: ["STRONG"] }).states).toHaveLength(3);
});

test("a file of the user's is preferred to ours, also for cross.cat", () => {
  const files = { "cross.cat": "let generate_cos base = {}" };
  expect(outcomesUnder('include "cross.cat" with co from generate_cos(co0)', SB, { files }).states).toEqual([]);
});

test("a model is first-order until it takes a set apart", () => {
  expect(read("let f(r) = r; r\nwith r from {f(po)}\nacyclic r").higherOrder).toBeUndefined();
  const { checks, higherOrder } = read("acyclic po as first\nforall S in classes-loc(W) do empty S end");
  expect([checks.map(({ name }) => name), higherOrder.location.line]).toEqual([["first"], 2]);
});

const chain = (count, link) => Array.from({ length: count }, (_, index) => link(index)).join("\n");

test.each([
  ["let a = po |\nacyclic a", '2:1: expected an expression, but found "acyclic"'],
  ["(* nothing *)", "m.cat: there are no definitions or checks in it"],
  ["acyclic (po", '1:10: expected ")", but the file ends'],
  ["acyclic po\nend", '2:1: expected a statement, but found "end"'],
  ["\n(* open", '2:1: this comment has no closing "*)"'],
  ['include "x', "1:9: this string has no closing quote"],
  ["acyclic po ∪ rf", '1:12: unexpected "∪"'],
  ["let strong = po\nacyclic strnog", '2:9: unknown name "strnog"; did you mean "strong"?'],
  ["acyclic po; W", "1:13: expected a relation, but this is a set of events; [S] is the relation of a set S"],
  ["acyclic [po]", "1:10: expected a set of events, but this is a relation"],
  ["acyclic po rf", "1:9: expected a function, or an operator after it, but this is a relation"],
  ["let f(a, b) = a\nacyclic f(po)", "2:9: expected a tuple of 2, but this is a relation"],
  ["acyclic match 'a with _ -> 0 end", "1:15: no enum declares the tag 'a"],
  ['\ninclude "gone.cat"', '2:1: cannot find "gone.cat"'],
  ['include "loop.cat"', 'loop.cat:2:1: "loop.cat" includes itself'],
  ['include "__proto__"', 'cannot find "__proto__"'],
  ["let rec r = po | map (fun p -> p) r\nacyclic r", "cannot be taken apart while let rec is still defining it"],
  [`acyclic ${"(".repeat(5000)}`, "nested deeper than the limit of 200"],
  [`acyclic po${"?".repeat(5000)}`, "nested deeper than the limit of 200"],
  ["let rec f r = f r\nacyclic try f po with 0", "nest deeper than the limit of 600"],
  ["procedure rec p() = call p() end call p()", "call each other deeper than the limit of 100"],
  [`let r = po\n${chain(400, () => "let r = r^-1 acyclic r")}`, "rest on each other deeper than the limit of 300"],
  [`let f0 r = r\n${chain(40, (n) => `let f${n + 1} r = f${n} (f${n} r)`)}\nacyclic f40 po`, "limit of 2000000 steps"],
  ["po ".repeat(200_002), "more words and signs than the limit of 200000"],
])("error %# is located and explained", (text, message) => {
  expect(() => read(text, { files: { "loop.cat": '\ninclude "loop.cat"' } })).toThrow(message);
});

test("a header that names another processor refuses the test", () => {
  expect(() => outcomesUnder('PPC "power" acyclic po', SB)).toThrow(
    "the model m is for PPC, and this test is for X86_64",
  );
});
