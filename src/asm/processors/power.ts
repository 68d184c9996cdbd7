import { type Access, type Base, type Effect, oneOf, PLAIN, type Processor, type Spelling } from "../processor.ts";

const BRANCH_RANGE = 2 ** 15;
const REGISTER = /^%?(?:[rfv]|vs|cr)?\d+$|^(?:sp|r?toc)$|^4\s*\*\s*cr|^(?:[lg]t|eq|so|un)$/i;

const ARITHMETIC = oneOf(
  `p?(?:add|sub|li|la)(?:i|is|ic|c|e|me|ze|f|fc|fe|fic|fme|fze|pcis|ex|g6s|s)?o? lnia neg mul(?:l[diw]|h[dw]u?)o?
   madd[hl]du? div[dw]e?u?o? mod[su][dw] (?:and|x?or)(?:c|i|is)? n(?:and|or|ot) eqv mr exts[bhw] extswsli
   cnt[lt]z[dw]m? popcnt[bdw] prty[dw] bpermd br[dhw] p(?:dep|ext)d cfuged darn cmp(?:l?[dw]?i?|b|rb|eqb)
   s[lr]a?[dw]i? rl[dw][a-z]+ rot[lr][dw]i? clr[lr](?:sl)?[dw]i (?:ext|ins)[lr][dw]i isel(?:lt|gt|eq)? setn?b(?:cr?)?
   cr(?:n?and|n?or|xor|eqv|andc|orc|set|clr|move|not) mcr(?:f|fs|xrx) m[ft][a-z0-9]+ lvs[lr] lxvkq
   f(?:n?m(?:add|sub)|add|sub|mul|div|sqrt|re|rsqrte|n?abs|neg|mr|mrg[eo]w|sel|cpsgn|rsp|ri[nzpm]|c[tf]i[dw]u?z?)s?
   fcmp[ou] ft(?:div|sqrt) v[a-z0-9]+ x[svx][a-z0-9]+ (?:pm|dm|pmdm)xv\\w+ bcd\\w+ dcbt(?:st)?(?:t|ct|ds)? dcb(?:f|st) icb[it]
   d(?:add|sub|mul|div|cmp[ou]|ctdp|rsp|ctqpq|rdp|c[ft]fix|rint[nx]|quai?|rrnd|tst(?:d[cg]|ex|sf)|[ix]ex|scli|scri|enbcd|dedpd)[iq]*
   t[dw](?:i|l?(?:eq|ne|[lg][te]|n[lg])i?)?`,
  "\\.?",
);
const INDEXED = "(?:u|x|ux)?";
const VECTOR = "v(?:e[bhw])?xl? xv(?:p?x?|[bhwd]\\d+x|[dw]sx|ll?|r[bhwd]x) xs(?:d|sp|i[bhw][az]?)x? [hwd]brx mw sw[ix]";
const LOAD = oneOf(`[bhw]z${INDEXED} [hw]a${INDEXED} [dq]${INDEXED} f[sd]${INDEXED} fiw[az]x ${VECTOR}`);
const STORE = oneOf(`[bhwdq]${INDEXED} f[sd]${INDEXED} fiwx ${VECTOR}`);
const BRANCH = /^b(|c|d?n?z[tf]?|[tf]|[lg][te]|eq|n[lgesu]|so|un)(lr|ctr|tar)?(l?)(a?)[+-]?$/;
const FENCES: Readonly<Record<string, string>> = {
  sync: "sync",
  "sync 0": "sync",
  hwsync: "sync",
  ptesync: "sync",
  lwsync: "lwsync",
  "sync 1": "lwsync",
  eieio: "eieio",
  isync: "isync",
};

function numberOf(register = ""): string {
  return register.replace(/^%?r(?=\d)/i, "").replace(/^sp$/i, "1");
}

function baseOf([, address = "", index]: readonly string[]): Base {
  const register = numberOf(/\(([%\w]+)\)$/.exec(address)?.[1] ?? (index === undefined ? "" : address));
  if (register === "1") return "stack";
  return register === "31" ? "frame" : "other";
}

function memoryEffect({ mnemonic, operands }: Spelling): Effect | undefined {
  const access = (operation: Access["operation"]): Effect => ({
    accesses: [{ operation, base: baseOf(operands), synchronises: operation === "cas" }],
  });
  if (/^l[bhwdq]arx$/.test(mnemonic)) return { ...access("cas"), exclusive: "load" };
  if (/^st[bhwdq]cx\.$/.test(mnemonic)) return { exclusive: "store" };
  if (mnemonic === "dcbz") return { accesses: [{ operation: "st", base: "other" }] };
  const [, direction, form] = /^p?(l|st)(.+)/.exec(mnemonic) ?? [];
  if (direction === "l") return LOAD.test(form) ? access("ld") : undefined;
  return direction && STORE.test(form) ? access("st") : undefined;
}

function controlEffect({ mnemonic, operands }: Spelling): Effect | undefined {
  if (mnemonic === "sc" || mnemonic === "scv") return { control: "trap" };
  if (mnemonic === "trap") return { control: "stop" };
  const [, condition, register, links] = BRANCH.exec(mnemonic) ?? [];
  if (condition === undefined || operands.some((operand) => /^[xwast]\d+$/.test(operand))) return undefined;
  const conditional = condition !== "";
  if (register && !conditional && operands.length > 0 && !/^\d$/.test(operands[0])) return undefined;
  if (register) return { control: links ? "call" : register === "lr" ? "return" : "indirect", conditional };
  const target = operands.at(-1);
  if (target === undefined) return undefined;
  return { control: links ? "call" : "jump", conditional, target, range: conditional ? BRANCH_RANGE : undefined };
}

function frameAfter({ mnemonic, operands }: Spelling): Effect["frame"] {
  if (/^l(?:mw|q|qarx|sw[ix])$/.test(mnemonic)) return "clobbers";
  if (numberOf(operands[0]) !== "31" || /^p?st/.test(mnemonic)) return undefined;
  return mnemonic === "mr" && numberOf(operands[1]) === "1" ? "sets" : "clobbers";
}

function decode(spelling: Spelling): Effect | undefined {
  const { mnemonic, operands } = spelling;
  const whole = [mnemonic, ...operands].join(" ");
  if (Object.hasOwn(FENCES, whole)) return { fence: FENCES[whole] };
  if (/^(?:[px]?nop|yield|miso)$/.test(mnemonic)) return PLAIN;
  const control = controlEffect(spelling);
  if (control || !REGISTER.test(operands[0] ?? "")) return control;
  const effect = memoryEffect(spelling) ?? (ARITHMETIC.test(mnemonic) ? PLAIN : undefined);
  return effect && { ...effect, frame: frameAfter(spelling) };
}

export const power: Processor = {
  name: "Power",
  models: ["power"],
  comment: "#",
  width: 4,
  word: 2,
  fullFence: "sync",
  decode,
  // A prefixed instruction may get a `nop` before it, so as not to cross 64 bytes.
  size: ({ mnemonic }) =>
    /^p(?:l|st|add|sub|mxv|nop)|^xx(?:splti(?:w|dp|32)|blend|permx|eval)/.test(mnemonic) ? [8, 12] : [4, 4],
  // The unwinder looks for the reload of the TOC pointer right after a call.
  sequence(code, index) {
    const next = code[index + 1];
    const reloads = next?.mnemonic === "ld" && numberOf(next.operands[0]) === "2" && baseOf(next.operands) === "stack";
    return reloads && controlEffect(code[index])?.control === "call" ? 2 : 1;
  },
};
