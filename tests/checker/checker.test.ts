import { describe, expect, test } from "vitest";
import { createChecker } from "../../src/place/index.ts";
import { block, fromStart } from "../place/graphs.ts";

const [CALL, RETURN, JUMP, SYSCALL] = ["call", "return", "jump", "syscall"].map((transfer) => ({ transfer }));

/** Commas part the operations of a block, and a bar sets off its tail: `st, mfence ld | mfence`. */
function emitted(text) {
  const names = (part = "") => part.split(" ").filter(Boolean);
  const [body, tail] = text.split("|");
  return { emit: body === "" ? [] : body.split(",").map(names), tail: names(tail) };
}

function faults(checker, blocks, ...placement) {
  const found = checker.check(blocks, placement.map(emitted));
  return found.map(({ block, operation, reason }) => `${block}.${operation} ${reason}`);
}

const sc = createChecker("sc", "x86");
const arm = createChecker("x86", "aarch64");
const straight = (checker, operations, text) => faults(checker, [fromStart(operations)], text);

describe("paths", () => {
  test("a fence may stand anywhere between two accesses, after the first too", () => {
    for (const text of ["st, mfence ld", "st mfence, ld"]) expect(straight(sc, ["st", "ld"], text)).toEqual([]);
    expect(straight(sc, ["st", "ld"], "mfence st, ld mfence")).toEqual(["0.1 nothing orders a store before this ld"]);
  });

  test("every way into a join counts", () => {
    const diamond = [fromStart([], 1, 2), block(["st"], 3), block(["st"], 3), block(["ld"])];
    expect(faults(sc, diamond, "", "st | mfence", "st | mfence", "ld")).toEqual([]);
    expect(faults(sc, diamond, "", "st | mfence", "st", "ld | mfence")).toEqual([
      "3.0 nothing orders a store before this ld",
    ]);
  });

  test("so does a back edge", () => {
    const loop = [fromStart([], 1), block(["ld"], 2), block(["st"], 1)];
    expect(faults(sc, loop, "", "ld", "st")).toEqual(["1.0 nothing orders a store before this ld"]);
    expect(faults(sc, loop, "", "ld", "st | mfence")).toEqual([]);
  });

  test("code that no entry leads to may be entered with anything pending", () => {
    expect(faults(sc, [fromStart([]), block(["ld"], 2), block(["ld"], 1)], "", "mfence ld", "ld")).toHaveLength(1);
  });

  test("a chain of program order enforces an ordering", () => {
    expect(straight(sc, ["st", "rmw", "ld"], "st, rmw, ld")).toEqual([]);
  });

  test("an upstream fence orders what came before the entry", () => {
    const tso = createChecker("tso", "x86");
    expect(straight(tso, ["ld"], "ld")).toEqual([]);
    expect(straight(tso, ["mfence", "ld"], ", ld | mfence")).toEqual(["0.1 nothing orders a store before this ld"]);
  });

  test("a compare-and-swap that fails is no release", () => {
    expect(straight(arm, ["st", "rmw"], "st, rmw.acqrel | dmb.ish")).toEqual([]);
    expect(straight(arm, ["st", "cas"], "st, cas.acqrel | dmb.ish")).toEqual([
      "0.1 nothing orders a store before this cas",
    ]);
  });

  test("a promise of the same address speaks only of the access just before", () => {
    expect(straight(arm, ["st", "st.same"], "st, st | dmb.ish")).toEqual([]);
    expect(straight(arm, ["st", "st", "st.same"], "st, st.rel, st | dmb.ish")).toHaveLength(1);
  });
});

describe("boundaries", () => {
  test.for([CALL, RETURN, JUMP, SYSCALL, "flush"])("%j needs a flush", (transfer) => {
    expect(straight(sc, ["st", transfer], "st, ")).toEqual([
      expect.stringMatching(/^0.1 a store before this .* is left unordered/),
    ]);
    expect(faults(sc, [fromStart(["st", transfer], 1), block(["rmw"])], "st, mfence", "rmw")).toEqual([]);
  });

  test("so does the end of a block that leads nowhere", () => {
    expect(straight(sc, ["st"], "st")).toEqual(["0.1 a store before this block's end is left unordered"]);
  });

  test("a convention moves the duty, and never drops it", () => {
    const blocks = [block(["ld", "st", CALL, "ld", "st", RETURN])];
    const placesOf = (convention) =>
      faults(createChecker("sc", "x86", { convention }), blocks, "ld, st, , ld, st, ").map((fault) =>
        fault.slice(0, 3),
      );
    expect(placesOf({ call: [], return: [] })).toEqual(["0.2", "0.5"]);
    expect(placesOf({ call: ["st"], return: [] })).toEqual(["0.0", "0.5"]);
    expect(placesOf({ call: [], return: ["st"] })).toEqual(["0.2", "0.3"]);
    expect(placesOf({ call: ["st"], return: ["st"] })).toEqual(["0.0", "0.3"]);
    expect(placesOf(undefined)).toEqual(["0.0", "0.2", "0.3", "0.5"]);
  });

  test("it allows plain accesses, not what an upstream fence has made due, and a jump must suit both sides", () => {
    const agreed = createChecker("x86", "aarch64", { convention: { call: ["ld", "st"], return: ["st"] } });
    expect(straight(agreed, ["st", RETURN], "st, ")).toEqual([]);
    expect(straight(agreed, ["st", "mfence", RETURN], "st, , ")).toHaveLength(1);
    expect(straight(agreed, ["ld", CALL], "ld, ")).toEqual([]);
    expect(straight(agreed, ["ld", JUMP], "ld, ")).toHaveLength(1);
  });

  test("a tail that control may pass by counts for nothing, and one may be forbidden", () => {
    const twoWays = [fromStart([CALL], 1, 2), block(["ld"]), block(["rmw"])];
    expect(faults(sc, twoWays, " | mfence", "ld | mfence", "rmw")).toHaveLength(1);
    expect(faults(sc, [{ ...fromStart([], 0), noTail: true }], "| mfence")).toEqual(["0.0 this block takes no tail"]);
  });
});

