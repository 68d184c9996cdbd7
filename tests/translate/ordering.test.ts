/** Translated tests under the axiomatic models: nothing that the source forbids comes about. */
import { describe, expect, test } from "vitest";
import { deriveModel } from "../../src/check/models/derived.ts";
import { isReachable } from "../../src/check/outcomes.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { translateLitmus, translateTest } from "../../src/translate/translate.ts";
import { codeOf, expectFaithful, litmus, shimFor, statesOf, TARGETS, translated } from "./compare.ts";

const POINTERS = {
  AArch64: "0:X8=x; 0:X9=y; 1:X8=x; 1:X9=y;",
  RISCV: "0:x8=x; 0:x9=y; 1:x8=x; 1:x9=y;",
  PPC: "0:r8=x; 0:r9=y; 1:r8=x; 1:r9=y;",
  ARM: "0:R8=x; 0:R9=y; 1:R8=x; 1:R9=y;",
};
const WRITER = "MOV W0,#1;STR W0,[X8];STLR W0,[X9]";
const LOAD_THEN_STORE = "LDAR W0,[X8];MOV W1,#1;STR W1,[X9]";
const RISCV_WRITER = "li x5,1;sw x5,0(x8);fence w,w;sw x5,0(x9)";

// The source forbids each outcome.
const FORBIDDEN = {
  "xchg as a fence": [
    "X86_64",
    "movq $1,%rax;xchgq %rax,(x);movq (y),%rbx",
    "movq $1,(y);mfence;movq (x),%rbx",
    "0:rbx=0 /\\ 1:rbx=0",
  ],
  "a failed cmpxchg as a fence": [
    "X86_64",
    "movq $1,(x);movq $9,%rax;lock cmpxchgq %rcx,(z);movq (y),%rbx",
    "movq $1,(y);mfence;movq (x),%rbx",
    "0:rbx=0 /\\ 1:rbx=0",
  ],
  "lost updates": ["X86", "LOCK INC [x]", "LOCK ADD [x],$2", "not x=3"],
  "a release before an acquire": [
    "AArch64",
    "MOV W0,#1;STLR W0,[X8];LDAR W1,[X9]",
    "MOV W0,#1;STLR W0,[X9];LDAR W1,[X8]",
    "0:X1=0 /\\ 1:X1=0",
  ],
  "dsb st before a load": [
    "AArch64",
    "MOV W0,#1;STR W0,[X8];DSB ST;LDR W1,[X9]",
    "MOV W0,#1;STR W0,[X9];DSB SY;LDR W1,[X8]",
    "0:X1=0 /\\ 1:X1=0",
  ],
  "an address dependency": ["AArch64", WRITER, "LDR W0,[X9];EOR W2,W0,W0;LDR W1,[X8,W2,SXTW]", "1:X0=1 /\\ 1:X1=0"],
  "a branch and isb": ["AArch64", WRITER, "LDR W0,[X9];CBNZ W0,L;L:;ISB;LDR W1,[X8]", "1:X0=1 /\\ 1:X1=0"],
  "a dependency through a select": [
    "AArch64",
    LOAD_THEN_STORE,
    "LDR W0,[X9];MOV W2,#1;CMP W0,#1;CSEL W1,W2,W2,EQ;STR W1,[X8]",
    "0:X0=1 /\\ 1:X0=1",
  ],
  "a dependency on the result of cas": [
    "AArch64",
    LOAD_THEN_STORE,
    "MOV W0,#1;CAS W0,W5,[X9];EOR W1,W0,W0;ADD W1,W1,#1;STR W1,[X8]",
    "0:X0=1 /\\ 1:X0=1",
  ],
  "a fence on one way to a label": [
    "AArch64",
    WRITER,
    "LDR W0,[X9];CBZ W0,L;DMB LD;L:;LDR W1,[X8]",
    "1:X0=1 /\\ 1:X1=0",
  ],
  "a debt from the last round of a loop": [
    "AArch64",
    WRITER,
    "L:;LDR W1,[X8];CBNZ W0,E;LDAPR W0,[X9];B L;E:",
    "1:X0=1 /\\ 1:X1=0",
  ],
  "an exclusive pair": ["AArch64", "LDXR W0,[X8];MOV W1,#1;STXR W2,W1,[X8]", "MOV W0,#2;STR W0,[X8]", "0:X0=0 /\\ x=1"],
  "a dependency through slt": [
    "RISCV",
    RISCV_WRITER,
    "lw x5,0(x9);slt x6,x5,x0;add x7,x8,x6;lw x6,0(x7)",
    "1:x5=1 /\\ 1:x6=0",
  ],
  "an amo whose operand depends on a load": [
    "RISCV",
    "lw.aq x5,0(x8);li x6,1;sw x6,0(x9)",
    "lw x5,0(x9);amoadd.w x0,x5,0(x10);li x6,1;sw x6,0(x8)",
    "0:x5=1 /\\ 1:x5=1",
  ],
  "a load that releases and acquires": [
    "RISCV",
    "li x5,1;sw x5,0(x8);lw.aq.rl x6,0(x9)",
    "li x5,1;sw.aq.rl x5,0(x9);lw x6,0(x8)",
    "0:x6=0 /\\ 1:x6=0",
  ],
  "the status of sc": [
    "RISCV",
    "li x5,1;lr.w x6,0(x8);sc.w x7,x5,0(x8);add x6,x7,x5;sw x6,0(x9)",
    "lw.aq x5,0(x9);lw x6,0(x8)",
    "1:x5=1 /\\ 1:x6=0",
  ],
  "the flags of stwcx. after a dependency": [
    "PPC",
    "lwz r1,0(r8);sync;li r2,1;stw r2,0(r9)",
    "lwz r1,0(r9);stwcx. r1,0,r10;beq L;L:;li r2,1;stw r2,0(r8)",
    "0:r1=1 /\\ 1:r1=1",
  ],
  "dmb st and dsb": [
    "ARM",
    "MOV R0,#1;STR R0,[R8];DSB ST;STR R0,[R9]",
    "LDR R0,[R9];DMB ISH;LDR R1,[R8]",
    "1:R0=1 /\\ 1:R1=0",
  ],
};

