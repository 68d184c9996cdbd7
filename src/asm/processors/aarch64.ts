import {
  type Access,
  type Base,
  type Effect,
  oneOf,
  PLAIN,
  type Processor,
  type Spelling,
  through,
} from "../processor.ts";

const KIBIBYTE = 2 ** 10;
const MEBIBYTE = 2 ** 20;
const CONDITION =
  "(?:eq|ne|cs|hs|cc|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le|al|nv|none|any|n?first|n?last|[pt]more|tcont|tstop)";
const ARITHMETIC = "(?:add|clr|eor|set|[su]max|[su]min)";

const REGISTER = /^(?:[xwbhsdqvzp]\d+\b|[xw]zr$|w?sp$|fp$|lr$|\{)/i;
const VECTOR_REGISTER = /^(?:[bhsdqvzp]\d+\b|\{)/i;
const ZERO_REGISTER = /^[xw]zr$/i;
const FRAME_REGISTER = /^(?:[xw]29|fp)$/i;

const SCALAR = oneOf(`
  ad[cd]s? s[bu][bc]s? ne?gc?s? cm[np] ccm[np] tst mov[knz]? mvn ands? bics? or[nr] eo[nr] asrv? ls[lr]v? rorv? adrp
  [su]?bf(?:m|iz?|x|xil|c) extr [su]xt[bhw] cl[sz] rbit rev(?:16|32|64)? [su]?m(?:add|sub|neg|ul)[lh]? [su]div
  cs(?:el|inc|inv|neg|etm?) c(?:inc|inv|neg) crc32c?[bhwx] mrs [su]mov fmov fj?cvt\\w+ (?:pac|aut|xpac)\\w+ abs ctz
  irg gmi addg subg subps? rmif setf(?:8|16)  [su]m(?:ax|in) (?:[su]q)?(?:cnt|inc|dec)[bhwdp]? (?:add|rd)[vp]l c?last[ab]`);
const BARE = oneOf(`
  nop hint yield wf[ei] sevl? bti csdb sb clrex msr prfu?m prf[bhwd] (?:pac|aut)i[ab](?:sp|z|1716) xpaclri setffr
  cfinv (?:ax|xa)flag`);
const LOAD = oneOf("ld[ut]?rs?[bhw]? ldn?p ldpsw ldra[ab] ld(?:[fn]f|nt)?[1-4]\\w*");
const STORE = oneOf("st[ut]?r[bh]? stn?p st(?:nt)?[1-4][bhwdq]?");
const ACQUIRE = oneOf("ldl?ar[bh]? ldapu?rs?[bhw]?");
const RELEASE = oneOf("stl[lu]?r[bh]?");
const ATOMIC = oneOf(`(?:swp|ld${ARITHMETIC})a?l?[bh]?`);
const ATOMIC_STORE = oneOf(`st${ARITHMETIC}l?[bh]?`);
const BRANCH = oneOf(`b(?:c?\\.)?${CONDITION} cbn?z`);

/** The domain must take in every core. */
const BARRIERS: Readonly<Record<string, string>> = Object.fromEntries(
  ["", "ld", "st"].flatMap((type) =>
    [type || "sy", `ish${type}`, `osh${type}`].map((option) => [option, `dmb.ish${type}`]),
  ),
);

function baseOf(operands: readonly string[]): Base {
  const register = operands.find((operand) => operand[0] === "[")?.match(/\w+/)?.[0] ?? "";
  if (register.toLowerCase() === "sp") return "stack";
  return FRAME_REGISTER.test(register) ? "frame" : "other";
}

function memoryEffect({ mnemonic, operands }: Spelling): Effect | undefined {
  const base = baseOf(operands);
  const atomic = (operation: Access["operation"]): Effect => ({ accesses: [{ operation, base, synchronises: true }] });
  // An atomic that reads into the zero register does not count as a load for `dmb ishld`.
  const unlessZero = (result: string): Effect["weak"] => (ZERO_REGISTER.test(result) ? "after" : undefined);
  if (LOAD.test(mnemonic)) {
    const isLiteral = operands.length === 2 && !/^[[=]/.test(operands[1]);
    return { accesses: [{ operation: "ld", base }], ...(isLiteral && { target: operands[1], range: MEBIBYTE }) };
  }
  if (STORE.test(mnemonic)) return { accesses: [{ operation: "st", base }] };
  if (ACQUIRE.test(mnemonic)) return atomic("ld");
  if (RELEASE.test(mnemonic)) return atomic("st");
  if (/^lda?x(?:r[bh]?|p)$/.test(mnemonic)) return { ...atomic("cas"), exclusive: "load" };
  if (/^stl?x(?:r[bh]?|p)$/.test(mnemonic)) return { exclusive: "store" };
  if (/^casp?a?l?[bh]?$/.test(mnemonic)) return { ...atomic("cas"), weak: unlessZero(operands[0]) };
  if (ATOMIC.test(mnemonic)) return { ...atomic("rmw"), weak: unlessZero(operands[1] ?? "") };
  return ATOMIC_STORE.test(mnemonic) ? { ...atomic("rmw"), weak: "after" } : undefined;
}

function controlEffect({ mnemonic, operands }: Spelling): Effect | undefined {
  const target = operands.at(-1);
  if (/^ret(?:a[ab])?$/.test(mnemonic)) return { control: "return" };
  if (target === undefined) return undefined;
  if (mnemonic === "b") return { control: "jump", target };
  if (mnemonic === "bl") return { control: "call", target };
  if (mnemonic === "svc") return { control: "trap" };
  if (/^(?:brk|udf|hlt)$/.test(mnemonic)) return { control: "stop" };
  if (BRANCH.test(mnemonic) && (mnemonic[0] === "c" || operands.length === 1)) {
    return { control: "jump", conditional: true, target, range: MEBIBYTE };
  }
  if (/^tbn?z$/.test(mnemonic)) return { control: "jump", conditional: true, target, range: 32 * KIBIBYTE };
  if (/^br(?:a[ab]z?)?$/.test(mnemonic)) return { control: "indirect" };
  return /^blr(?:a[ab]z?)?$/.test(mnemonic) ? { control: "call" } : undefined;
}

function effectOf(spelling: Spelling): Effect | undefined {
  const { mnemonic, operands } = spelling;
  if (BARE.test(mnemonic)) return PLAIN;
  if (/^(?:dmb|dsb|isb)$/.test(mnemonic)) {
    const option = operands[0]?.toLowerCase() ?? "";
    return mnemonic !== "isb" && Object.hasOwn(BARRIERS, option) ? { fence: BARRIERS[option] } : PLAIN;
  }
  if (mnemonic === "dc" && operands[0]?.toLowerCase() === "zva")
    return { accesses: [{ operation: "st", base: "other" }] };
  const control = controlEffect(spelling);
  if (control || !REGISTER.test(operands[0] ?? "")) return control;
  if (mnemonic === "adr" && !VECTOR_REGISTER.test(operands[0])) return { target: operands[1], range: MEBIBYTE };
  const memory = memoryEffect(spelling);
  if (memory || operands.some((operand) => operand[0] === "[")) return memory;
  // Every other access has its address in brackets, so vector arithmetic needs no list.
  return SCALAR.test(mnemonic) || VECTOR_REGISTER.test(operands[0]) ? PLAIN : undefined;
}

function frameAfter({ mnemonic, operands }: Spelling): Effect["frame"] {
  if (STORE.test(mnemonic)) return undefined;
  const results = operands.slice(0, /^(?:ld|swp|cas)/.test(mnemonic) ? 2 : 1);
  if (!results.some((operand) => FRAME_REGISTER.test(operand))) return undefined;
  return /^(?:mov|add)$/.test(mnemonic) && operands[1]?.toLowerCase() === "sp" ? "sets" : "clobbers";
}

export const aarch64: Processor = {
  name: "AArch64",
  models: ["aarch64"],
  comment: "//",
  width: 4,
  word: 4,
  fullFence: "dmb.ish",
  anchor: oneOf("bti hint paci[ab]sp"),
  decode(spelling) {
    const effect = effectOf(spelling);
    return effect && { ...effect, frame: frameAfter(spelling) };
  },
  size: () => [4, 4],
  sequence(code, index) {
    const isThreadLocal = ({ operands }: Spelling): boolean => /:tls(?:desc|gd|ldm)/i.test(operands.join());
    const isCall = ({ mnemonic }: Spelling): boolean => mnemonic === "bl" || mnemonic === "blr";
    if (!isThreadLocal(code[index])) return 1;
    const length = through(code, index, (spelling) => !isThreadLocal(spelling));
    return isCall(code[index + length - 1]) ? length : 1;
  },
};
