import fc from "fast-check";
import { expect, test } from "vitest";
import { eventSet, Relation } from "../../src/check/relation.ts";

test("relations of any size agree with lists of pairs", () => {
  const cases = fc.constantFrom(5, 31, 32, 33, 70).chain((size) => {
    // The edges gather at the ends of words.
    const event = fc.constantFrom(...[0, 1, 2, 4, 30, 31, 32, 63, 64, 69].filter((number) => number < size));
    const pairs = fc.array(fc.tuple(event, event), { maxLength: 10 });
    return fc.tuple(fc.constant(size), pairs, pairs);
  });
  fc.assert(
    fc.property(cases, ([size, p, q]) => {
      const events = Array.from({ length: size }, (_, event) => event);
      const [a, b] = [p, q].map((pairs) => {
        const relation = new Relation(size);
        for (const pair of pairs) relation.add(...pair);
        return relation;
      });
      const check = (relation, pairs) => {
        const listed = events.flatMap((from) =>
          events.filter((to) => relation.has(from, to)).map((to) => `${from},${to}`),
        );
        expect(new Set(listed)).toEqual(new Set(pairs.map(String)));
      };
      const compose = (first, second) =>
        first.flatMap(([from, via]) => second.filter(([start]) => start === via).map(([, to]) => [from, to]));
      const inQ = (pair) => q.map(String).includes(String(pair));
      const odd = eventSet(events, (event) => event % 2 === 1);
      let closure = p;
      for (const _ of p)
        closure = [...new Map([...closure, ...compose(closure, p)].map((pair) => [String(pair), pair])).values()];

      check(a.or(b), [...p, ...q]);
      check(a.and(b), p.filter(inQ));
      check(
        a.minus(b),
        p.filter((pair) => !inQ(pair)),
      );
      check(a.seq(b), compose(p, q));
      check(
        a.inverse(),
        p.map((pair) => pair.toReversed()),
      );
      check(
        a.from(odd),
        p.filter(([from]) => from % 2),
      );
      check(
        a.to(odd),
        p.filter(([, to]) => to % 2),
      );
      check(a.star(), [...closure, ...events.map((event) => [event, event])]);
      expect(a.range()).toEqual(eventSet(events, (event) => p.some(([, to]) => to === event)));
      expect(a.isAcyclic()).toBe(!closure.some(([from, to]) => from === to));
    }),
    { numRuns: 200 },
  );
});
