import { oneOf, type Spelling } from "../../isa/spelling.ts";
import {
  ANY_NUMBER,
  BRANCH,
  barrier,
  COMPARE,
  does,
  InstructionTable,
  instructions,
  type MemoryEffect,
  memoryAccess,
  NO_ACCESS,
  type TableRow,
} from "../../isa/table.ts";

const REGISTER = /^%?(?:[rfv]|vs|cr)?\d+$|^(?:sp|r?toc)$|^4\s*\*\s*cr|^(?:[lg]t|eq|so|un)$/i;
const INDEXED = "(?:u|x|ux)?";

/** The groups are the condition, the register that holds the target, and whether it links. */
export const BRANCHES = /^b(|c|d?n?z[tf]?|[tf]|[lg][te]|eq|n[lgesu]|so|un)(lr|ctr|tar)?(l?)(a?)[+-]?$/;

const ARITHMETIC = `
  p?(?:add|sub|li|la)(?:i|is|ic|c|e|me|ze|f|fc|fe|fic|fme|fze|pcis|ex|g6s|s)?o? lnia nego? mul(?:l[diw]|h[dw]u?)o?
  madd[hl]du? div[dw]e?u?o? mod[su][dw] (?:and|x?or)(?:c|i|is)? n(?:and|or|ot) eqv mr exts[bhw] extswsli
  cnt[lt]z[dw]m? popcnt[bdw] prty[dw] bpermd br[dhw] p(?:dep|ext)d cfuged darn cmp(?:b|rb|eqb)
  s[lr]a?[dw]i? rl[dw][a-z]+ rot[lr][dw]i? clr[lr](?:sl)?[dw]i (?:ext|ins)[lr][dw]i isel(?:lt|gt|eq)? setn?b(?:cr?)?
  cr(?:n?and|n?or|xor|eqv|andc|orc|set|clr|move|not) mcr(?:f|fs|xrx) lvs[lr] lxvkq
  f(?:n?m(?:add|sub)|add|sub|mul|div|sqrt|re|rsqrte|n?abs|neg|mr|mrg[eo]w|sel|cpsgn|rsp|ri[nzpm]|c[tf]i[dw]u?z?)s?
  fcmp[ou] ft(?:div|sqrt) (?:pm|dm|pmdm)xv\\w+ bcd\\w+ dcbt(?:st)?(?:t|ct|ds)? dcb(?:f|st) icb[it]
  d(?:add|sub|mul|div|cmp[ou]|ctdp|rsp|ctqpq|rdp|c[ft]fix|rint[nx]|quai?|rrnd|tst(?:d[cg]|ex|sf)|[ix]ex|scli|scri|enbcd|dedpd)[iq]*
  t[dw](?:i|l?(?:eq|ne|[lg][te]|n[lg])i?)?`;

const onRegister = ([first = ""]: readonly string[]): boolean => REGISTER.test(first);

/** The operand chooses the kind: 1 is `lwsync`, and 2 is `ptesync`. */
function sync({ operands }: Spelling): MemoryEffect | undefined {
  const kind = operands.join().replace(/,0$/, "");
  if (kind === "1") return barrier("lwsync");
  return ["", "0", "2"].includes(kind) ? barrier("sync") : undefined;
}

/** `start` is `l` or `st`. A `p` before it makes the prefixed form. */
function plainAccesses(name: string, start: string, scalar: string): TableRow[] {
  const row = (forms: string, effect: MemoryEffect): TableRow =>
    instructions(`p?${start}(?:${forms.split(" ").join("|")})`, effect, onRegister);
  const wide = `q f[sd]${INDEXED} fiw[az]?x v(?:e[bhw])?xl? xv(?:p?x?|[bhwd]\\d+x|[dw]sx|r[bhwd]x) xs(?:d|sp|i[bhw][az]?)x?`;
  return [
    row(`${scalar}${INDEXED} [hwd]brx`, does(name)),
    row(wide, does(name, { plainOnly: true })),
    row("mw swi", does(name, { plainOnly: true, repeated: true })),
    row("xvll? swx", does(name, ANY_NUMBER)),
  ];
}

export const table = new InstructionTable(() => [
  instructions("sync", sync),
  instructions("hwsync ptesync msync", barrier("sync")),
  instructions("lwsync eieio isync", ({ mnemonic }) => barrier(mnemonic)),

  ...plainAccesses("ld", "l", "(?:[bhw]z|[hw]a|d)"),
  ...plainAccesses("st", "st", "[bhwd]"),
  instructions("dcbz", { accesses: [memoryAccess("st", "register")], plainOnly: true }, onRegister),
  instructions("l[bhwdq]arx", does("ld.excl"), onRegister),
  instructions("st[bhwdq]cx\\.", does("st.excl"), onRegister),

  instructions("cmpl?[dw]?i?", COMPARE, onRegister),
  instructions(BRANCHES, BRANCH),
  instructions("[px]?nop yield miso scv? trap", NO_ACCESS),
  instructions(oneOf(ARITHMETIC, "\\.?"), NO_ACCESS, onRegister),
  // Moves of special registers, and vector arithmetic. The patterns are loose, so a bare mnemonic does not count.
  instructions("(?:m[ft]|v|x[svx])[a-z0-9]+\\.?", ({ operands }) => (onRegister(operands) ? NO_ACCESS : undefined)),
]);