function forbidden(name) {
  const [dialect, first, second, outcome] = FORBIDDEN[name];
  const third = { RISCV: "1:x10=z;", PPC: "1:r10=z;" }[dialect] ?? "";
  return litmus(dialect, (POINTERS[dialect] ?? "") + third, [first, second], `exists (${outcome})`);
}

test.each(Object.keys(FORBIDDEN))("every target keeps %s", (name) => {
  expect(isReachable(forbidden(name))).toBe(false);
  // These shims take long to make, and other sources cover their lowering.
  const slow = { RISCV: ["riscv", "aarch64 armv8.0"], AArch64: ["aarch64 armv8.0"] }[FORBIDDEN[name][0]] ?? [];
  expectFaithful(
    forbidden(name),
    TARGETS.filter((target) => !slow.includes(target)),
  );
});

test("a translation that needs no fence still allows what the source does", () => {
  const sb = litmus(
    "X86_64",
    "",
    ["movq $1,(x);movq (y),%rax", "movq $1,(y);movq (x),%rax"],
    "exists (0:rax=0 /\\ 1:rax=0)",
  );
  for (const target of TARGETS) {
    expect(isReachable(translated(sb, target))).toBe(true);
    expect(isReachable(translateTest(sb, shimFor("sc", target)))).toBe(false);
  }
});

