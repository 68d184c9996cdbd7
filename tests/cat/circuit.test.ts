import fc from "fast-check";
import { expect, test } from "vitest";
import { Circuit, NOTHING } from "../../src/check/cat/circuit.ts";
import { Compiler } from "../../src/check/cat/compile.ts";
import { read } from "./support.ts";

const unique = (pairs) => [...new Map(pairs.map((pair) => [String(pair), pair])).values()];
const has = (pairs, pair) => pairs.some(([from, to]) => from === pair[0] && to === pair[1]);
const compose = (a, b) =>
  unique(a.flatMap(([from, via]) => b.filter(([start]) => start === via).map(([, to]) => [from, to])));
const diagonal = (events) => unique(events.map((event) => [event, event]));
function close(pairs) {
  const more = unique([...pairs, ...compose(pairs, pairs)]);
  return more.length > pairs.length ? close(more) : more;
}

// Each form has its text, and its meaning on lists of pairs. `w` holds the world.
const FORMS = [
  ["(# | #)", (_, a, b) => unique([...a, ...b])],
  ["(# & #)", (_, a, b) => a.filter((pair) => has(b, pair))],
  ["(# \\ #)", (_, a, b) => a.filter((pair) => !has(b, pair))],
  ["(#; #)", (_, a, b) => compose(a, b)],
  ["([A]; #; [L]; #)", (w, a, b) => [diagonal(w.A), a, diagonal(w.L), b].reduce(compose)],
  ["(# & L * ~A)", (w, a) => a.filter(([from, to]) => w.L.includes(from) && !w.A.includes(to))],
  ["(domain(#) * range(#))", (_, a, b) => unique(a.flatMap(([from]) => b.map(([, to]) => [from, to])))],
  ["(#)^-1", (_, a) => a.map(([from, to]) => [to, from])],
  ["(#)+", (_, a) => close(a)],
  ["(#)?", (w, a) => unique([...a, ...diagonal(w.all)])],
  ["(let rec r = # | r; # in r)", (_, a, b) => unique([...a, ...compose(a, close(b))])],
];

const { relation } = fc.letrec((tie) => ({
  relation: fc.oneof(
    { maxDepth: 4, depthSize: "large" },
    fc.constantFrom("addr", "data", "rf").map((name) => ({ text: name, of: (world) => unique(world[name]) })),
    {
      weight: 4,
      arbitrary: fc
        .tuple(fc.constantFrom(...FORMS), tie("relation"), tie("relation"))
        .map(([[form, meaning], a, b]) => ({
          text: form.replace("#", a.text).replace("#", b.text),
          of: (world) => meaning(world, a.of(world), b.of(world)),
        })),
    },
  ),
}));

const worlds = fc.constantFrom(5, 32, 33, 70).chain((size) => {
  // The events gather at the ends of words.
  const all = [0, 1, 4, 31, 32, 63, 64, 69].filter((event) => event < size);
  const event = fc.constantFrom(...all);
  const [events, pairs] = [fc.array(event, { maxLength: 6 }), fc.array(fc.tuple(event, event), { maxLength: 6 })];
  const fixed = { size: fc.constant(size), all: fc.constant(all) };
  return fc.record({ ...fixed, A: events, L: events, addr: pairs, data: pairs, rf: pairs, nextRf: pairs });
});

const inputs = (leaf) => (world, sink) => {
  for (const member of world[leaf.primitive ?? "all"]) sink.add(...(leaf.sort === "set" ? [0, member] : member));
};

test("a compiled expression agrees with lists of pairs, as programs and candidates change", () => {
  fc.assert(
    fc.property(relation, fc.array(worlds, { minLength: 2, maxLength: 2 }), ({ text, of }, programs) => {
      const [{ term }] = read(`~empty ${text}`).checks;
      const [compiler, circuit] = [new Compiler(inputs), new Circuit()];
      const fails = (kind) => circuit.evaluate(compiler.witnesses({ test: kind, term })) !== NOTHING;
      for (const program of programs) {
        const world = { ...program };
        circuit.startProgram(world, world.size);
        for (world.rf of [program.rf, program.nextRf]) {
          circuit.startCandidate();
          const pairs = of(world);
          expect(new Set(circuit.members(compiler.gateOf(term)).map(String))).toEqual(new Set(pairs.map(String)));
          expect(["empty", "irreflexive", "acyclic"].map(fails)).toEqual([
            pairs.length > 0,
            ...[pairs, close(pairs)].map((edges) => edges.some(([from, to]) => from === to)),
          ]);
        }
      }
    }),
    { numRuns: 250 },
  );
});
