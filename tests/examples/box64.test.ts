import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { emitPlacer } from "../../src/emit/placer/emit.ts";
import { createChecker } from "../../src/place/index.ts";
import { conventionOf, SANITISED } from "../emit/c-placer/compile.ts";
import { mustRun, needTools, ROOT, scratch } from "../support/run.ts";

const EXITS = [undefined, "jump", "call", "foreign-call"];
const ACCESSES = [[], [], ["ld"], ["st"], ["ld", "st"], "cas", "mfence"];
/** As the GNU assembler encodes them. */
const BARRIERS = { d50339bf: "dmb.ishld", d5033abf: "dmb.ishst", d5033bbf: "dmb.ish" };

const code = fc.integer({ min: 1, max: 25 }).chain((size) => {
  const instruction = fc.record({
    access: fc.constantFrom(...ACCESSES),
    exit: fc.constantFrom(...Array(6).fill(0), 1, 2, 3),
    target: fc.oneof(fc.constant(-1), fc.constant(-1), fc.nat(size - 1)),
    falls: fc.nat(5).map((roll) => roll < 5),
    pops: fc.boolean(),
  });
  return fc.array(instruction, { minLength: size, maxLength: size }).map((all) =>
    all.map((own, index) => {
      const falls = own.falls && index + 1 < size;
      const target = own.exit > 1 ? -1 : own.target;
      return {
        ...own,
        falls,
        target,
        exit: own.exit || Number(!falls && target < 0),
        pops: own.pops && own.exit === 3,
      };
    }),
  );
});

function numbersOf(all) {
  const flags = (access) => ["ld", "st", "cas", "mfence"].map((name) => [access].flat().includes(name));
  return [all.length, ...all.flatMap((own) => [own.target, own.falls, own.exit, ...flags(own.access), own.pops])].map(
    Number,
  );
}

/** The code as a translator would emit it, with three blocks for an instruction: its body, its way out, its way on. */
function emitted(all, slots) {
  const parts = all.flatMap(({ access, exit, target, falls, pops }, index) => {
    const [before, leaving, returning, falling] = slots
      .slice(4 * index, 4 * index + 4)
      .map((words) => (words.match(/\w+/g) ?? []).map((word) => [{ fence: BARRIERS[word] }]));
    const barrier = [["mfence"], [{ fence: "dmb.ish" }]];
    const own =
      access === "mfence" ? barrier : access === "cas" ? [["cas", "cas"]] : [[{ repeated: access }, ...access]];
    const way = [...leaving, [{ transfer: EXITS[exit] }], ...returning, ...(pops ? [["ld", "ld"]] : [])];
    // A native call that does not go on ends in the translator's own code, behind its barrier.
    if (exit === 3 && !falls) way.push([{ fence: "dmb.ish" }]);
    const successors = [falls && 3 * index + 2, exit === 1 && 3 * index + 1, target >= 0 && 3 * target];
    return [
      { steps: [...before, ...own, ...(exit > 1 ? way : [])], successors: successors.filter((next) => next !== false) },
      { steps: exit === 1 ? way : [[{ transfer: "jump" }]], successors: [] },
      falls ? { steps: falling, successors: [3 * index + 3] } : { steps: [[{ transfer: "jump" }]], successors: [] },
    ];
  });
  return [
    parts.map(({ steps, successors }) => ({ operations: steps.map(([operation]) => operation), successors })),
    parts.map(({ steps }) => ({ emit: steps.map(([, ...forms]) => forms), tail: [] })),
  ];
}

test("the box64 adapter's barriers pass the checker where a translator would put them", (context) => {
  needTools(context, "gcc");
  const header = emitPlacer("x86", "aarch64", "c-placer", { fencesOnly: true });
  const cwd = scratch({ "placer.h": header });
  const flags = ["-std=c99", "-Wall", "-Wextra", "-pedantic", "-Werror", ...SANITISED, "-O0", "-I."];
  mustRun("gcc", [...flags, `-I${ROOT}/examples/box64`, join(ROOT, "tests/examples/box64.c"), "-o", "run"], { cwd });
  const place = (blocks) =>
    mustRun(join(cwd, "run"), [], {
      input: blocks.flatMap(numbersOf).join(" "),
      env: { ASAN_OPTIONS: "detect_leaks=0" },
    })
      .trimEnd()
      .split("\n")
      .map((line) => line.split(","));
  const checker = createChecker("x86", "aarch64", { fencesOnly: true, convention: conventionOf(header) });
  const blocks = fc.sample(code, 200);
  for (const [index, [status, ...slots]] of place(blocks).entries()) {
    expect([status, checker.check(...emitted(blocks[index], slots))], JSON.stringify(blocks[index])).toEqual(["0", []]);
  }

  const straight = (...accesses) =>
    accesses.map((access, i) => ({ access, target: -1, pops: false, falls: i < 2, exit: Number(i === 2) }));
  const twoLoads = straight(["ld"], [], ["ld"]);
  const [[, ...slots], [offTheEnd]] = place([twoLoads, twoLoads.slice(0, 2)]);
  expect(
    slots
      .join("")
      .match(/\w+/g)
      .map((word) => BARRIERS[word]),
  ).toEqual(["dmb.ishld", "dmb.ishld"]);
  expect(checker.check(...emitted(twoLoads, slots.fill("")))).not.toEqual([]);
  expect(offTheEnd).not.toBe("0");
});
