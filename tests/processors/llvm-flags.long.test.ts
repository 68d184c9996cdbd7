// LLVM's may-load and may-store flags are those that llvm-mca prints. They are read here from its library, because
// llvm-mca refuses whatever has no scheduling model, and that is all of LoongArch.
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, expect, test } from "vitest";
import { oneOf, spell } from "../../src/isa/spelling.ts";
import { NO_ACCESS } from "../../src/isa/table.ts";
import { PROCESSORS } from "../../src/processors/index.ts";
import { mustRun, needTools } from "../support/run.ts";

const X86_STARTS = ["", "48", "66", "f2", "f3", "f0"]
  .flatMap((prefix) => ["", "0f", "0f38", "0f3a"].map((escapes) => prefix + escapes))
  .concat("c5", "c4e1", "c4e2", "c4e3", "62f1", "62f2", "62f3", "62f17c", "62f17d", "62f27d", "62f2fd", "62f37d");

/**
 * Where LLVM's flags say more or less than the manuals. It flags `notData` only to keep them in place, or for state that
 * is not the program's memory. It flags `oneWay` as both load and store. It leaves an access of `unflagged` out.
 */
const TARGETS = {
  "x86-64": {
    llvm: ["x86_64", "", "", "3000000", ...X86_STARTS],
    notData: `prefetch\\w* clflush(?:opt)? clwb cldemote f?emms xabort xend ud[012][wlq]? int3? pause serialize
      (?:rd|wr)[fg]sbase[lq] (?:inc|rd)ssp[dq]`,
    oneWay: "movdiri movntq v?p?maskmov\\w+ f?xrstors?(?:64)? fxsave(?:64)? v?ldmxcsr",
    unflagged: "callq vextract[if]32x8 andn[lq]",
  },
  AArch64: {
    llvm: ["aarch64", "", "+all", "3000000"],
    notData: "prf[bhwd] ldg st2?g mov luti[24]",
    oneWay: "st1[bhwdq]",
  },
  "RISC-V": {
    llvm: [
      "riscv64",
      "",
      "+m,+a,+f,+d,+c,+v,+zfh,+zfa,+zba,+zbb,+zbs,+zcb,+zicond,+zicboz,+experimental-zacas,+zabha,+zvbb,+experimental-zalasr",
      "3000000",
    ],
  },
  Power: {
    llvm: ["powerpc64", "pwr10", "", "3000000", "", "", "", "0400", "0600"],
    notData: "dcb(?:t|tst|f) icbt m[ft]spr mtmsr nop",
  },
  ARMv7: { llvm: ["armv8a", "", "", "1000000"] },
  LoongArch: { llvm: ["loongarch64", "", "+d,+lasx", "3000000"], notData: "preldx? asrt(?:le|gt)\\.d" },
};

let folder = "";
const samples = new Map();
afterAll(() => folder && rmSync(folder, { recursive: true }));

function samplesOf(context, name) {
  needTools(context, "llvm-config-19", "c++");
  if (!folder) {
    folder = mkdtempSync(join(tmpdir(), "armor-"));
    const flags = mustRun("llvm-config-19", ["--cxxflags", "--ldflags", "--libs"]).trim().split(/\s+/);
    mustRun("c++", [join(import.meta.dirname, "opcodes.cpp"), "-o", join(folder, "opcodes"), ...flags]);
  }
  if (!samples.has(name)) {
    const lines = mustRun(join(folder, "opcodes"), TARGETS[name].llvm).matchAll(/^([01])\t([01])\t([01])\t(.*)$/gm);
    const parsed = [...lines].map(([, load, store, other, text]) => ({
      loads: load === "1",
      stores: store === "1",
      hasSideEffects: other === "1",
      text: text.trim().replace(/\s+/g, " "),
    }));
    samples.set(name, parsed);
  }
  return samples.get(name);
}

/** An instruction that the table does not know is refused or fully fenced, so only the known ones can be wrong. */
function compared(context, processor, describe) {
  const { notData = "", oneWay = "", unflagged = "" } = TARGETS[processor.name];
  const [isNotData, isOneWay, isUnflagged] = [notData, oneWay, unflagged].map((list) => oneOf(list));
  const result = { missed: [], invented: [], unknown: [], agreed: 0 };
  for (const { loads, stores, hasSideEffects, text } of samplesOf(context, processor.name)) {
    const spelling = spell(text, processor);
    const effect = describe(spelling);
    if (!effect) {
      if (loads || stores) result.unknown.push(text);
      continue;
    }
    const reads = effect.accesses.some(({ operation }) => operation !== "st");
    const writes = effect.accesses.some(({ operation }) => operation !== "ld");
    const eitherWillDo = (reads || writes) && (effect.exclusive || isOneWay.test(spelling.mnemonic));
    const isMissed = !eitherWillDo && ((loads && !reads) || (stores && !writes));
    const isInvented = (reads && !loads) || (writes && !stores);
    if (isMissed && !effect.barrier && !isNotData.test(spelling.mnemonic)) result.missed.push(text);
    else if (isInvented && !hasSideEffects && !isUnflagged.test(spelling.mnemonic)) result.invented.push(text);
    else if (reads || writes) result.agreed++;
  }
  return result;
}

test.for(PROCESSORS)("the table of $name agrees with LLVM on what loads and stores", (processor, context) => {
  const { missed, invented, unknown, agreed } = compared(context, processor, (spelling) =>
    processor.table.describe(spelling),
  );
  expect({ missed, invented }).toEqual({ missed: [], invented: [] });
  expect(agreed).toBeGreaterThan(unknown.length);
});

test("a table that reads RISC-V's vector accesses as no access is caught", (context) => {
  const riscv = PROCESSORS.find(({ name }) => name === "RISC-V");
  const blind = (spelling) => (spelling.mnemonic.startsWith("v") ? NO_ACCESS : riscv.table.describe(spelling));
  const missed = compared(context, riscv, blind).missed.map((text) => text.split(" ")[0]);
  expect(missed).toEqual(expect.arrayContaining(["vle32.v", "vse8.v", "vluxei64.v", "vsseg2e16.v"]));
});
