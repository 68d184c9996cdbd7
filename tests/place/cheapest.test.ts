import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { getModel } from "../../src/model/catalogue.ts";
import { createPlacer } from "../../src/place/index.ts";
import { searchSpace } from "../../src/synth/search-space.ts";
import { graphs, operationsOf } from "./graphs.ts";

const PAIRS = [
  ["x86", "aarch64", {}],
  ["x86", "aarch64", { fencesOnly: true }],
  ["x86", "riscv", {}],
  ["sc", "x86", {}],
  ["aarch64", "power", { keepFences: true }],
];

describe.for(PAIRS)("%s on %s, %j", ([upstream, downstream, options]) => {
  const placer = createPlacer(upstream, downstream, options);
  const space = searchSpace(getModel(upstream), getModel(downstream), options, "graph");
  const input = fc.oneof(fc.constantFrom("ld", "st"), fc.constantFrom(...space.inputs));
  const total = (placed) => placed.reduce((sum, { cost }) => sum + cost, 0);

  /** Tries every move for every operation, and every sequence after each. */
  function bruteForce(operations, orderings, allowed) {
    if (operations.length === 0) {
      return Math.min(...space.fenceMoves(orderings).map(({ cost, next }) => (next & ~allowed ? Infinity : cost)));
    }
    const costs = space
      .fenceMoves(orderings)
      .flatMap((early) =>
        space
          .moves(early.next, operations[0])
          .map(({ cost, next }) => early.cost + cost + bruteForce(operations.slice(1), next, allowed)),
      );
    return Math.min(...costs);
  }

  test("each block costs what the best sequence does that its successors accept", () => {
    fc.assert(
      fc.property(graphs(input, 5), (blocks) => {
        const placed = placer.place(blocks);
        for (const [index, { operations, successors }] of blocks.entries()) {
          const accepted = successors.map((successor) => placed[successor].entry.orderings);
          const allowed = accepted.length > 0 ? accepted.reduce((a, b) => a & b) : space.start;
          expect(placed[index].cost).toBe(bruteForce(operations, placed[index].entry.orderings, allowed));
        }
      }),
      { numRuns: 40 },
    );
  });

  test("so does a block on its own", () => {
    const ends = fc.constantFrom("start", "unknown");
    fc.assert(
      fc.property(fc.array(input, { maxLength: 4 }), ends, ends, (operations, entry, exit) => {
        const placed = placer.placeBlock(operations, placer[entry], placer[exit]);
        expect(placed.cost).toBe(bruteForce(operations, space[entry], space[exit]));
        expect(placer.canChain(placed.exit, placer[exit])).toBe(true);
      }),
      { numRuns: 40 },
    );
  });

  test("cutting straight code into blocks costs nothing", () => {
    const pieces = fc.array(fc.array(fc.constantFrom("ld", "st"), { maxLength: 3 }), { minLength: 1 });
    fc.assert(
      fc.property(pieces, (all) => {
        const blocks = all.map((operations, i) => ({ operations, successors: i + 1 < all.length ? [i + 1] : [] }));
        expect(total(placer.place(blocks))).toBe(placer.placeBlock(all.flat(), placer.unknown, placer.start).cost);
      }),
    );
  });

  test("a block's entry state is the union of what arrives", () => {
    fc.assert(
      fc.property(graphs(operationsOf(placer)), (blocks) => {
        const declared = blocks.map((block, i) => (i === 0 ? { ...block, entry: "start" } : block));
        const reached = new Set([0]);
        for (const index of reached) for (const successor of blocks[index].successors) reached.add(successor);
        const placed = placer.place(declared);
        for (const index of [...reached].filter((index) => !declared[index].entry)) {
          const exits = placed.filter((_, i) => blocks[i].successors.includes(index)).map(({ exit }) => exit);
          expect(placed[index].entry).toBe(exits.reduce((a, b) => placer.join(a, b)));
        }
      }),
    );
  });
});
