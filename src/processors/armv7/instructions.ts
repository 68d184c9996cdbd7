import type { Spelling } from "../../isa/spelling.ts";
import {
  BRANCH,
  barrier,
  COMPARE,
  does,
  InstructionTable,
  instructions,
  type MemoryEffect,
  NO_ACCESS,
  type TableRow,
} from "../../isa/table.ts";

const CONDITION = "(?:eq|ne|cs|hs|cc|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le)";
/** Thumb's choice of encoding. */
const WIDTH = "(?:\\.[nw])?";
const MULTIPLE = "m(?:[id][ab]|[fe][ad])?";
const SEVERAL = { plainOnly: true, repeated: true } as const;

/** Only a domain that takes in every core orders anything. */
function dataBarrier({ mnemonic, operands: [option = "sy"] }: Spelling): MemoryEffect | undefined {
  const [, domain, stores] = /^(?:sy|([ion]sh)?(st)?)$/.exec(option.toLowerCase()) ?? [];
  if (!domain && !stores && option.toLowerCase() !== "sy") return undefined;
  if (domain === "nsh") return barrier();
  return barrier(stores ? "dmb.st" : mnemonic);
}

/** Any access may have a condition, and then may not happen. */
function access(stem: string, name: string, traits: Omit<MemoryEffect, "accesses"> = {}): TableRow[] {
  const end = `${WIDTH}(?:\\.\\d+)?`;
  return [
    instructions(`(?:${stem})${end}`, does(name, traits)),
    instructions(`(?:${stem})${CONDITION}${end}`, does(name, { ...traits, optional: true })),
  ];
}

export const table = new InstructionTable(() => [
  instructions("dmb dsb", dataBarrier),
  instructions("isb", barrier("isb")),

  ...access("ldr(?:s?[bh])?t?", "ld"),
  ...access("str[bh]?t?", "st"),
  ...access("ldrd|vldr|vld[1-4]", "ld", { plainOnly: true }),
  ...access("strd|vstr|vst[1-4]", "st", { plainOnly: true }),
  ...access(`v?ld${MULTIPLE}`, "ld", SEVERAL),
  ...access(`v?st${MULTIPLE}`, "st", SEVERAL),
  ...access("ldrex[bhd]?", "ld.excl"),
  ...access("strex[bhd]?", "st.excl"),
  // Armv8 adds these to the 32-bit instructions. The model of ARMv7 does not have them.
  ...access("lda[bh]?", "ld.acq"),
  ...access("stl[bh]?", "st.rel"),
  ...access("ldaex[bhd]?", "ld.excl.acq"),
  ...access("stlex[bhd]?", "st.excl.rel"),

  instructions(`(?:cm[np]|teq|tst)${CONDITION}?${WIDTH}`, COMPARE),
  instructions(`b${CONDITION}?${WIDTH} cbn?z`, BRANCH),
  instructions(
    `(?:ad[cd]|s[bu][bc]|rsb|and|bic|or[nr]|eor|mov[tw]?|mvn|ls[lr]|asr|ror|mul|[su]xt[bh])s?${CONDITION}?${WIDTH}
     it[et]* nop yield clrex`,
    NO_ACCESS,
  ),
]);
