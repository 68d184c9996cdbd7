import fc from "fast-check";
import { expect, test } from "vitest";
import { applyShim } from "../../src/translate/apply-shim.ts";
import { stepThrough } from "../support/shims.ts";
import { litmus, shimFor } from "./compare.ts";

/** The fences and accesses of the first thread, by their downstream names. */
const emitted = (source, shim, options = {}) =>
  applyShim(source, shim, options).threads[0].flatMap(
    ({ form, name, kind }) => form ?? name ?? (kind === "label" ? "L" : []),
  );

const x86 = (code) => litmus("X86_64", "", [code]);
const aarch64 = (code) => litmus("AArch64", "0:X8=x; 0:X9=y;", [code]);
const [LOAD, STORE] = ["movq (x),%rax", "movq $1,(y)"];

test("straight-line code gets exactly what the shim emits, from any state, with empty branches or without", () => {
  const shim = shimFor("x86", "aarch64");
  const spelling = { ld: LOAD, st: STORE, rmw: "xchgq %rbx,(z)", cas: "lock cmpxchgq %rbx,(z)", mfence: "mfence" };
  const streams = fc.array(fc.tuple(fc.constantFrom(...Object.keys(spelling)), fc.boolean()), { minLength: 1 });
  const check = (stream, entry) => {
    const code = stream.map(
      ([input, branches], index) => spelling[input] + (branches ? `;je L${index};L${index}:` : ""),
    );
    const got = emitted(x86(code.join(";")), shim, { entry, sameAddress: false }).filter((name) => name !== "L");
    expect(got).toEqual(
      stepThrough(
        shim,
        stream.map(([input]) => input),
        entry,
      ).flat(),
    );
  };
  fc.assert(fc.property(streams, fc.nat(shim.states.length - 1), check), { numRuns: 50 });
});

test("a label owes what any way into it does", () => {
  const shim = shimFor("sc", "tso");
  expect(emitted(x86(`je L;${STORE};L:;${LOAD}`), shim)).toEqual(["st", "L", "mfence", "ld"]);
  expect(emitted(x86(`L:;${LOAD};${STORE};je L`), shim)).toEqual(["L", "mfence", "ld", "st"]);
  expect(emitted(x86(`L:;${LOAD};je L;${STORE}`), shim)).toEqual(["L", "ld", "st"]);
  expect(emitted(x86(`je L;${STORE};jmp E;L:;${LOAD};E:`), shim)).toEqual(["st", "L", "ld", "L"]);
});

/** A shim from the transitions of each state, as `input: "fences and access > next"`. */
function handMade(...states) {
  const transition = ([input, text]) => {
    const [emit, next = 0] = text.split(">");
    return [input, { emit: emit.split(" ").filter(Boolean), next: Number(next) }];
  };
  return {
    upstream: "mine",
    downstream: "yours",
    inputs: [],
    outputs: [],
    start: 0,
    unknown: states.length - 1,
    resume: ["wake"],
    states: states.map((on) => ({ on: Object.fromEntries(Object.entries(on).map(transition)) })),
  };
}

test("ways in that want different forms of an access are flushed first", () => {
  const shim = handMade({ ld: "ld > 1", st: "st", flush: "" }, { ld: "f ld > 1", st: "st.rel", flush: "f" });
  expect(emitted(x86(`je L;${LOAD};L:;${STORE}`), shim)).toEqual(["ld", "L", "f", "st"]);
});

test("a mapping may put fences after an access, and the unknown state is entered with its fences", () => {
  const shim = handMade({ ld: "ld after", st: "before st.rel" });
  expect(emitted(x86(`${STORE};${LOAD}`), shim)).toEqual(["before", "st.rel", "ld", "after"]);
  expect(emitted(x86(LOAD), shim, { entry: shim.unknown })).toEqual(["wake", "ld", "after"]);
  expect(() => emitted(x86("xchgq %rax,(x)"), shim)).toThrow("t.litmus:4: mine has no operation for this rmw");
});

test.each([
  ["LDR W0,[X8];LDR W1,[X8]", true],
  ["LDR W0,[X8];EOR W2,W0,W0;LDR W1,[X8,W2,SXTW]", true],
  ["LDR W0,[X8];CBZ W0,L;LDR W1,[X8];L:;MOV X9,X8;LDR W1,[X9]", true],
  ["LDR W0,[X8];LDR W1,[X9]", false],
  ["LDR X8,[X8];LDR W1,[X8]", false],
  ["LDR W0,[X8];CBZ W0,L;LDR W1,[X9];L:;LDR W1,[X8]", false],
  ["LDR W0,[X8];L:;MOV X7,X8;MOV X8,X9;CBZ W0,L;LDR W1,[X7]", false],
])("whether the last load of `%s` is to the address before it: %s", (code, same) => {
  const shim = handMade({ ld: "ld", "ld.same": "same ld" });
  expect(emitted(aarch64(code), shim).at(-2) === "same").toBe(same);
});

test.each([
  [
    "aarch64",
    "AArch64",
    "DMB SY;DMB LD;DMB OSHST;DSB ISH;DSB LD;DSB ST;DMB NSH",
    "dmb.ish dmb.ishld dmb.ishst dmb.ish dmb.ishld dsb.ishst",
  ],
  ["armv7", "ARM", "DMB ISH;DMB ISHST;DSB ST;DSB", "dmb dmb.st dmb.st dsb"],
  [
    "riscv",
    "RISCV",
    "fence iorw,iorw;fence.i;lw.aq x5,0(x8);sw.rl x5,0(x8);lr.w.aq x5,0(x8)",
    "fence.rw.rw ld.acq st.rel ld.excl.acq",
  ],
  ["sc", "AArch64", "DMB SY;LDAR W0,[X8];STXR W0,W1,[X8]", "ld st"],
  ["tso", "AArch64", "DMB ST;STLR W0,[X8];LDAR W0,[X8]", "st mfence ld"],
  ["alpha", "PPC", "eieio", "wmb"],
])("%s takes the %s instructions `%s` as %s", (upstream, dialect, code, inputs) => {
  const shim = shimFor(upstream, "x86");
  const on = Object.fromEntries(shim.inputs.map(({ name }) => [name, { emit: [name], next: 0 }]));
  expect(emitted(litmus(dialect, "", [code]), { ...shim, states: [{ on }] }).join(" ")).toBe(inputs);
});
