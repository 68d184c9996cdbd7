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

export const table = new InstructionTable(() => [
  instructions("dmb dsb", dataBarrier),
  instructions("isb", barrier("isb")),

  instructions(`ldr(?:s?[bh])?t?${WIDTH}`, does("ld")),
  instructions(`str[bh]?t?${WIDTH}`, does("st")),
  instructions("ldrd vldr(?:\\.\\d+)? vld[1-4]\\.\\d+", does("ld", { plainOnly: true })),
  instructions("strd vstr(?:\\.\\d+)? vst[1-4]\\.\\d+", does("st", { plainOnly: true })),
  instructions(`v?ld${MULTIPLE}${WIDTH}`, does("ld", SEVERAL)),
  instructions(`v?st${MULTIPLE}${WIDTH}`, does("st", SEVERAL)),
  instructions("ldrex[bhd]?", does("ld.excl")),
  instructions("strex[bhd]?", does("st.excl")),
  // A retry loop may skip its store by a condition in place of a branch.
  instructions(`strex[bhd]?${CONDITION}`, does("st.excl", { optional: true })),

  instructions(`(?:cm[np]|teq|tst)${CONDITION}?${WIDTH}`, COMPARE),
  instructions(`b${CONDITION}?${WIDTH} cbn?z`, BRANCH),
  instructions(
    `(?:ad[cd]|s[bu][bc]|rsb|and|bic|or[nr]|eor|mov[tw]?|mvn|ls[lr]|asr|ror|mul|[su]xt[bh])s?${CONDITION}?${WIDTH}
     it[et]* nop yield clrex`,
    NO_ACCESS,
  ),
]);
