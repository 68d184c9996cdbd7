/** In AT&T's syntax, so the destination comes last. */
import { oneOf, type Spelling } from "../../isa/spelling.ts";
import {
  ANY_NUMBER,
  BRANCH,
  barrier,
  does,
  InstructionTable,
  instructions,
  type MemoryAccess,
  type MemoryEffect,
  memoryAccess,
  NO_ACCESS,
  type TableRow,
} from "../../isa/table.ts";

export const CONDITION = "(?:n?(?:[abgl]e?|[ceopsz])|p[eo])";
export const PREFIX = oneOf(
  "lock rep(?:n?[ez])? data(?:16|32) addr(?:16|32) rex(?:64)?[xyz]* rex\\.[wrxb]+ [c-gs]s notrack bnd xacquire xrelease \\{\\w+\\}",
);

const VECTOR_REGISTER = /^%(?:[xyz]?mm|k)\d/i;
const MASK = /\{\s*%k[1-7]\s*\}/i;
const X87_SIZE = "(?:[sltqw]|ll)?";
const PLAIN_ONLY = { plainOnly: true } as const;
const WEAK = { plainOnly: true, weak: "both" } as const;

const [LOAD, STORE] = [memoryAccess("ld"), memoryAccess("st")];
const [POP, PUSH] = [memoryAccess("ld", "stack"), memoryAccess("st", "stack")];
const [STRING_LOAD, STRING_STORE] = [memoryAccess("ld", "register"), memoryAccess("st", "register")];

const READS = `
  cmp test bt i?mul i?div cmov${CONDITION} bs[fr] bswap [lt]zcnt popcnt crc32 andn bextr bls(?:i|r|msk) bzhi mulx
  pdep pext rorx s(?:ar|hl|hr)x ad[co]x mov[sz](?:[bwl][wlq]|x[bwld]?) rd(?:rand|seed|pid|ssp[dq]) incssp[dq]
  (?:rd|wr)[fg]sbase lar lsl v?ldmxcsr`;
const UPDATES = "ad[cd] s[bu]b and x?or inc dec neg not s[ah][lr] r[co][lr] sh[lr]d bt[crs] xadd";
const EXCHANGES_IF_EQUAL = "cmpxchg(?:8b|16b)?";
const X87_READS = `
  f[ib]?ld fld(?:1|z|pi|l2[et]|l[gn]2|cw|env) frstor fi?(?:add|subr?|mul|divr?)p? f[ui]?comi?p?[pi]? fcmovn?(?:be?|e|u)
  f(?:abs|chs|sqrt|sin|cos|sincos|pa?tan|prem1?|rndint|scale|xtract|2xm1|yl2x(?:p1)?|tst|xam|xch|freep?|nop)
  f(?:inc|dec)stp fn?(?:init|clex)`;
/** MMX, SSE and AVX. The patterns are loose, so an instruction must also name a vector register. */
const VECTORS = `
  v[a-z0-9_]+ k(?:mov|add|andn?|not|or|xn?or|shift[lr]|unpck|ortest|test)[bwdq]+ \\w+[ps][sd] mov\\w+ lddqu cvt\\w+
  p(?:abs|ack|add|align|and|avg|blend|clmul|cmp|extr|f|hadd|hmin|hsub|insr|madd|max|min|mov|mul|or|sad|shuf)\\w*
  p(?:sign|sll|sra|srl|sub|test|unpck|xor)\\w* mpsadbw aes\\w+ sha(?:1|256)\\w+ gf2p8\\w+ extrq insertq`;

type Operands = readonly string[];
type Traits = Omit<MemoryEffect, "accesses">;

/** The operand of an indirect jump or call may have its star. */
export function isMemory(operand: string): boolean {
  const first = operand[0] === "*" ? operand.slice(1).trimStart()[0] : operand[0];
  return first === "%" ? operand.includes(":") : first !== "$" && first !== "{";
}

