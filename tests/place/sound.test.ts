import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { createPlacer } from "../../src/place/index.ts";
import { streamMonitor } from "../../src/verify/monitor/stream.ts";
import { hostileModel } from "../support/shims.ts";
import { graphs, operationsOf } from "./graphs.ts";

const FREE_FENCES = { name: "free", mix: { other: 1 }, defaults: { fence: 0 } };
const CASES = {
  "x86 on aarch64": ["x86", "aarch64", {}],
  "x86 on aarch64, all translated": ["x86", "aarch64", { allTranslated: true }],
  "x86 on armv8.0, fences only": ["x86", "aarch64", { fencesOnly: true, level: "armv8.0" }],
  "x86 on riscv, fences kept": ["x86", "riscv", { keepFences: true }],
  "x86 on power, with fences that cost nothing": ["x86", "power", { costs: FREE_FENCES }],
  "sc on x86": ["sc", "x86", { allTranslated: true }],
  "aarch64 on x86": ["aarch64", "x86", { allTranslated: true }],
  "aarch64 on riscv, no dependencies": ["aarch64", "riscv", { dependencies: false }],
  "a user's model": [hostileModel(), hostileModel(), {}],
};
const UNKNOWN_HISTORY = { input: "resume", emit: [] };
const RUNS = Number(process.env.GRAPHS ?? 25);

/** Every path of `length` blocks from one block, and each shorter one that cannot go on. */
function pathsFrom(blocks, first, length) {
  const successors = length > 1 ? [...new Set(blocks[first].successors)] : [];
  if (successors.length === 0) return [[first]];
  return successors.flatMap((next) => pathsFrom(blocks, next, length - 1)).map((rest) => [first, ...rest]);
}

describe.for(Object.entries(CASES))("%s", ([, [upstream, downstream, options]]) => {
  const placer = createPlacer(upstream, downstream, options);
  const monitor = streamMonitor(upstream, downstream, options);
  const operation = operationsOf(placer);

  /** `elsewhere` is what runs in a call, and before an entry, that may come from anywhere. */
  function stepsOf(operations, { emit, tail }, elsewhere) {
    const steps = operations.flatMap((operation, i) => {
      if (typeof operation === "string") return [{ input: operation, emit: emit[i] }];
      if (operation.fence) return [{ emit: [...emit[i], operation.fence] }];
      const between = { call: elsewhere, "foreign-call": [UNKNOWN_HISTORY], syscall: [UNKNOWN_HISTORY] };
      return [{ input: "flush", emit: emit[i] }, ...(between[operation.transfer] ?? [])];
    });
    // Control does not come back from a jump, so a tail after one would never run.
    return ["jump", "return"].includes(operations.at(-1)?.transfer) ? steps : [...steps, { emit: tail }];
  }

  function faultIn(blocks, placed, other, turns) {
    const code = [...other, "flush"];
    const flushed = stepsOf(code, placer.placeBlock(code, placer.start), [UNKNOWN_HISTORY]);
    const anywhere = options.allTranslated ? flushed : [UNKNOWN_HISTORY];
    const histories = { start: flushed, anywhere, foreign: [UNKNOWN_HISTORY] };
    const steps = blocks.map(({ operations, successors }, i) => {
      const leaves = successors.length === 0 && !operations.at(-1)?.transfer;
      return [...stepsOf(operations, placed[i], anywhere), ...(leaves ? [{ input: "flush", emit: [] }] : [])];
    });
    for (const [first, { entry }] of blocks.entries()) {
      const isImplied = first === 0 || !blocks.some(({ successors }) => successors.includes(first));
      if (!entry && !isImplied) continue;
      const walk = [first];
      for (const turn of turns) {
        const { successors } = blocks[walk.at(-1)];
        if (successors.length > 0) walk.push(successors[turn % successors.length]);
      }
      for (const path of [...pathsFrom(blocks, first, 4), walk]) {
        const fault = monitor([...histories[entry ?? "anywhere"], ...path.flatMap((index) => steps[index])]);
        if (fault) return `${fault.reason}, on the path ${path}`;
      }
    }
    return undefined;
  }

  test("the monitor finds no unenforced pair on any path", () => {
    const other = fc.array(fc.constantFrom("ld", "st"), { maxLength: 2 });
    const turns = fc.array(fc.nat(5), { minLength: 16, maxLength: 16 });
    fc.assert(
      fc.property(graphs(operation), other, turns, (blocks, ...rest) => {
        expect(faultIn(blocks, placer.place(blocks), ...rest)).toBeUndefined();
      }),
      { numRuns: RUNS },
    );
  });

  test("nor in blocks placed one at a time, each for any state, and chained", () => {
    const block = fc.tuple(fc.array(operation, { maxLength: 3 }), fc.nat());
    fc.assert(
      fc.property(fc.array(block, { maxLength: 6 }), (blocks) => {
        const seen = [placer.start, placer.unknown];
        const steps = blocks.flatMap(([operations, choice]) => {
          const placed = placer.placeBlock(operations, seen[choice % seen.length]);
          const fences = placer.chainFences(seen.at(-1), placed.entry);
          if (placer.canChain(seen.at(-1), placed.entry)) expect(fences).toEqual([]);
          seen.push(placed.exit);
          return [{ emit: fences }, ...stepsOf(operations, placed, options.allTranslated ? [] : [UNKNOWN_HISTORY])];
        });
        expect(monitor([UNKNOWN_HISTORY, ...steps])).toBeUndefined();
      }),
      { numRuns: RUNS },
    );
  });

  test("but it does once the fences are taken out", () => {
    const fences = placer.inputs.flatMap(({ name, type }) => (type === "fence" ? [name] : []));
    const blocks = [{ entry: "start", operations: ["ld", "st", ...fences], successors: [0] }];
    const bare = { emit: [["ld"], ["st"], ...fences.map(() => [])], tail: [] };
    expect(faultIn(blocks, placer.place(blocks), [], [])).toBeUndefined();
    expect(faultIn(blocks, [bare], [], [])).toMatch(/nothing orders/);
  });
});
