import fc from "fast-check";
import { expect, test } from "vitest";
import { catAxioms } from "../../src/check/cat/axioms.ts";
import { shippedAxioms } from "../../src/check/models/index.ts";
import { outcomesOf } from "../../src/check/outcomes.ts";
import { readLitmus } from "../../src/litmus/read.ts";
import { codeText } from "../check/shapes.ts";
import { read } from "./support.ts";

const ALL = { coherent: true, loadsInOrder: true, halvesInOrder: true, atomicity: "always" };
const NONE = { coherent: false, loadsInOrder: false, halvesInOrder: false, atomicity: "none" };

test.each([
  ["tso", ALL],
  ["riscv", ALL],
  ["rmo", { ...ALL, loadsInOrder: false }],
  ["aarch64", { ...ALL, atomicity: "until-own-write" }],
])("the search prunes for %s all that it forbids", (name, pruning) => {
  expect(shippedAxioms(name).pruning({ amoIsOneEvent: name === "riscv" })).toEqual(pruning);
});

const AXIOMS = [
  "acyclic po-loc | amo | rf | co | fr",
  "acyclic po-loc | rf | co | fr",
  "acyclic po-loc \\ (R * R) | rf | co | fr",
  "acyclic (po-loc \\ (po; po)) | rf | co | fr",
  "acyclic (po-loc \\ (po; [F]; po)) | amo | rf | co | fr",
  "acyclic [~X]; po-loc | rf | co | fr",
  "acyclic po-loc | rfe | co | fr",
  "let rec a = po-loc \\ (a; a) | rf | co | fr acyclic a",
  "let rec b = po-loc | rf | co | b; b | b; fr irreflexive b | fr; b",
  "empty rmw & (fre; coe)",
  "empty lxsx & (fre; coe)",
  "empty rmw & (fr; co) \\ (fri; coi)",
];

const DIALECTS = {
  AArch64: ["X1", "X2", ["LDR W#,[X1]", "STR W2,[X1]", "SWP W2,W#,[X1]", "LDXR W#,[X1]", "STXR W#,W2,[X1]", "DMB SY"]],
  RISCV: [
    "x1",
    "x2",
    ["lw x#,0(x1)", "sw x2,0(x1)", "amoswap.w x#,x2,(x1)", "lr.w x#,(x1)", "sc.w x#,x2,(x1)", "fence rw,rw"],
  ],
};

test("pruning never changes what a model allows", () => {
  const thread = (maxLength) => fc.array(fc.nat(5), { minLength: 1, maxLength });
  const seen = new Set();
  const cases = [
    fc.subarray(AXIOMS, { minLength: 1, maxLength: 3 }),
    fc.constantFrom("AArch64", "RISCV"),
    thread(3),
    thread(2),
  ];
  fc.assert(
    fc.property(...cases, (axioms, dialect, ...threads) => {
      const [pointer, value, spellings] = DIALECTS[dialect];
      const code = threads.map((kinds) => kinds.map((kind, index) => spellings[kind].replace("#", 3 + index)));
      const initial = threads.map((_, index) => `${index}:${pointer}=x; ${index}:${value}=${index + 1};`).join(" ");
      const litmus = readLitmus(`${dialect} T\n{ ${initial} }\n${codeText(code)}\nexists x=1`);
      const model = catAxioms(read(axioms.join("\n")));
      seen.add(JSON.stringify(model.pruning({ amoIsOneEvent: dialect === "RISCV" })));
      // Every event is in `Acq | ~Acq`, but no anomaly shows that, so this model prunes nothing.
      const hidden = axioms.map((axiom) =>
        axiom.replace(/(acyclic|irreflexive|empty) (.*)/, "$1 ($2) & (_ * (Acq | ~Acq))"),
      );
      const unpruned = catAxioms(read(hidden.join("\n")));
      expect(unpruned.pruning({ amoIsOneEvent: dialect === "RISCV" })).toEqual(NONE);
      expect(outcomesOf(litmus, { model })).toEqual(outcomesOf(litmus, { model: unpruned }));
    }),
    { numRuns: 250, examples: AXIOMS.map((axiom) => [[AXIOMS[0], axiom], "AArch64", [3, 1, 4], [1]]) },
  );
  expect(seen.size).toBeGreaterThan(4);
});
