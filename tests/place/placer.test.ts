import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { createChecker, createPlacer } from "../../src/place/index.ts";
import { ROOT } from "../support/run.ts";

const placer = createPlacer("sc", "x86");
const RETURN = { transfer: "return" };
const block = (operations, ...successors) => ({ operations, successors });
const fromStart = (operations, ...successors) => ({ operations, successors, entry: "start" });
const shown = ({ emit, tail }) => [...emit.flat(), ...tail.map((fence) => `tail:${fence}`)].join(" ");
const place = (blocks, by = placer) => by.place(blocks).map(shown);

describe("joins and loops", () => {
  test("a join owes what either way in does", () => {
    const diamond = (left, right) => [fromStart([], 1, 2), block(left, 3), block(right, 3), block(["ld"])];
    expect(place(diamond(["st"], ["st"]))).toEqual(["", "st", "st", "mfence ld"]);
    expect(place(diamond(["ld"], ["ld"]))).toEqual(["", "ld", "ld", "ld"]);
  });

  test("what only one way in owes is paid on that way, unless the join pays it anyway", () => {
    const triangle = (...rest) => [fromStart([], 1, 2), block(["st"], 2), ...rest];
    expect(place(triangle(block(["ld"])))).toEqual(["", "st tail:mfence", "ld"]);
    expect(place(triangle(block([], 3), block(["ld"])))).toEqual(["", "st tail:mfence", "", "ld"]);
    expect(place(triangle(block(["st", "ld"])))).toEqual(["", "st", "st mfence ld"]);
  });

  test("a ordering goes round a back edge", () => {
    expect(place([fromStart([], 1), block(["ld", "st"], 1)])).toEqual(["", "mfence ld st"]);
  });

  test("a ordering from before a loop is paid before it", () => {
    expect(place([fromStart(["st"], 1), block(["ld"], 1, 2), block([])])).toEqual(["st tail:mfence", "ld", ""]);
  });

  test("and before all the loops of a nest", () => {
    const nest = [fromStart(["st"], 1), block([], 2), block(["ld"], 2, 3), block([], 1)];
    expect(place(nest)).toEqual(["st tail:mfence", "", "ld", ""]);
  });

  test("one from the outer loop is paid there", () => {
    const nest = [fromStart(["st"], 1), block([], 2), block(["ld"], 2, 3), block(["st"], 1)];
    expect(place(nest)).toEqual(["st", "tail:mfence", "ld", "st"]);
  });

  test("only the entries of a loop that need a fence get one", () => {
    const ways = [fromStart([], 1, 2), block(["st"], 3), block(["st"], 4)];
    expect(place([...ways, block(["ld"], 4), block(["rmw"], 3)])).toEqual(["", "st tail:mfence", "st", "ld", "rmw"]);
  });

  test("a ordering that a loop does not mind, or pays anyway, is not paid before it", () => {
    expect(place([fromStart(["st"], 1), block([], 1, 2), block(["ld"])])).toEqual(["st", "", "mfence ld"]);
    expect(place([fromStart(["st"], 1), block(["ld", "st"], 1)])).toEqual(["st", "mfence ld st"]);
  });

  test("an empty block takes a fence on an edge, here between two loops", () => {
    const loops = [fromStart([], 1), block(["st"], 1, 2), block([], 3), block(["ld"], 3)];
    expect(place(loops)).toEqual(["", "st", "tail:mfence", "ld"]);
  });

  test("a release store is chosen for what the next block will need", () => {
    const toArm = createPlacer("x86", "aarch64");
    expect(place([fromStart([], 1), block(["ld"], 2), block(["st"], 1)], toArm)).toEqual(["", "ld.acqpc", "st.rel"]);
  });

  test("loops may nest 5,000 deep", () => {
    const depth = 5000;
    const blocks = Array.from({ length: 2 * depth }, (_, i) =>
      i < depth
        ? block(i === 100 ? ["ld"] : [], i + 1)
        : block(i === 2 * depth - 50 ? ["st"] : [], i + 1, 2 * depth - 1 - i),
    );
    const graph = [...blocks, block([])];
    const placed = placer.place(graph);
    expect(createChecker("sc", "x86").check(graph, placed)).toEqual([]);
    expect(placed.filter(({ cost }) => cost > 0)).toHaveLength(2);
  });
});

