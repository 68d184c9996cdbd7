import { expect, test } from "vitest";
import { subjectOf } from "../../src/compare/subject.ts";
import { tellApart } from "../../src/compare/tell-apart.ts";
import { compare, readLitmus, runLitmus } from "../../src/index.ts";
import { armor } from "../support/run.ts";

/** Two subjects, the relation, a part of the explanation, and the shapes of the tests that tell them apart. */
const CASES = [
  ["dmb ish", "lwsync", "stronger", /orders earlier stores before later loads\.\nStore atomicity: on aarch64/, ["SB"]],
  ["fence.tso", "DMB  ISHLD", "stronger", /^Only riscv:fence.tso orders earlier stores before later stores\./, ["MP"]],
  ["mfence", "hwsync", "equal", /^Both order the same/, []],
  ["stlr", "dmb ish; str", "incomparable", /own write before later ldar.*stlr is weaker than/s, ["SB", "MP"]],
  ["lfence", "lwsync", "stronger", /is all x86's own program order, to which it adds nothing/, ["R"]],
  ["sfence", "dmb ishst", "stronger", /loads and stores\. That is x86's program order/, ["MP"]],
  ["ldar", "ldapur w0, [x1, #4]", "stronger", /orders earlier stlr before its own read/, ["MP"]],
  ["swpal", "ldaxr; add; stlxr", "stronger", /its own write before later loads and stores/, ["MP"]],
  ["lock cmpxchg", "caspal", "stronger", /earlier stores before its own read when it fails/, ["MP"]],
  ["amoswap.d.aqrl", "swpal", "equal", /^Both/, []],
  ["lock xadd", "mfence", "equal", /do not make the same access/, []],
  ["dmb ishld; dmb ishst", "fence.tso", "equal", /^Both/, []],
  ["eieio", "lwsync", "weaker", /Cumulativity: power:lwsync also/, ["MP"]],
  ["tso", "ibm370", "weaker", /with tso:ppo, a core may read its own store before other cores/, ["SB"]],
  ["dbar 0x14", "fence r,rw", "weaker", /Store atomicity: on riscv/, ["WRR+2W"]],
  ["ldar", "stlr", "incomparable", /its own read before later loads and stores/, ["MP", "MP"]],
];

test.each(CASES)("%s against %s is %s", (a, b, relation, sentence, shapes) => {
  const result = compare(a, b);
  expect([result.relation, result.tests.map(({ shape }) => shape)]).toEqual([relation, shapes]);
  expect(result.explanation.join("\n")).toMatch(sentence);
  for (const { litmus } of result.tests) {
    const seen = (text) => runLitmus(readLitmus(text), { unroll: 1 }).observation !== "Never";
    if (litmus.forbidden) expect(seen(litmus.forbidden), litmus.forbidden).toBe(false);
    if (litmus.allowed) expect(seen(litmus.allowed), litmus.allowed).toBe(true);
  }
});

test.each(CASES.filter(([, , relation]) => relation !== "incomparable"))(
  "the axioms find nothing that the tables deny, for %s and %s",
  (a, b, relation) => {
    const [first, second] = [subjectOf(a, b), subjectOf(b, a)];
    expect(relation === "weaker" ? tellApart(first, second) : tellApart(second, first)).toBeUndefined();
  },
);

test("a bare spelling goes with the other side's model, and says how it was taken where two processors share it", () => {
  expect(compare("armv7:dmb.st", "dmb ish").b).toBe("armv7:dmb ish");
  expect(compare("dmb ish", "sync").explanation.at(-1)).toMatch(/taken as aarch64's.*"armv7:dmb ish"/);
});

test.each([
  ["ld", "st", /"ld" is ambiguous; write "x86:ld" or/],
  ["dmb ish; lwsync", "sync", /no one model has all/],
  ["ldr; str", "stlr", /several accesses/],
  ["lwsnyc", "sync", /did you mean "lwsync"/],
  ["aarch64:add", "sync", /no access and no fence/],
  ["power:mfence", "sync", /it belongs to x86/],
])("%s against %s is refused", (a, b, reason) => {
  expect(() => compare(a, b)).toThrow(reason);
});

test("the command answers in sentences, then with a test, then with grids and their legend", () => {
  const { stdout, status } = armor(["compare", "fence.tso", "dmb ishld"]);
  expect(status).toBe(0);
  expect(stdout).toMatch(
    /^riscv:fence.tso is stronger than .*\nOnly .*\n\nThe test MP.*\n {2}P0: st x=1; THIS; st y=1\n[\s\S]*\n\. +ld[\s\S]*A row is/,
  );
});
