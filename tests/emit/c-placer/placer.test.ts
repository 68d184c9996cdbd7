import { join } from "node:path";
import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { emit } from "../../../src/emit/emit.ts";
import { checkTables } from "../../../src/emit/placer/check-tables.ts";
import { emitPlacer } from "../../../src/emit/placer/emit.ts";
import { placerTables } from "../../../src/emit/placer/tables.ts";
import { getModel } from "../../../src/model/catalogue.ts";
import { searchSpace } from "../../../src/synth/search-space.ts";
import { synthesise } from "../../../src/verify/checked-shim.ts";
import { armor, mustRun, needTools, ROOT, scratch } from "../../support/run.ts";
import { hostileModel } from "../../support/shims.ts";
import { compilePlacer, ESTIMATE_WEIGHTS, KEEPS_CONVENTION, SANITISED } from "./compile.ts";
import { expectSoundOn, randomGraphs } from "./sound.ts";

const STRICT = "-Wall -Wextra -pedantic -Wconversion -Wsign-conversion -Wshadow -Wcast-qual -Werror".split(" ");
const header = emitPlacer("x86", "aarch64", "c-placer");

test("random graphs are placed soundly under the sanitisers, and bad ones get their error", (context) => {
  needTools(context, "gcc");
  const placer = compilePlacer(header, scratch(), ROOT, SANITISED);
  expectSoundOn(randomGraphs("x86", "aarch64", {}, placer, 300), placer, header, "x86", "aarch64", {});

  // The words are the three counts and the flags, then 4 for the block, its operation and its successor.
  const good = placer.encode([{ operations: ["ld"], successors: [0] }], 0);
  const cases = [
    ["OK", good],
    ["OK", [0, 0, 0, 0]],
    ["BAD_FLAG", good.with(3, 4)],
    ["BAD_COUNT", good.with(4, 2)],
    ["BAD_COUNT", good.with(4, 0)],
    ["BAD_COUNT", good.with(5, 2 ** 32 - 1)],
    ["BAD_ENTRY", good.with(7, 8)],
    ["BAD_ENTRY", placer.encode([{ operations: ["st"], successors: [], noTail: true }], 0)],
    ["BAD_OPERATION", good.with(8, placer.constants.get("OPERATION_COUNT"))],
    ["BAD_SUCCESSOR", good.with(9, 1)],
  ];
  const { results } = placer.run(cases.map(([, words]) => words));
  expect(results.map(({ status }) => status)).toEqual(cases.map(([name]) => placer.constants.get(name)));
  for (const { emit, tail } of results.slice(2)) expect(new Set([...emit, ...tail])).toEqual(new Set([0xffff]));

  const damaged = fc.array(fc.tuple(fc.integer({ min: 3, max: 9 }), fc.oneof(fc.nat(9), fc.nat(2 ** 32 - 1))));
  const jobs = fc.sample(damaged, 300).map((edits) => edits.reduce((words, [at, word]) => words.with(at, word), good));
  expect(new Set(placer.run(jobs).results.map(({ status }) => status)).size).toBeGreaterThan(4);
});

