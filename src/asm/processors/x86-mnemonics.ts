import { oneOf } from "../processor.ts";

const SIZED = "[bwlq]?";
const CONDITION = "(?:n?(?:[abgl]e?|[ceopsz])|p[eo])";

/** What a mnemonic does with a memory operand. `write` and `update` only read one that is not the last operand. */
const FAMILIES = {
  address: oneOf("lea nop prefetch\\w* clflush(?:opt)? clwb cldemote bnd(?:mk|c[lun])", SIZED),
  bare: oneOf(`
    c(?:btw|wtl|wtd|ltd|ltq|qto|bw|wde?|dqe?|qo) cl[cd] st[cd] cmc [ls]ahf pause endbr(?:32|64) cpuid rdtscp? rdpmc
    xgetbv xtest xabort xend [rw][dr]pkru serialize f?emms vzero(?:all|upper) f?wait`),
  read: oneOf(
    `cmp test bt i?mul i?div cmov${CONDITION} bs[fr] bswap [lt]zcnt popcnt crc32 andn bextr bls(?:i|r|msk) bzhi mulx
     pdep pext rorx s(?:ar|hl|hr)x ad[co]x mov[sz](?:[bwl][wlq]|x[bwld]?) rd(?:rand|seed|pid|ssp[dq]) incssp[dq]
     (?:rd|wr)[fg]sbase lar lsl v?ldmxcsr f?xrstor[s]?(?:64)?`,
    SIZED,
  ),
  write: oneOf(`mov movabs movbe movnti movdiri set${CONDITION} v?stmxcsr fxsave(?:64)?`, SIZED),
  update: oneOf(
    `ad[cd] s[bu]b and x?or inc dec neg not s[ah][lr] r[co][lr] sh[lr]d bt[crs] xadd xchg cmpxchg(?:8b|16b)?
     xsave(?:c|s|opt)?(?:64)?`,
    SIZED,
  ),
  x87Write: oneOf("fi?st[pt]* fbstp fn?st(?:[cs]w|env) fn?save", "(?:[sltqw]|ll)?"),
  x87Read: oneOf(
    `f[ib]?ld fld(?:1|z|pi|l2[et]|l[gn]2|cw|env) frstor fi?(?:add|subr?|mul|divr?)p? f[ui]?comi?p?[pi]? fcmovn?(?:be?|e|u)
     f(?:abs|chs|sqrt|sin|cos|sincos|pa?tan|prem1?|rndint|scale|xtract|2xm1|yl2x(?:p1)?|tst|xam|xch|freep?|nop)
     f(?:inc|dec)stp fn?(?:init|clex)`,
    "(?:[sltqw]|ll)?",
  ),
  // MMX, SSE and AVX, which take a register of their own too.
  vector: oneOf(`
    v[a-z0-9_]+ k(?:mov|add|andn?|not|or|xn?or|shift[lr]|unpck|ortest|test)[bwdq]+ \\w+[ps][sd] mov\\w+ lddqu cvt\\w+
    p(?:abs|ack|add|align|and|avg|blend|clmul|cmp|extr|f|hadd|hmin|hsub|insr|madd|max|min|mov|mul|or|sad|shuf)\\w*
    p(?:sign|sll|sra|srl|sub|test|unpck|xor)\\w* mpsadbw aes\\w+ sha(?:1|256)\\w+ gf2p8\\w+ extrq insertq
    maskmov(?:q|dqu)`),
  string: oneOf("movs cmps stos lods scas xlat", "[bwldq]?"),
  push: oneOf("pushf? enter", SIZED),
  pop: oneOf("popf? leave", SIZED),
  branch: oneOf(`j${CONDITION}(?:,p[nt])? xbegin`),
  shortBranch: oneOf("j[er]?cxz loop(?:n?[ez])?[lq]?", "(?:,p[nt])?"),
  jump: oneOf("jmp", "[lq]?"),
  call: oneOf("call", "[lq]?"),
  return: oneOf("ret", "[lq]?"),
  trap: oneOf("syscall sysenter int int3"),
  stop: oneOf("ud2[ab]? ud[01][wlq]? hlt"),
  fence: oneOf("[lms]fence"),
};

export type Family = keyof typeof FAMILIES;

const known = new Map<string, Family[]>();

/** `movsd` and `movq`, for two, are in several: their operands decide. */
export function familiesOf(mnemonic: string): readonly Family[] {
  let families = known.get(mnemonic);
  if (!families) {
    families = (Object.keys(FAMILIES) as Family[]).filter((family) => FAMILIES[family].test(mnemonic));
    if (families.length > 0) known.set(mnemonic, families);
  }
  return families;
}
