import type { Spelling } from "../../isa/spelling.ts";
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

export const CONDITION =
  "(?:eq|ne|cs|hs|cc|lo|mi|pl|vs|vc|hi|ls|ge|lt|gt|le|al|nv|none|any|n?first|n?last|[pt]more|tcont|tstop)";
const UPDATE = "(?:add|clr|eor|set|[su]max|[su]min)";
/** What `a` and `l` in an atomic's mnemonic add to the name of its access. */
const ORDERS = Object.entries({ "": "", a: ".acq", l: ".rel", al: ".acqrel" });

const REGISTER = /^(?:[xwbhsdqvzp]n?\d+\b|[xw]zr$|w?sp$|fp$|lr$|\{|z[at])/i;
const VECTOR_REGISTER = /^(?:[bhsdqvzp]n?\d+\b|\{|z[at])/i;
const SCALABLE_REGISTER = /^\{?\s*(?:[zp]n?\d|z[at])/i;
const ZERO_REGISTER = /^[xw]zr$/i;

type Operands = readonly string[];

const onRegister = ([first = ""]: Operands): boolean => REGISTER.test(first);
const onVector = ([first = ""]: Operands): boolean => VECTOR_REGISTER.test(first);
const onScalable = ([first = ""]: Operands): boolean => SCALABLE_REGISTER.test(first);
const hasAddress = (operands: Operands): boolean => operands.some((operand) => operand[0] === "[");
const onRegistersOnly = (operands: Operands): boolean => onRegister(operands) && !hasAddress(operands);

/** Only a domain that takes in every core orders anything. A `dsb` for stores holds back later loads too. */
function dataBarrier({ mnemonic, operands }: Spelling): MemoryEffect | undefined {
  if (operands.length !== 1) return undefined;
  const option = operands[0].toLowerCase().replace(/nxs$/, "");
  const numbered = /^#?(?:\d+|0x[\da-f]+)$/.test(option) ? Number(option.replace("#", "")) : undefined;
  const named = /^(?:sy|([ion]sh)?(ld|st)?)$/.exec(option);
  if (numbered === undefined && !named) return undefined;
  // In a number, bits 3 and 2 give the domain and bits 1 and 0 the accesses.
  const isLocal = numbered === undefined ? named?.[1] === "nsh" : numbered >> 2 === 1 || numbered % 4 === 0;
  const type = numbered === undefined ? (named?.[2] ?? "") : ["", "ld", "st", ""][numbered % 4];
  if (isLocal) return barrier();
  return barrier(mnemonic === "dsb" && type === "st" ? "dsb.ishst" : `dmb.ish${type}`);
}

/** An atomic that reads into the zero register does not acquire, and is no load for `dmb ishld`. */
function atomic(mnemonics: string, name: string, result: number): TableRow {
  const [usual, unread] = [does(name), does(name.replace(".acqrel", ".rel").replace(".acq", ""), { weak: "after" })];
  return instructions(
    mnemonics,
    ({ operands }) => (ZERO_REGISTER.test(operands[result] ?? "") ? unread : usual),
    onRegister,
  );
}

function plainAccesses(name: string, scalar: string, pair: string, structure: string): TableRow[] {
  return [
    instructions(scalar, does(name), (operands) => onRegister(operands) && !onVector(operands)),
    instructions(`${scalar} ${structure}`, does(name, ANY_NUMBER), onScalable),
    instructions(`${scalar} ${pair} ${structure}`, does(name, { plainOnly: true }), onRegister),
  ];
}

/** The memory copy and set instructions come in threes. */
function stages(): TableRow[] {
  const [load, store] = [memoryAccess("ld"), memoryAccess("st")];
  return (["prologue", "main", "epilogue"] as const).flatMap((stage) => [
    instructions(
      `cpyf?${stage[0]}(?:[rw]?t)?(?:[rw]?n)?`,
      { accesses: [load, store], ...ANY_NUMBER, stage },
      hasAddress,
    ),
    instructions(`setg?${stage[0]}t?n?`, { accesses: [store], ...ANY_NUMBER, stage }, hasAddress),
  ]);
}

export const table = new InstructionTable(() => [
  instructions("dmb dsb", dataBarrier),
  instructions("isb", barrier("isb")),

  ...plainAccesses("ld", "ld[ut]?r[bh]? ld[ut]?rs[bhw] ldra[ab]", "ldn?p ldpsw", "ld(?:[fn]f|nt)?[1-4]\\w*"),
  ...plainAccesses("st", "st[ut]?r[bh]?", "stn?p stgp", "st(?:nt)?[1-4][bhwdq]?"),
  instructions("stz2?g", does("st", { plainOnly: true }), onRegister),
  instructions("dc", { accesses: [memoryAccess("st", "register")], plainOnly: true }, ([what = ""]) =>
    /^g?zva$/i.test(what),
  ),
  ...stages(),

  instructions("ldar[bh]?", does("ld.acq"), onRegister),
  instructions("ldapr[bh]? ldapur[bh]? ldapurs[bhw] ldiapp ldap1", does("ld.acqpc"), onRegister),
  instructions("stlr[bh]?", does("st.rel"), onRegister),
  instructions("stlur[bh]? stilp stl1", does("st.rel", { level: "rcpc" }), onRegister),
  // These order only within a region that system software sets up.
  instructions("ldlar[bh]?", does("ld"), onRegister),
  instructions("stllr[bh]?", does("st"), onRegister),

  instructions("ldx(?:r[bh]?|p)", does("ld.excl"), onRegister),
  instructions("ldax(?:r[bh]?|p)", does("ld.excl.acq"), onRegister),
  instructions("stx(?:r[bh]?|p)", does("st.excl"), onRegister),
  instructions("stlx(?:r[bh]?|p)", does("st.excl.rel"), onRegister),
  ...ORDERS.flatMap(([mark, order]) => [
    atomic(`cas${mark}[bh]? casp${mark}`, `cas${order}`, 0),
    atomic(`(?:swp|ld${UPDATE})${mark}[bh]? (?:swp|ldclr|ldset)p${mark}`, `rmw${order}`, 1),
  ]),
  instructions(`st${UPDATE}[bh]?`, does("rmw", { weak: "after" }), onRegister),
  instructions(`st${UPDATE}l[bh]?`, does("rmw.rel", { weak: "after" }), onRegister),

  instructions("cm[np] ccm[np] tst", COMPARE, onRegistersOnly),
  instructions(`b(?:c?\\.)?${CONDITION} [ct]bn?z bl? bl?r(?:a[ab]z?)? ret(?:a[ab])?`, BRANCH),
  instructions(
    `nop hint yield wf[ei]t? sevl? bti csdb p?ssbb sb esb dgh clrex msr r?prfu?m prf[bhwd] (?:pac|aut)i[ab](?:sp|z|1716)
     xpaclri setffr cfinv (?:ax|xa)flag smst(?:art|op) chkfeat svc brk udf hlt`,
    NO_ACCESS,
  ),
  instructions(
    `ad[cd]s? s[bu][bc]s? ne?gc?s? mov[knz]? mvn ands? bics? or[nr] eo[nr] asrv? ls[lr]v? rorv? adrp?
     [su]?bf(?:m|iz?|x|xil|c) extr [su]xt[bhw] cl[sz] rbit rev(?:16|32|64)? [su]?m(?:add|sub|neg|ul)[lh]? [su]div
     cs(?:el|inc|inv|neg|etm?) c(?:inc|inv|neg) crc32c?[bhwx] mrs [su]mov fmov fj?cvt\\w+ (?:pac|aut|xpac)\\w+ abs ctz
     irg gmi addg subg subps? rmif setf(?:8|16) [su]m(?:ax|in) (?:[su]q)?(?:cnt|inc|dec)[bhwdp]? (?:add|rd)s?[vp]l c?last[ab]`,
    NO_ACCESS,
    onRegistersOnly,
  ),
  // Allocation tags are not data, and cleaning a cache changes none.
  instructions("dc ic", NO_ACCESS, ([what = ""]) => /^(?:gva|ci?va[cup]|ivau)$/i.test(what)),
  instructions("ldg st2?g", NO_ACCESS, onRegister),
  // Every access has its address in brackets, so vector arithmetic needs no list.
  instructions(/^(?!ld|st)/, ({ operands }) => (onVector(operands) && !hasAddress(operands) ? NO_ACCESS : undefined)),
]);