test("fences go where they run least, with intrinsics or without", (context) => {
  needTools(context, "gcc");
  const text = emitPlacer("sc", "x86", "c-placer");
  const [placer, portable] = [[], ["-DARMOR_PORTABLE"]].map((flags) => compilePlacer(text, scratch(), ROOT, flags));
  const fencesIn = (blocks, flags) =>
    placer
      .place([blocks], flags)[0]
      .map(({ emit, tail }) => [...emit.flat(), ...tail].filter((name) => name === "mfence").length);
  const loop = [
    { entry: "start", operations: ["st"], successors: [1] },
    { operations: ["ld"], successors: [1, 2] },
    { operations: [], successors: [] },
  ];
  expect(fencesIn(loop, ESTIMATE_WEIGHTS)).toEqual([1, 0, 0]);
  const diamond = (storing, loading) => [
    { entry: "start", operations: [], successors: [1, 2], weight: 100 },
    { operations: ["st"], successors: [2], weight: storing },
    { operations: [], successors: [3, 4], weight: 100 },
    { operations: ["ld"], successors: [4], weight: loading },
    { operations: [{ fence: "mfence" }], successors: [], weight: 100 },
  ];
  expect(fencesIn(diamond(10, 90), 0)).toEqual([0, 1, 0, 0, 0]);
  expect(fencesIn(diamond(90, 10), 0)).toEqual([0, 0, 0, 1, 0]);
  const call = [{ operations: ["ld", { private: "st" }, { transfer: "call" }, "ld"], successors: [] }];
  expect([fencesIn(call, 0), fencesIn(call, KEEPS_CONVENTION)]).toEqual([[2], [0]]);

  const graphs = randomGraphs("sc", "x86", {}, placer, 100);
  expect(portable.place(graphs, 0)).toEqual(placer.place(graphs, 0));
});

test.for([
  ["gcc", "-std=c99", "-xc"],
  ["clang", "-std=c99", "-xc", "-DARMOR_PORTABLE"],
  ["g++", "-std=c++11", "-xc++", "-DARMOR_PORTABLE"],
  ["clang++", "-std=c++20", "-xc++"],
])("%s takes it without a warning, beside a shim and a placer with hostile names", ([compiler, ...flags], context) => {
  needTools(context, compiler);
  const others = [emit(synthesise("x86", "aarch64"), "c"), emitPlacer(hostileModel(), hostileModel(), "c-placer")];
  const input = [header, header, ...others].join("");
  expect(mustRun(compiler, [...flags, ...STRICT, "-fsyntax-only", "-"], { input })).toBe("");
});

test("it calls nothing, and has no data that it could write", (context) => {
  needTools(context, "gcc", "nm");
  const object = join(scratch(), "placer.o");
  const input = `${header}int (*place(void))() { return (int (*)())x86_on_aarch64_placer_place; }`;
  mustRun("gcc", ["-xc", "-c", "-fno-stack-protector", "-o", object, "-"], { input });
  const kinds = mustRun("nm", ["-P", object]).trim().split("\n");
  expect(new Set(kinds.map((line) => line.split(" ")[1]))).toEqual(new Set(["t", "T", "r"]));
});

test("tables that lack a fence are refused before they are written", () => {
  const space = searchSpace(getModel("sc"), getModel("x86"), {}, "graph");
  const tables = placerTables(space, {});
  const tail = tables.tail.map((row) => row.map((move) => move && { ...move, emit: [] }));
  expect(() => checkTables({ ...tables, tail }, space.pair, {})).toThrow(/the placer for sc on x86 is unsound/);
  expect(() => checkTables({ ...tables, tail: tables.noFence }, space.pair, {})).toThrow("cannot be flushed");
});

describe("the format", () => {
  test("is the same from the command, from build and from the library", () => {
    const cwd = scratch();
    const text = emitPlacer("x86", "riscv", "c-placer", { fencesOnly: true });
    expect(armor(["shim", "x86", "riscv", "--fences-only", "--emit", "c-placer"]).stdout).toBe(text);
    armor(["build", "x86:riscv", "--fences-only", "--emit", "c,c-placer", "--out-dir", "."], { cwd });
    expect(mustRun("cat", ["x86-on-riscv-fences-only-placer.h"], { cwd })).toBe(text);
  });

  test.each([
    ["--policy paper", "has only the policy optimal"],
    ["--template t.hbs", "--template is for the formats of a shim"],
    ["--from shim.json", "leave out --from"],
  ])("is refused with %s", (flags, message) => {
    const { status, stderr } = armor(["shim", "sc", "tso", "--emit", "c-placer", ...flags.split(" ")]);
    expect([status, stderr]).toEqual([2, expect.stringContaining(message)]);
  });

  test("cannot be made from a shim", () => {
    expect(() => emit(synthesise("sc", "tso"), "c-placer")).toThrow("use emitPlacer");
  });
});
