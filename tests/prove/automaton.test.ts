import fc from "fast-check";
import { expect, test } from "vitest";
import { automatonOf, closure } from "../../src/prove/automaton.ts";
import { ANY, edge, test as guard, optional, plus, sequence, union } from "../../src/prove/expression.ts";

const events = fc.bigInt(0n, 7n);
const label = fc.constantFrom("a", "b");
const { expression } = fc.letrec((tie) => ({
  expression: fc.oneof(
    { maxDepth: 4, depthSize: "large" },
    fc.tuple(fc.oneof(events, fc.constant(ANY)), label).map(([from, own]) => edge(from, own, ANY)),
    events.map(guard),
    fc.tuple(tie("expression"), tie("expression")).map((parts) => union(...parts)),
    fc.tuple(tie("expression"), tie("expression")).map((parts) => sequence(...parts)),
    tie("expression").map(plus),
    tie("expression").map(optional),
  ),
}));

/** Every path of up to three edges, over three types of event. */
const PATHS = [1n, 2n, 4n].map((type) => ({ types: [type], labels: [] }));
for (const { types, labels } of PATHS) {
  if (labels.length < 3)
    for (const type of [1n, 2n, 4n])
      for (const own of "ab") PATHS.push({ types: [...types, type], labels: [...labels, own] });
}

/** The places on a path that an expression leads to from some others, by its definition. */
function ends(own, path, from) {
  const distinct = (places) => [...new Set(places)];
  if (own.op === "test") return from.filter((at) => path.types[at] & own.events);
  if (own.op === "edge") return from.flatMap((at) => (path.labels[at] === own.label ? at + 1 : []));
  if (own.op === "union") return distinct(own.parts.flatMap((part) => ends(part, path, from)));
  if (own.op === "sequence") return own.parts.reduce((places, part) => ends(part, path, places), from);
  const once = ends(own.part, path, from);
  return path.labels.reduce((places) => distinct([...places, ...ends(own.part, path, places)]), once);
}

function accepts({ edges, empty }, { types, labels }) {
  if (labels.length === 0) return (empty & types[0]) !== 0n;
  let [next, taken] = [edges.map(({ first }, at) => [at, first]), []];
  for (const [at, own] of labels.entries()) {
    taken = next
      .filter(([index, only]) => only & types[at] && edges[index].label === own)
      .map(([index]) => edges[index]);
    next = taken.flatMap(({ follow }) => [...follow]);
  }
  return taken.some(({ last }) => last & types.at(-1));
}

test("an automaton, reduced, has the paths of its expression, and so has its closure", () => {
  fc.assert(
    fc.property(expression, (own) => {
      const automaton = automatonOf(own, (name) => edge(ANY, name, ANY));
      for (const [built, meant] of [
        [automaton, own],
        [closure(automaton), plus(own)],
      ]) {
        const wrong = PATHS.filter(
          (path) => accepts(built, path) !== ends(meant, path, [0]).includes(path.labels.length),
        );
        expect(wrong).toEqual([]);
      }
    }),
    { numRuns: 40 },
  );
});
