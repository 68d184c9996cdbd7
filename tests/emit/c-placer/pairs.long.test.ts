import { expect, test } from "vitest";
import { canRead, graphsOf, LIBC } from "../../../bench/programs.ts";
import { emitPlacer } from "../../../src/emit/placer/emit.ts";
import { needTools, ROOT, scratch } from "../../support/run.ts";
import { compilePlacer, ESTIMATE_WEIGHTS, SANITISED } from "./compile.ts";
import { expectSoundOn, randomGraphs } from "./sound.ts";

test.for([
  ["x86", "aarch64", { fencesOnly: true }],
  ["x86", "aarch64", { level: "armv8.0", keepFences: true, costs: "apple" }],
  ["x86", "riscv", { convention: { call: ["ld", "st"], return: [] } }],
  ["x86", "power", {}],
  ["x86", "loongarch", {}],
  ["tso", "sc", {}],
  ["aarch64", "x86", { dependencies: false }],
  ["power", "riscv", {}],
  ["riscv", "aarch64", {}],
])("%s on %s with %j is sound on random graphs", ([upstream, downstream, options], context) => {
  needTools(context, "gcc");
  const header = emitPlacer(upstream, downstream, "c-placer", options);
  const placer = compilePlacer(header, scratch(), ROOT, SANITISED);
  expectSoundOn(
    randomGraphs(upstream, downstream, options, placer, 400),
    placer,
    header,
    upstream,
    downstream,
    options,
  );
});

test("libc's functions are placed soundly, and so is a loop nest too deep for any stack", async (context) => {
  needTools(context, "gcc", "objdump");
  if (!canRead(LIBC)) context.skip("needs an x86-64 libc");
  const header = emitPlacer("x86", "aarch64", "c-placer");
  const placer = compilePlacer(header, scratch(), ROOT, SANITISED);
  const graphs = (await graphsOf(LIBC)).map(({ blocks }) => blocks);
  expectSoundOn(graphs, placer, header, "x86", "aarch64", {});

  const size = 300_000;
  const nest = Array.from({ length: size }, (_, index) => ({
    operations: [index % 3 ? "ld" : "st"],
    successors: [(index + 1) % size, ...(index >= size / 2 ? [size - 1 - index] : [])],
  }));
  expect(placer.run([placer.encode(nest, ESTIMATE_WEIGHTS)]).results[0].status).toBe(0);
});