test("the closing clauses stay term for term, on the target's registers", () => {
  const code = "X86_64 SB\n{}\nP0|P1;\nmovq $1,(x)|movq $1,(y);\nmovq (y),%rax|movq (x),%rax;\n";
  const closing = "locations [1:rbx; y;]\nfilter (x=1 \\/ 1:rax=0)\n~exists (1:rax=0 /\\ not 0:rax=0)";
  expect(
    translateLitmus(code + closing, shimFor("x86", "power"))
      .split("\n")
      .slice(-4, -1),
  ).toEqual(["locations [1:r3; y;]", "filter ([x]=1 \\/ 1:r5=0)", "~exists (1:r5=0 /\\ not (0:r4=0))"]);
});

test("pointers in memory are whole words on every target", () => {
  const initial = `x=z; 0:R7=z; ${POINTERS.ARM}`;
  const threads = ["MOV R0,#1;STR R0,[R9];DMB;STR R9,[R8]", "LDR R0,[R8];LDR R1,[R0]"];
  const pointers = litmus("ARM", initial, threads, "exists (1:R0=y /\\ 1:R1=0)");
  expectFaithful(pointers);
  expect(codeOf(translated(pointers, "aarch64"), 1)).toBe("LDR X1,[X0]; LDR X2,[X1]");
});

describe("read-modify-writes", () => {
  const swap = litmus("X86_64", "", ["xchgl %eax,(x)"]);

  test("follow the feature level, and never read into the zero register", () => {
    const add = litmus("X86_64", "", ["lock incl (x)"]);
    expect(codeOf(translated(add, "aarch64 lse"))).toMatch(/LDADDAL W\d,W\d,\[X\d\]$/);
    expect(codeOf(translated(swap, "aarch64 armv8.0"))).toMatch(/^LC00:; LDA?XR .*; STL?XR (W\d),.*; CBNZ \1,LC00/);
  });

  test("lose no outcome however few rounds of a loop are followed", () => {
    for (const target of TARGETS)
      expect(statesOf(translated(forbidden("lost updates"), target), { unroll: 0 })).toEqual(["3"]);
  });

  test("make one attempt each where there are too many loops to unroll, with the same final states", () => {
    const swaps = litmus(
      "X86_64",
      "0:rax=1; 0:rbx=2; 1:rax=3;",
      ["xchgl %eax,(x);xchgl %ebx,(y)", "xchgl %eax,(x)"],
      "locations [0:rax; 1:rax; x]",
    );
    const looping = translateTest(swaps, shimFor("x86", "power"), { retryLoops: true });
    expect(codeOf(looping, 1)).toMatch(/^(LC\d+):; lwarx .*; bne \1;/);
    expect(codeOf(translated(swaps, "power"), 1)).toMatch(/; beq (LC\d+); (LC\d+):; b \2; \1:/);
    expect(statesOf(translated(swaps, "power"))).toEqual(statesOf(looping));
    expectFaithful(swaps);
  });

  test("an exclusive pair can still fail on x86, and a loop around it still ends", () => {
    const counting = litmus("AArch64", "0:X8=x;", ["L:;ADD W3,W3,#1;LDXR W0,[X8];STXR W1,W3,[X8];CBNZ W1,L"]);
    expect(statesOf(translated(counting, "x86"))).toEqual(["1", "2"]);
  });

  test("on x86 start from a plain load where another thread writes, and a loop that only retries adds no thread", () => {
    const beside = (code) =>
      litmus("AArch64", POINTERS.AArch64, [`MOV W1,#2;${code}`, "MOV W0,#1;STR W0,[X8]"], "locations [0:X0; x]");
    expect(codeOf(translated(beside("SWP W1,W0,[X9]"), "x86"))).toMatch(/; xchgl /);
    for (const code of [
      "SWP W1,W0,[X8]",
      "STADD W1,[X8]",
      "CAS W0,W1,[X8]",
      "L:;LDXR W0,[X8];STXR W2,W1,[X8];CBNZ W2,L",
    ]) {
      const made = translated(beside(code), "x86");
      expect([codeOf(made), made.threads.length]).toEqual([expect.stringMatching(/movl \(x\),.*lock cmpxchgl/), 2]);
      expectFaithful(beside(code), ["x86"]);
    }
  });

  test("an exclusive pair on a loaded pointer is one pair on x86", () => {
    expectFaithful(litmus("RISCV", "p=x; 0:x8=p;", ["ld x5,0(x8);lr.d x6,0(x5);li x6,1;sc.d x7,x6,0(x5)"]), ["x86"]);
  });
});