describe("ways in and out", () => {
  const closed = createPlacer("sc", "x86", { allTranslated: true });
  const around = (transfer, by) => place([block(["ld", "st", { transfer }, "ld", RETURN])], by)[0];

  test.for([
    ["call", "mfence ld st mfence mfence ld", "ld st mfence ld"],
    ["foreign-call", "mfence ld st mfence mfence ld", "ld st mfence mfence ld"],
    ["syscall", "mfence ld st mfence mfence ld", "ld st mfence mfence ld"],
    ["jump", "mfence ld st mfence ld", "ld st mfence ld"],
    ["return", "mfence ld st mfence ld", "ld st mfence ld"],
  ])("%s", ([transfer, open, allTranslated]) => {
    expect([around(transfer, placer), around(transfer, closed)]).toEqual([open, allTranslated]);
  });

  test("the cheaper convention is a stated assumption", () => {
    expect(closed.assumptions.slice(0, -1)).toEqual(placer.assumptions);
    expect(closed.assumptions.at(-1)).toMatch(/flushes first/);
    expect(place([{ ...block(["ld"]), entry: "foreign" }], closed)).toEqual(["mfence ld"]);
  });

  test("code with no way in is taken to be reached from anywhere", () => {
    expect(place([fromStart([]), block(["ld"]), block(["ld"], 2)])).toEqual(["", "mfence ld", "mfence ld"]);
  });

  test("a block that leads nowhere flushes, unless it ends in a call that does not return", () => {
    expect(place([fromStart(["st"]), fromStart([{ transfer: "call" }])])).toEqual(["st tail:mfence", ""]);
  });

  test("no fence goes after a call that may come back in two places", () => {
    expect(place([fromStart([{ transfer: "call" }], 1, 2), block(["ld"], 1), block([])])[0]).toBe("");
  });

  test("a fence that is there already counts", () => {
    expect(place([fromStart(["st", { fence: "mfence" }, "ld"])])).toEqual(["st ld"]);
    expect(place([fromStart(["st", { fence: "sfence" }, "ld"])])).toEqual(["st mfence ld"]);
  });
});

test("blocks chain where the second assumes all that the first leaves", () => {
  const [store, load] = ["st", "ld"].map((input) => placer.placeBlock([input], placer.start));
  expect(placer.canChain(load.exit, load.entry)).toBe(true);
  expect(placer.canChain(store.exit, load.entry)).toBe(false);
  expect(placer.chainFences(store.exit, load.entry)).toEqual(["mfence"]);
  expect(placer.chainFences(store.exit, placer.unknown)).toEqual([]);
  expect(placer.placeBlock(["st", "st"], placer.start).exit).toBe(store.exit);
});

test.for([
  [[block([]), block(["lod"])], 'block 1: unknown operation of sc "lod"; did you mean "ld"?'],
  [[block([{ fence: "mfense" }])], 'block 0: unknown fence of x86 "mfense"; did you mean "mfence"?'],
  [[block([{ transfer: "cal" }])], 'block 0: unknown transfer "cal"; did you mean "call"?'],
  [[block([null])], "block 0: an operation must be"],
  [[block([], 1)], "block 0: its successor 1 is not the index of a block"],
  [[{ operations: [] }], "block 0: it needs lists"],
  [[{ ...block([]), entry: true }], 'block 0: unknown entry "true"'],
])("a bad graph is refused: %j", ([blocks, message]) => {
  expect(() => placer.place(blocks)).toThrow(message);
});

test("so is another placer's state, and an empty graph is not", () => {
  expect(() => placer.canChain(createPlacer("sc", "x86").start, placer.start)).toThrow("not a state of this placer");
  expect(placer.place([])).toEqual([]);
});

test("the built entry point bundles for a browser, with no parser or template engine", async () => {
  const { metafile } = await build({
    stdin: { contents: 'export * from "armor-shims/place";', resolveDir: ROOT },
    absWorkingDir: join(ROOT, "dist"),
    bundle: true,
    platform: "browser",
    metafile: true,
    write: false,
  });
  const packages = Object.keys(metafile.inputs).flatMap((path) => /node_modules\/([^/]+)/.exec(path)?.[1] ?? []);
  expect([...new Set(packages)].sort()).toEqual(["fastest-levenshtein", "ts-pattern"]);
});
