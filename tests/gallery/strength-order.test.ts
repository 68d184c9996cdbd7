import { expect, test } from "vitest";
import { shelf } from "../../src/gallery/shelf.ts";
import { strengthOrder } from "../../src/gallery/strength-order.ts";
import { compare } from "../../src/index.ts";
import { listModels } from "../../src/model/catalogue.ts";

const ranks = strengthOrder(shelf(undefined));
const names = ranks.map(({ members }) => members.map(({ entry, table }) => `${entry.id}:${table}`));
const below = [];
for (const [index, { covers }] of [...ranks.entries()].reverse()) {
  below[index] = new Set(covers.flatMap((lower) => [lower, ...below[lower]]));
}

function relationOf(a, b) {
  const [i, j] = [a, b].map((name) => names.findIndex((rank) => rank.includes(name)));
  if (i === j) return "equal";
  if (below[i].has(j)) return "stronger";
  return below[j].has(i) ? "weaker" : "incomparable";
}

test("every fence of the catalogue stands in it once", () => {
  const all = listModels().flatMap(({ name, fences }) =>
    ["ppo", ...fences.map((fence) => fence.name)].map((table) => `${name}:${table}`),
  );
  expect(names.flat().sort()).toEqual(all.sort());
});

test("no arrow follows from others", () => {
  for (const { covers } of ranks) {
    expect(covers.filter((lower) => covers.some((other) => below[other].has(lower)))).toEqual([]);
  }
});

test.each([
  ["power:sync", "equal", "x86:mfence"],
  ["power:lwsync", "weaker", "tso:ppo"],
  ["aarch64:dmb.ishld", "equal", "riscv:fence.r.rw"],
  ["aarch64:dmb.ishld", "incomparable", "aarch64:dmb.ishst"],
])("%s is %s against %s", (a, relation, b) => {
  expect(relationOf(a, b)).toBe(relation);
});

test("it agrees with `compare` on a sample of the pairs where that looks at plain accesses alone", () => {
  const isPlain = ({ rows, columns }) => [...rows, ...columns].every((name) => /^(.C:)?(ld|st)(\/\w+)?$/.test(name));
  const firsts = names.map(([first]) => first);
  const pairs = [
    ...firsts.flatMap((a, index) => firsts.slice(0, index).map((b) => [a, b])),
    ...names.flatMap(([first, ...rest]) => rest.map((other) => [first, other])),
  ];
  const compared = pairs
    .filter((_, index) => index % 3 === 0)
    .map(([a, b]) => compare(a, b))
    .filter(({ tables }) => isPlain(tables.a));
  expect(compared.length).toBeGreaterThan(200);
  const disagreements = compared.filter(({ a, b, relation }) => relation !== relationOf(a, b));
  expect(disagreements.map(({ a, b, relation }) => `${a} ${relation} ${b}, drawn ${relationOf(a, b)}`)).toEqual([]);
});
