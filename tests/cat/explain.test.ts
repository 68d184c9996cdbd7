import { expect, test } from "vitest";
import { catAxioms } from "../../src/check/cat/axioms.ts";
import { explain, explanationLines } from "../../src/check/explain.ts";
import { explanationDot } from "../../src/check/picture.ts";
import { readLitmus } from "../../src/litmus/read.ts";
import { shapeText } from "../check/shapes.ts";
import { read } from "./support.ts";

const MP = readLitmus(shapeText("AArch64", "MP", ["DMB ST", "addr"]));

test.each([
  [
    "let barrier = fencerel(DMB.ST) let rec hb = barrier | addr | hb; rfe; hb irreflexive hb; fre as seen",
    '"seen" by the cycle a -barrier-> c -rf-> d -addr-> e -fr-> a',
  ],
  [
    "let through = [R]; (iico_data | rf-reg)+; [R] acyclic [W]; po; [W] | rf | through | rf^-1; co",
    '"m.cat:1" by the cycle a -po-> c -rf-> d -through-> e -rf^-1;co-> a',
  ],
  ["empty rfe; addr as unseen", '"unseen" by the path c -rf-> d -addr-> e'],
  ["empty range(rfe) as unread", '"unread"'],
  ["procedure p() = ~empty rfi end call p() as forwards", '"forwards"'],
  ["with order from linearisations(M, po | rf | fr)", '"with order"'],
  ["forall S in classes(int) do empty [S]; addr as own end", '"own" by the path d -addr-> e'],
])("%s is explained in its own words", (text, reason) => {
  const explanation = explain(MP, { model: catAxioms(read(text)) });
  expect(explanationLines(explanation).at(-1)).toBe(`It breaks ${reason}`);
  expect(explanationDot(explanation)).not.toContain("undefined");
});