describe("registers", () => {
  const chain = (count) => Array.from({ length: count }, (_, index) => `addi x${index + 2},x${index + 1},1`);

  test("are shared once they run out, also across a loop", () => {
    const code = ["li x1,1", "li x29,2", "L:", ...chain(24), "add x28,x28,x25", "addi x29,x29,-1", "bne x29,x0,L"];
    expectFaithful(litmus("RISCV", "0:x28=7;", [code.join(";")], "exists (0:x28=57)"), ["x86", "power"]);
  });

  test("are refused where too many matter at once", () => {
    const shown = `locations [${chain(20)
      .map((_, index) => `0:x${index + 2};`)
      .join("")}]`;
    expect(() => translated(litmus("RISCV", "", [chain(20).join(";")], shown), "armv7")).toThrow(
      /^t.litmus:\d+: .*13 registers/,
    );
  });
});

test.each(["pso", "rmo", "alpha"])("%s has no dialect, and gets AArch64's barriers for its fences", (name) => {
  const mp = litmus(
    "X86_64",
    "",
    ["movl $1,(x);movl $1,(y)", "movl (y),%eax;movl (x),%ebx"],
    "exists (1:rax=1 /\\ 1:rbx=0)",
  );
  const model = deriveModel(getModel(name));
  const made = translated(mp, name);
  expect([made.dialect, isReachable(mp, { model }), isReachable(made, { model })]).toEqual(["AArch64", true, false]);
});

test.each([
  ["RISCV", "lr.w x5,0(x8);lw x6,0(x9);sc.w x7,x6,0(x8)", "x86", 6, "another access inside it"],
  ["RISCV", "lr.w x5,0(x8);sw x5,0(x8);sc.w x7,x6,0(x8)", "aarch64", 6, "around a store to its variable"],
  ["AArch64", "LDR W0,[X8];CMP W0,#1;B.VS L;L:", "power", 6, "a test for overflow"],
  ["AArch64", "LDR W0,[X8];LSR W0,W0,#1", "x86", 5, "the operation shr"],
  ["AArch64", "LDR X0,[X8];SUB X0,X0,#1;STR X0,[X9]", "armv7", 4, "more than 32 bits"],
  ["AArch64", "LDR X0,[X8];STR W0,[X8]", "riscv", 5, "mixed sizes"],
  ["AArch64", "LDR W0,[X8,#4]", "riscv", 4, "arrays"],
])("%s `%s` is refused on %s", (dialect, code, target, line, reason) => {
  expect(() => translated(litmus(dialect, POINTERS[dialect], [code, ""]), target)).toThrow(
    new RegExp(`^t.litmus:${line}: .*${reason}`),
  );
});

test.each([
  ["the store-exclusive before it", "ADD R1,R0,#1; STREX R2,R1,[R10]; STREX R3,R5,[R10]"],
  ["the address of its load", "EOR R1,R0,R0; ADD R1,R10,R1; LDREX R2,[R1]; STREX R3,R5,[R10]"],
])("the status of a store-exclusive keeps the dependencies of %s", (_, middle) => {
  const source = litmus(
    "ARM",
    "0:R8=x; 0:R9=y; 0:R10=z; 1:R8=x; 1:R9=y;",
    [`LDR R0,[R8]; ${middle}; EOR R3,R3,R3; LDR R4,[R9,R3]`, "MOV R0,#1; STR R0,[R9]; DMB; STR R0,[R8]"],
    "exists (0:R0=1 /\\ 0:R4=0)",
  );
  expect(statesOf(source)).not.toContain("1,0");
  expectFaithful(source);
});