const sized = (mnemonics: string): RegExp => oneOf(mnemonics, "[bwlq]?");
const memoryCount = (operands: Operands): number => operands.filter(isMemory).length;
/** Outside strings, an instruction has at most one memory operand. */
const hasMemory = (operands: Operands): boolean => memoryCount(operands) === 1;
const endsInMemory = (operands: Operands): boolean => hasMemory(operands) && isMemory(operands[operands.length - 1]);
const hasNoMemory = (operands: Operands): boolean => operands.length > 0 && memoryCount(operands) === 0;
const hasVector = (operands: Operands): boolean => operands.some((operand) => VECTOR_REGISTER.test(operand));
/** GNU as takes `call 8(%rax)` without its star. */
const goesThroughMemory = ([target = ""]: Operands): boolean => /^\*|%/.test(target) && isMemory(target);
const isLocked = (prefixes: readonly string[]): boolean => prefixes.includes("lock");

function reading(mnemonics: RegExp, traits: Traits = {}): TableRow[] {
  return [instructions(mnemonics, does("ld", traits), hasMemory), instructions(mnemonics, NO_ACCESS, hasNoMemory)];
}

/** These write a memory operand that comes last, and read any other. */
function moving(mnemonics: RegExp, traits: Traits = {}): TableRow[] {
  return [instructions(mnemonics, does("st", traits), endsInMemory), ...reading(mnemonics, traits)];
}

function locked(mnemonics: string, name: string): TableRow {
  return { ...instructions(sized(mnemonics), does(name, { fullyOrdered: true }), endsInMemory), prefixed: isLocked };
}

function string(mnemonic: string, accesses: MemoryAccess[], fits?: TableRow["fits"]): TableRow {
  const effect = ({ prefixes }: Spelling): MemoryEffect =>
    prefixes.some((prefix) => prefix.startsWith("rep")) ? { accesses, ...ANY_NUMBER } : { accesses, ...PLAIN_ONLY };
  return instructions(`${mnemonic}[bwldq]?`, effect, fits);
}

function vector({ mnemonic, operands }: Spelling): MemoryEffect | undefined {
  if (operands.length === 0) return undefined;
  // A conversion from memory to an integer register names no vector register.
  if (!hasVector(operands) && !(/^v?cvt/.test(mnemonic) && memoryCount(operands) < 2)) return undefined;
  if (memoryCount(operands) === 0) return NO_ACCESS;
  const isMasked = /maskmov|gather|scatter/.test(mnemonic) || operands.some((operand) => MASK.test(operand));
  return does(isMemory(operands[operands.length - 1]) ? "st" : "ld", isMasked ? ANY_NUMBER : PLAIN_ONLY);
}