describe("accesses", () => {
  test.for([
    [["ld"], " ", "the access is not emitted"],
    [["ld"], "st", "st may not be emitted here"],
    [["ld"], "ld ld", "ld ld may not be emitted here"],
    [["ld.plain"], "ld.acqpc", "ld.acqpc may not be emitted here"],
    [["ld"], "dmb.nsh ld", "dmb.nsh ld may not be emitted here"],
    [["mfence"], "ld", "ld may not be emitted here"],
    [[{ repeated: ["ld", "st"] }], "ld dmb.ish st", "ld dmb.ish st may not be emitted here"],
    [[], "| ld", "ld may not be emitted here"],
  ])("%j is not %j", ([operations, text, reason]) => {
    expect(straight(arm, operations, text)[0]).toBe(`0.0 ${reason}`);
  });

  test("a form must exist under the options", () => {
    for (const options of [{ level: "armv8.0" }, { fencesOnly: true }]) {
      expect(straight(createChecker("x86", "aarch64", options), ["ld"], "ld.acqpc")).toHaveLength(1);
    }
    expect(straight(arm, ["ld"], "ld.acqpc")).toEqual([]);
  });

  test("a repeated access is ordered on both sides, and promises no address", () => {
    const copy = { repeated: ["ld", "st"] };
    expect(straight(sc, ["st", copy, "ld"], "st, ld st, ld | mfence")).toHaveLength(2);
    expect(straight(sc, ["st", copy, "ld"], "st, mfence ld st, mfence ld")).toEqual([]);
    expect(straight(arm, [{ repeated: ["st"] }, "st.same"], "st, st | dmb.ish")).toHaveLength(1);
  });

  test("a private access neither needs nor gives an ordering", () => {
    expect(straight(sc, ["st", { private: "ld" }, "ld"], "st, ld, ld | mfence")).toEqual([
      "0.2 nothing orders a store before this ld",
    ]);
  });

  test("a weak access needs a full fence on both sides, whatever program order gives others", () => {
    const [tso, code] = [createChecker("tso", "x86"), ["st", { weak: "st" }, "rmw"]];
    expect(straight(tso, code, "st mfence, st, mfence rmw")).toEqual([]);
    expect(straight(tso, code, "st, sfence st mfence, rmw")).toEqual([
      "0.1 no full fence stands before this weak access",
    ]);
    expect(straight(tso, code, "st, mfence st, rmw | mfence")).toEqual([
      "0.2 nothing orders a weak access before this rmw",
    ]);
    expect(straight(tso, [{ weak: "st" }, RETURN], "mfence st, ")).toHaveLength(1);
  });
});

test.for([
  [[block([])], [], "lists of the same length"],
  [[block(["ld"])], [{ emit: [], tail: [] }], "block 0: its placement needs"],
  [[block(["ld"])], [{ emit: ["ld"], tail: [] }], "block 0: each member of `emit` must be a list"],
  [[block([])], [null], "block 0: its placement needs"],
  [[block(["lod"])], [emitted("ld")], 'block 0: unknown operation of sc "lod"; did you mean "ld"?'],
  [[block([{ fence: "mfense" }])], [emitted(" ")], 'block 0: unknown operation of x86 "mfense"'],
  [[block([{ transfer: "cal" }])], [emitted(" ")], 'block 0: {"transfer":"cal"} is no operation'],
  [[block([null])], [emitted(" ")], "is no operation"],
  [[block([], 1)], [emitted("")], "block 0: its successor 1 is not the index of a block"],
  [[{ ...block([]), entry: "nowhere" }], [emitted("")], 'block 0: unknown entry "nowhere"'],
  [[{}], [emitted("")], "block 0: it needs lists"],
])("bad input is refused: %j, %j", ([blocks, placed, message]) => {
  expect(() => sc.check(blocks, placed)).toThrow(message);
});
