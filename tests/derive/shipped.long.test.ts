// Holds each shipped model's tables against its cat file. "X, not -" is a table that is too weak, which costs fences on
// a host and may lose them on a guest. "-, not X" is one that is too strong, which loses them on a host.
import { expect, test } from "vitest";
import { shippedText } from "../../src/cat/source.ts";
import { differences } from "../../src/derive/differences.ts";
import { getModel, listModels } from "../../src/model/catalogue.ts";
import { buildShim } from "../../src/synth/synthesise.ts";
import { verifyShim } from "../../src/verify/verify.ts";
import { derivedFrom, describe } from "./support.ts";

// An open cell is required of a guest and not counted on in a host, so it is safe whatever the axioms say.
const LEFT_OPEN = /, not \?$/;

const HERDING_CATS = [
  LEFT_OPEN,
  // The branch in a compare-and-swap's loop orders later stores. The tables have that under `retry`.
  /^ppo: ld\.cas -> (st\/diff|BC:..) is X, not -$/,
  // A chain of ordered pairs from one core to the next is ordered. The tables get that from the pairs themselves.
  /^(addr|data|ctrl|addr-po|dep-forward|dep-same-address|isync|isb): (AC:ld -> \S+|ld -> BC:..) is [X?], not -$/,
];

const EXPLAINED = {
  aarch64: [
    LEFT_OPEN,
    // The fence orders the write of a compare-and-swap, and its read comes before that.
    /^d[ms]b\.ishst: ld\.cas -> (ld|st) is X, not -$/,
    // A store that depends on a load of what a compare-and-swap wrote. Every processor orders it after the
    // compare-and-swap, which the proofs and the search of AArch64 as a guest confirm.
    /^dep-same-address: ld\.cas -> st is \?, not -$/,
  ],
  riscv: [
    // The branch in a compare-and-swap's loop orders later stores. The tables have that as a dependency.
    /^ppo: ld\.loop -> st\/diff is X, not -$/,
    // The fence orders the read of an exclusive pair, and its write comes after that.
    /^fence\.(r|w|rw)\.r: \S+ -> st\.rmw is [XM], not -$/,
  ],
  power: HERDING_CATS,
  // Another core's access comes in through a load, and dmb.st orders none, so no test can reach these cells. They are
  // filled so that the fence serves between two stores.
  armv7: [...HERDING_CATS, /^dmb\.st: AC:.. -> \S+ is -, not [XM]$/],
};

const WITH_AXIOMS = listModels()
  .map(({ name }) => name)
  .filter((name) => shippedText(name));

test("every model with a written-out difference has a cat file", () => {
  expect(WITH_AXIOMS).toEqual(expect.arrayContaining([...Object.keys(EXPLAINED), "x86", "riscv-ztso"]));
});

test.each(WITH_AXIOMS)("the tables of %s are those of its cat file, and the derived ones give sound shims", (name) => {
  const { like, axioms, derivation } = derivedFrom(name);
  const found = differences(like, derivation).map(describe);
  const explained = EXPLAINED[name] ?? [];
  expect(found.filter((line) => !explained.some((pattern) => pattern.test(line)))).toEqual([]);
  expect(explained.filter((pattern) => !found.some((line) => pattern.test(line)))).toEqual([]);
  expect(derivation.model.stores).toBe(like.stores);

  const derived = { ...derivation.model, axioms };
  for (const [upstream, downstream] of [
    [getModel("x86"), derived],
    [derived, getModel("aarch64")],
  ]) {
    const options = { upstream, downstream, size: 1, threads: 3, bounded: true };
    expect(verifyShim(buildShim(upstream, downstream, {}), options).verdict).toBe("bounded");
  }
});