export const table = new InstructionTable(() => [
  // A serialising instruction drains the store buffer.
  instructions("cpuid serialize", barrier("mfence")),
  instructions("[lms]fence", ({ mnemonic }) => barrier(mnemonic)),

  locked(EXCHANGES_IF_EQUAL, "cas"),
  locked(UPDATES, "rmw"),
  instructions(sized("xchg"), does("rmw", { fullyOrdered: true }), hasMemory),
  instructions(sized("xchg"), NO_ACCESS, hasNoMemory),
  instructions(
    sized(`${UPDATES} ${EXCHANGES_IF_EQUAL}`),
    { accesses: [LOAD, { ...STORE, sameAddress: true }] },
    endsInMemory,
  ),
  ...reading(sized(`${UPDATES} ${EXCHANGES_IF_EQUAL}`)),

  // Non-temporal and direct stores pass other stores. A non-temporal load of write-back memory is an ordinary one.
  instructions("v?movnt(?:i[lq]?|q|dq|[ps][sd]) movdiri", does("st", WEAK), endsInMemory),
  instructions("v?maskmov(?:q|dqu)", { accesses: [STRING_STORE], ...WEAK, optional: true }),
  instructions("movdir64b enqcmds?", { accesses: [LOAD, STRING_STORE], ...WEAK }),
  instructions("clzero", { accesses: [STRING_STORE], ...WEAK }),
  instructions(
    sized("a(?:add|and|x?or)"),
    { accesses: [LOAD, { ...STORE, sameAddress: true }], ...WEAK },
    endsInMemory,
  ),

  // `movq` and `movsd`, for two, are also integer and string instructions.
  instructions(VECTORS, vector),
  ...moving(sized("mov movabs movbe")),
  instructions(sized(`set${CONDITION} v?stmxcsr`), does("st"), endsInMemory),
  instructions(sized(`set${CONDITION}`), NO_ACCESS, hasNoMemory),
  string("movs", [STRING_LOAD, STRING_STORE], (operands) => operands.every(isMemory)),
  ...reading(sized(READS)),
  ...moving(oneOf("v?mov(?:[au]p[sd]|dq[au]\\d*|s[sd]|[dq]|[hl]p[sd])"), PLAIN_ONLY),
  string("cmps", [STRING_LOAD, STRING_LOAD], (operands) => operands.every(isMemory)),
  string("stos", [STRING_STORE]),
  string("(?:lods|scas|xlat)", [STRING_LOAD]),

  instructions(oneOf("fi?st[pt]* fbstp fn?st(?:[cs]w|env) fn?save", X87_SIZE), does("st", PLAIN_ONLY), hasMemory),
  instructions(oneOf(X87_READS, X87_SIZE), does("ld", PLAIN_ONLY), hasMemory),
  instructions(oneOf(`${X87_READS} fstp? fn?stsw`, X87_SIZE), NO_ACCESS, (operands) => memoryCount(operands) === 0),
  instructions(sized("f?xrstors?(?:64)?"), does("ld", { plainOnly: true, repeated: true }), hasMemory),
  instructions(sized("fxsave(?:64)?"), does("st", { plainOnly: true, repeated: true }), hasMemory),
  instructions(sized("xsave(?:c|s|opt)?(?:64)?"), { accesses: [LOAD, STORE], ...ANY_NUMBER }, hasMemory),

  instructions(sized("pushf? enter"), { accesses: [PUSH] }, (operands) => memoryCount(operands) === 0),
  instructions(sized("push"), { accesses: [LOAD, PUSH] }, hasMemory),
  instructions(sized("popf? leave"), { accesses: [POP] }, (operands) => memoryCount(operands) === 0),
  instructions(sized("pop"), { accesses: [POP, STORE] }, hasMemory),
  instructions("call[lq]?", { ...BRANCH, accesses: [LOAD, PUSH] }, goesThroughMemory),
  instructions("call[lq]?", { ...BRANCH, accesses: [PUSH] }),
  instructions("ret[lq]?", { ...BRANCH, accesses: [POP] }),
  instructions("jmp[lq]?", { ...BRANCH, accesses: [LOAD] }, goesThroughMemory),
  instructions(oneOf(`jmp[lq]? j${CONDITION} j[er]?cxz loop(?:n?[ez])?[lq]? xbegin`, "(?:,p[nt])?"), BRANCH),

  // These take an address and do not access it. A sanitiser keeps the kind of its trap in the address of a `ud1`.
  instructions(sized("lea nop prefetch\\w* clflush(?:opt)? clwb cldemote bnd(?:mk|c[lun]) ud[01]"), NO_ACCESS),
  instructions(
    `c(?:btw|wtl|wtd|ltd|ltq|qto|bw|wde?|dqe?|qo) cl[cd] st[cd] cmc [ls]ahf pause endbr(?:32|64) rdtscp? rdpmc
     xgetbv xtest xabort xend [rw][dr]pkru f?emms vzero(?:all|upper) f?wait syscall sysenter int3? ud2[ab]? hlt`,
    NO_ACCESS,
    (operands) => memoryCount(operands) === 0,
  ),
]);

/** Intel's syntax, which brackets its addresses and marks nothing else, as AT&T's. */
export function fromIntel(spelling: Spelling): Spelling {
  const { operands } = spelling;
  if (operands.some((operand) => /[%$]/.test(operand)) || /^(?:j|call)/.test(spelling.mnemonic)) return spelling;
  const marked = operands.map((operand) => {
    if (/[[(]/.test(operand)) return `(${operand})`;
    return /^[-\d]/.test(operand) ? `$${operand}` : `%${operand}`;
  });
  return { ...spelling, operands: marked.reverse() };
}
