import { readFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { getModel, listModels } from "../../src/model/catalogue.ts";
import { readModel } from "../../src/model/read.ts";
import { modelsKnowing, resolveOperation, resolveSequence } from "../../src/processors/resolve.ts";
import { ROOT } from "../support/run.ts";

const namesOf = (model, text, standsFor) =>
  resolveSequence(getModel(model), text, { standsFor })
    .map(({ name }) => name)
    .join("; ");

describe("spellings", () => {
  test.each([
    ["aarch64", "DMB  SY", "dmb.ish"],
    ["aarch64", "dmb oshld; dmb st; dmb #11", "dmb.ishld; dmb.ishst; dmb.ish"],
    ["aarch64", "dsb sy; dsb ishst", "dmb.ish; dsb.ishst"],
    ["aarch64", "dmb nsh", ""],
    ["aarch64", "dmb ish; str", "dmb.ish; st"],
    ["aarch64", "ldapur; LDAPURSW x0, [x1, #8]; stlurb", "ld.acqpc; ld.acqpc; st.rel"],
    ["aarch64", "add x1, x1, #8\nldarh w0, [x1]", "ld.acq"],
    ["aarch64", "caspal; casab; ldsetlh; swpal", "cas.acqrel; cas.acq; rmw.rel; rmw.acqrel"],
    ["aarch64", "ldaxr; add; stlxr", "rmw.llsc.acqrel"],
    [
      "aarch64",
      "1: ldxr w0, [x1]; cmp w0, w2; b.ne 2f; stlxr w3, w4, [x1]; cbnz w3, 1b; 2: dmb ish",
      "cas.llsc.rel; dmb.ish",
    ],
    ["aarch64", "ldaxr", "ld.excl.acq"],
    ["aarch64", "again: ldxr; add; stlxr; cbnz w3, again; dmb ish", "rmw.llsc.rel; dmb.ish"],
    ["riscv", "lr.w; add; sc.w; bnez a2; fence", "rmw.ld.excl+st.excl; fence.rw.rw"],
    ["aarch64", "ldr x0, [x1] // was: ldr; dmb ishld\n/* dmb; */ add x0, x0, #1", "ld"],
    ["riscv", "lw a0, (a1) # then; fence", "ld"],
    ["x86", "cpuid; serialize", "mfence; mfence"],
    ["power", "hwsync; LWZ; sync 1; stw 3, 0(4)", "sync; ld; lwsync; st"],
    ["power", "lwarx; cmpw; bne-; stwcx.; bne-; isync", "cas; isync"],
    ["armv7", "dmb sy; ldrb; dmb ishst; ldrex; strex", "dmb; ld; dmb.st; rmw"],
    ["riscv", "LW; fence r, rw; fence; fence iorw,ow; c.sw", "ld; fence.r.rw; fence.rw.rw; fence.rw.w; st"],
    ["riscv", "amoswap.d.aqrl; amoor.w.aq a0, a1, (a2)", "rmw.acqrel; rmw.acq"],
    ["riscv", "lw.aq; sb.rl", "ld.acq; st.rel"],
    ["riscv", "lr.w.aqrl; bne; sc.w.aqrl; bnez", "cas.acqrel"],
    ["riscv", "lr.w.aq; bne; sc.w.rl; bnez", "cas.ld.excl.acq+st.excl.rel"],
    ["x86", "lock xadd; LOCK; CMPXCHG16B; xchg", "rmw; cas; rmw"],
    ["x86", "movl (%rax), %ebx; mov dword ptr [rax], 1; mov eax, [x]", "ld; st; ld"],
    ["x86", "incl (%rax)", "ld; st"],
    ["rmo", "MEMBAR #StoreLoad", "membar.sl"],
    ["itanium", "ld8.acq r1 = [r2]", "ld.acq"],
  ])("%s: %s", (model, text, names) => expect(namesOf(model, text)).toBe(names));

  test.each([
    ["x86", "mov", "ld", "ld"],
    ["x86", "movq; mfence", "st", "st; mfence"],
    ["x86", "xchg", "st", "st; mfence"],
    ["x86", "mov; lock addl $0, (%rsp)", "st", "st; mfence"],
    ["x86", "lock orq $0, (%rsp)", "fence", "mfence"],
    ["x86", "lock cmpxchg", "cas", "cas"],
    ["aarch64", "ldxr; stxr", "cas", "cas.llsc"],
  ])("%s: %s for a guest's %s", (model, text, standsFor, names) => expect(namesOf(model, text, standsFor)).toBe(names));

  test.each([
    [
      "aarch64",
      "swp; ldOP; ldOPal; ldxr; OP; stlxr; ldaxr; compare; stxr",
      "rmw; rmw; rmw.acqrel; rmw.llsc.rel; cas.llsc.acq",
    ],
    ["riscv", "amoOP; amoOP.aqrl; lr.aq; compare; sc", "rmw; rmw.acqrel; cas.acq"],
    ["x86", "lock OP", "rmw"],
  ])("%s takes the placeholders of the first release", (model, text, names) =>
    expect(namesOf(model, text)).toBe(names),
  );

  test("each operation's own asm names it", () => {
    for (const model of listModels()) {
      for (const { name, asm, operation } of [...model.accesses, ...model.fences].filter(({ asm }) => asm)) {
        expect(resolveOperation(model, asm, { standsFor: operation }).name, `${model.name} ${asm}`).toBe(name);
      }
    }
  });

  test("a user's model is spelt by its asm keys", () => {
    const text = readFileSync(join(ROOT, "most/alpha.yaml"), "utf8").replace("asm: mb", "asm: drain; wait or Barrier");
    expect(namesOf(readModel(text), "DRAIN ; wait; ld; barrier; rmw")).toBe("mb; ld; mb; rmw");
  });

  test("a spelling carries its feature level", () => {
    const levels = resolveSequence(getModel("aarch64"), "stlr; stlur; casal").map(({ level }) => level);
    expect(levels).toEqual([undefined, "rcpc", "lse"]);
  });

  test.each([
    ["x86", "mov", /may be ld or st/],
    ["x86", "movnti", /more weakly/],
    ["aarch64", "ldaddal x0, xzr, [x1]", /more weakly/],
    ["aarch64", "ldxr; dmb ish; stxr", /inside an exclusive pair/],
    [
      "aarch64",
      "1: ldxr x0,[x1]; cmp x0,x2; b.ne 2f; stxr w3,x4,[x1]; cbnz w3,1b; dmb ish; 2:",
      /"b.ne 2f" jumps over "dmb ish"/,
    ],
    ["aarch64", "ldxr; cmp; b.ne Fail; stxr; cbnz w3, again; dmb ish", /"b.ne Fail" jumps over/],
    ["aarch64", "cas; cmp; b.ne done; dmb ish; done:", /jumps over "dmb ish"/],
    ["power", "sync; 1: lwarx; cmpw; bne- 2f; stwcx.; bne- 1b; sync; 2:", /jumps over "sync"/],
    ["riscv", "lr.w; bne a0, a1, .+16; sc.w; bnez a2, .-12; fence", /jumps over "fence"/],
    ["armv7", "ldr + dmb ish", /has dmb among its operands/],
    ["aarch64", "ldr x0, [x1], dmb ishld", /has dmb among its operands/],
    ["power", "lwz; cmpw; bne; isync", /branch outside a retry loop/],
    ["aarch64", "ldr;".repeat(65), /limit of 64/],
  ])("%s refuses %s", (model, text, reason) => expect(() => namesOf(model, text)).toThrow(reason));
});

describe("suggestions", () => {
  test.each([
    ["x86", "mfnce", "mfence"],
    ["power", "eieoi", "eieio"],
    ["riscv", "fence_r_rw", "fence.r.rw"],
    ["aarch64", "dmbish", "dmb.ish"],
  ])("%s: %s", (model, text, meant) => expect(() => namesOf(model, text)).toThrow(`did you mean "${meant}"?`));

  test.each([
    ["power", "wsync"],
    ["power", "stlr"],
    ["riscv", "ldar"],
    ["aarch64", "dmb ishl"],
    ["aarch64", "ldarr"],
    ["isca15-power", "hwsync"],
  ])("%s suggests nothing for %s", (model, text) => {
    expect(() => namesOf(model, text)).toThrow(/^unknown operation(?!.*did you mean)/);
  });
});

test.each([
  ["lwsync", "power"],
  ["dmb ish", "aarch64 armv7"],
  ["dmb ishld", "aarch64"],
  ["stlr", "aarch64"],
  ["fence.tso", "riscv"],
  ["mfence", "x86"],
  ["wmb", "alpha"],
  ["nonsense", ""],
])("the models that know %s", (text, names) => {
  expect(
    modelsKnowing(text)
      .map(({ name }) => name)
      .join(" "),
  ).toBe(names);
});
