import { join } from "node:path";
import { build } from "esbuild";
import { describe, expect, test } from "vitest";
import { readModel } from "../../src/model/read.ts";
import { createChecker, createPlacer } from "../../src/place/index.ts";
import { dice } from "../history/random.ts";
import { ROOT } from "../support/run.ts";
import { block, fromStart, programLike } from "./graphs.ts";

const placer = createPlacer("sc", "x86");
const RETURN = { transfer: "return" };
const NO_FENCES = `format: armor-model/1
name: bare
stores: single-copy
kinds: [{ name: ld.acq, is: [ld] }, { name: st.rel, is: [st] }]
accesses: [{ name: ld.acq }, { name: st.rel }, { name: rmw, read: ld.acq, write: st.rel }, { name: cas, read: ld.acq, write: st.rel }]
ppo: |
  .      ld st ld.acq st.rel
  ld     -  -  -      -
  st     -  -  -      -
  ld.acq X  X  X      X
  st.rel X  S  X      S
`;
const shown = ({ emit, tail }) => [...emit.flat(), ...tail.map((fence) => `tail:${fence}`)].join(" ");
const place = (blocks, by = placer) => by.place(blocks).map(shown);

describe("joins and loops", () => {
  test("a join has pending what either way in has", () => {
    const diamond = (left, right) => [fromStart([], 1, 2), block(left, 3), block(right, 3), block(["ld"])];
    expect(place(diamond(["st"], ["st"]))).toEqual(["", "st", "st", "mfence ld"]);
    expect(place(diamond(["ld"], ["ld"]))).toEqual(["", "ld", "ld", "ld"]);
  });

  test("what only one way in leaves is fenced on that way, unless the join needs a fence anyway", () => {
    const triangle = (...rest) => [fromStart([], 1, 2), block(["st"], 2), ...rest];
    expect(place(triangle(block(["ld"])))).toEqual(["", "st tail:mfence", "ld"]);
    expect(place(triangle(block([], 3), block(["ld"])))).toEqual(["", "st tail:mfence", "", "ld"]);
    expect(place(triangle(block(["st", "ld"])))).toEqual(["", "st", "st mfence ld"]);
  });

  test("an ordering goes round a back edge", () => {
    expect(place([fromStart([], 1), block(["ld", "st"], 1)])).toEqual(["", "mfence ld st"]);
  });

  test("an ordering from before a loop is fenced before it", () => {
    expect(place([fromStart(["st"], 1), block(["ld"], 1, 2), block([])])).toEqual(["st tail:mfence", "ld", ""]);
  });

  test("and before all the loops of a nest", () => {
    const nest = [fromStart(["st"], 1), block([], 2), block(["ld"], 2, 3), block([], 1)];
    expect(place(nest)).toEqual(["st tail:mfence", "", "ld", ""]);
  });

  test("one from the outer loop is fenced there", () => {
    const nest = [fromStart(["st"], 1), block([], 2), block(["ld"], 2, 3), block(["st"], 1)];
    expect(place(nest)).toEqual(["st", "tail:mfence", "ld", "st"]);
  });

  test("only the entries of a loop that need a fence get one", () => {
    const ways = [fromStart([], 1, 2), block(["st"], 3), block(["st"], 4)];
    expect(place([...ways, block(["ld"], 4), block(["rmw"], 3)])).toEqual(["", "st tail:mfence", "st", "ld", "rmw"]);
  });

  test("an ordering that a loop does not mind, or fences anyway, is not fenced before it", () => {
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

describe("weights and the objective", () => {
  const weighted = (blocks, ...weights) => blocks.map((own, i) => ({ ...own, weight: weights[i] }));
  const fork = [fromStart(["st"], 1, 2), block(["ld"]), block(["ld"])];

  test("one fence before a branch serves both ways on", () => {
    expect(place(fork)).toEqual(["st tail:mfence", "ld", "ld"]);
  });

  test("a fence goes where the weights are least, in a loop too if that hardly runs", () => {
    const loop = [fromStart(["st"], 1, 2), block(["ld"], 1, 2), block(["rmw"])];
    expect(place(weighted(loop, 10, 50, 10))).toEqual(["st tail:mfence", "ld", "rmw"]);
    expect(place(weighted(loop, 10, 9, 10))).toEqual(["st", "mfence ld", "rmw"]);
  });

  test.for([0, 1e-300, 1e300])("code whose weights are all %d still gets the fewest", (weight) => {
    expect(place(weighted(fork, weight, weight, weight))).toEqual(["st tail:mfence", "ld", "ld"]);
  });

  test("for size, weights do not count, and one dear fence beats two cheap ones", () => {
    const cold = weighted(fork, 10, 1, 1);
    expect(place(cold)).toEqual(["st", "mfence ld", "mfence ld"]);
    expect(place(cold, createPlacer("sc", "x86", { objective: "size" }))).toEqual(["st tail:mfence", "ld", "ld"]);
    const [fast, small] = ["time", "size"].map(
      (objective) =>
        createPlacer("x86", "aarch64", { fencesOnly: true, objective }).place([
          fromStart(["st", "ld", "st", { fence: "dmb.ish" }]),
        ])[0],
    );
    expect([fast.emit[2].length, fast.cost]).toEqual([3, 18]);
    expect([small.emit[2], small.cost]).toEqual([["dmb.ish", "st"], 20]);
  });

  test("no fence goes in a tail that may not have one", () => {
    expect(place([{ ...fork[0], noTail: true }, ...fork.slice(1)])).toEqual(["st", "mfence ld", "mfence ld"]);
  });
});

describe("accesses as they are", () => {
  const toArm = createPlacer("x86", "aarch64", { convention: { call: ["st"], return: ["st"] } });
  const straight = (operations, by) => place([fromStart([...operations, RETURN])], by)[0];

  test("a plain access is fenced while its neighbours use acquire and release", () => {
    expect(straight(["ld", "ld.plain", "ld", "st", "st.plain", "st"], toArm)).toBe(
      "ld.acqpc ld dmb.ishld ld.acqpc st dmb.ishst st st.rel",
    );
  });

  test("a repeated access may not happen, so it enforces nothing and promises no address", () => {
    expect(straight(["st", { repeated: ["ld", "st"] }, "ld"])).toBe("st mfence ld st mfence ld");
    expect(straight(["st", "st.same"], toArm)).toBe("st st");
    expect(straight([{ repeated: ["st"] }, "st.same"], toArm)).toBe("st st.rel");
  });

  test("a private access needs no ordering and gives none", () => {
    expect(straight(["st", { private: "ld" }, "ld", { private: "st" }, "ld"])).toBe("st ld mfence ld st ld");
  });

  test("a weak access has one full fence on each side", () => {
    const native = createPlacer("tso", "x86");
    expect(straight(["st", { weak: "st" }, { weak: "st" }, "st"], native)).toBe("st mfence st mfence st mfence st");
    expect(straight([{ fence: "mfence" }, { weak: "st" }, { fence: "mfence" }], native)).toBe("st");
  });

  test("a pair that cannot order a plain access still places the others", () => {
    const fenceless = createPlacer("sc", readModel(NO_FENCES));
    expect(straight(["st", "ld"], fenceless)).toBe("st.rel ld.acq");
    expect(fenceless.inputs.map(({ name }) => name)).not.toContain("ld.plain");
    expect(() => fenceless.place([block([{ repeated: ["ld"] }])])).toThrow("bare cannot order a plain ld");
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

  test("a convention says what each side may leave", () => {
    const agreed = createPlacer("sc", "x86", { convention: { call: ["st"], return: [] } });
    expect(["call", "jump", "return"].map((transfer) => around(transfer, agreed))).toEqual([
      "mfence ld st ld",
      "mfence ld st mfence ld",
      "mfence ld st mfence ld",
    ]);
    expect(agreed.assumptions.at(-1)).toMatch(/only plain stores unordered at a call, nothing at a return/);
  });

  test("where all code uses release stores, the cheapest convention has no fence at a return", () => {
    const sample = programLike(dice(1), 600);
    const convention = createPlacer("x86", "aarch64").cheapestConvention(sample);
    expect(convention.return).toContain("st");
    const agreed = createPlacer("x86", "aarch64", { convention });
    expect(place([block(["st", RETURN])], agreed)).toEqual(["st.rel"]);
  });

  test("with weights, the convention goes by them", () => {
    const calls = (weight) => ({ ...block(["st", { transfer: "call" }, "ld", RETURN]), weight });
    const leaf = (weight) => ({ ...block(["ld", RETURN]), weight });
    const stores = (weight) => ({ ...block(["st", { transfer: "call" }, RETURN]), weight });
    expect(placer.cheapestConvention([calls(1), leaf(5)])).toEqual({ call: [], return: [] });
    expect(placer.cheapestConvention([stores(5), leaf(1)]).call).toEqual(["st"]);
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

test("assembly spellings stand for names, in the checker too", () => {
  const blocks = [fromStart(["STLR x0, [x1]", { fence: "hwsync" }, "ldar", "dmb sy", { fence: "SYNC" }])];
  const named = [fromStart(["st.rel", { fence: "sync" }, "ld.acq", "dmb.ish", { fence: "sync" }])];
  const toPower = createPlacer("aarch64", "power");
  expect(place(blocks, toPower)).toEqual(place(named, toPower));
  expect(createChecker("aarch64", "power").check(blocks, toPower.place(named))).toEqual([]);
  expect(() => toPower.place([block(["ldr; str"])])).toThrow("is 2 operations of aarch64");
  expect(() => toPower.place([block([{ fence: "lwz" }])])).toThrow('"lwz" is no fence of power');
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
  [[block([{ fence: "mfense" }])], 'block 0: unknown operation of x86 "mfense"; did you mean "mfence"?'],
  [[block([{ transfer: "cal" }])], 'block 0: unknown transfer "cal"; did you mean "call"?'],
  [[block([null])], "block 0: an operation must be"],
  [[block([], 1)], "block 0: its successor 1 is not the index of a block"],
  [[{ operations: [] }], "block 0: it needs lists"],
  [[{ ...block([]), entry: true }], 'block 0: unknown entry "true"'],
  [[block([{ repeated: ["rmw"] }])], "block 0: an operation must be"],
  [[block([{ weak: "mov" }])], "block 0: an operation must be"],
  [[{ ...block([]), weight: 1 }, block([])], "block 1: give every block a weight, or none"],
  [[{ ...block([]), weight: -1 }], "block 0: its weight must be a finite number"],
  [[{ ...block([]), weight: "3" }], "block 0: its weight must be a finite number"],
  [[{ ...block([]), noTail: true }], "block 0: it leads nowhere"],
  [null, "a graph must be a list"],
])("a bad graph is refused: %j", ([blocks, message]) => {
  expect(() => placer.place(blocks)).toThrow(message);
});

test.for([
  [{ objective: "sise" }, 'unknown objective "sise"; did you mean "size"?'],
  [{ convention: { call: ["rmw"], return: [] } }, "a convention needs"],
  [{ convention: "cheapest" }, "a convention needs"],
])("so are bad options: %j", ([options, message]) => {
  expect(() => createPlacer("sc", "x86", options)).toThrow(message);
});

test("a placement can be written as JSON, with what is due in each state", () => {
  expect(JSON.parse(JSON.stringify(placer.placeBlock(["st"], placer.start)))).toEqual({
    entry: { pending: [] },
    exit: { pending: [{ from: "st", to: "ld", level: "x" }] },
    emit: [["st"]],
    tail: [],
    cost: 0,
  });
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
