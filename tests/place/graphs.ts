import fc from "fast-check";

/** Functions of short blocks with branches, loops and calls, at about one access a block. `roll(n)` is below n. */
export function programLike(roll, size) {
  const blocks = [];
  while (blocks.length < size) {
    const first = blocks.length;
    const last = Math.min(size, first + 1 + roll(1 + roll(100))) - 1;
    for (let index = first; index <= last; index++) {
      const operations = Array.from({ length: roll(2) * roll(5) }, () => (roll(3) ? "ld" : "st"));
      if (roll(300) === 0) operations.push("cas");
      if (roll(7) === 0) operations.push({ transfer: "call" });
      const successors = [];
      if (index === last || roll(25) === 0) operations.push({ transfer: "return" });
      else successors.push(index + 1);
      if (successors.length > 0 && roll(3)) {
        const target = roll(6) ? index + 1 + roll(1 + roll(20)) : index - roll(1 + roll(12));
        successors.push(Math.max(first, Math.min(last, target)));
      }
      blocks.push({ operations, successors, entry: index === first ? "anywhere" : undefined });
    }
  }
  return blocks;
}

/** Any small graph: loops with several entries, dead blocks and all. */
export function graphs(operation, maxBlocks = 7) {
  return fc.integer({ min: 1, max: maxBlocks }).chain((size) => {
    const block = fc.record({
      operations: fc.array(operation, { maxLength: 3 }),
      successors: fc.array(fc.nat(size - 1), { maxLength: 3 }),
      entry: fc.constantFrom(...Array(12).fill(undefined), "start", "anywhere", "foreign"),
    });
    return fc.array(block, { minLength: size, maxLength: size });
  });
}

export function operationsOf({ inputs, outputs }) {
  const fences = outputs.filter(({ type }) => type === "fence").map(({ name }) => ({ fence: name }));
  const transfers = ["call", "foreign-call", "syscall", "jump", "return"].map((transfer) => ({ transfer }));
  return fc.oneof(
    { weight: 6, arbitrary: fc.constantFrom("ld", "st") },
    { weight: 3, arbitrary: fc.constantFrom(...inputs.map(({ name }) => name)) },
    { weight: 1, arbitrary: fc.constantFrom(...fences, ...transfers) },
  );
}

/** Those, and the accesses that no input describes. */
export function graphOperationsOf(placer) {
  const special = [["ld"], ["st"], ["ld", "st"]].map((repeated) => ({ repeated }));
  for (const access of ["ld", "st"]) special.push({ weak: access }, { private: access });
  return fc.oneof(
    { weight: 5, arbitrary: operationsOf(placer) },
    { weight: 1, arbitrary: fc.constantFrom(...special) },
  );
}

/** Graphs in which each block has a weight, and some take no tail. */
export function weightedGraphs(operation, maxBlocks) {
  const extras = fc.record({
    weight: fc.constantFrom(0, 1, 1, 2, 5, 30, 400),
    noTail: fc.constantFrom(...Array(5).fill(false), true),
  });
  return fc
    .tuple(graphs(operation, maxBlocks), fc.array(extras, { minLength: maxBlocks, maxLength: maxBlocks }))
    .map(([blocks, all]) =>
      blocks.map((block, i) => ({ ...block, ...all[i], noTail: all[i].noTail && block.successors.length > 0 })),
    );
}

export const block = (operations, ...successors) => ({ operations, successors });
export const fromStart = (operations, ...successors) => ({ operations, successors, entry: "start" });
