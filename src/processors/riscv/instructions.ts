import type { Spelling } from "../../isa/spelling.ts";
import {
  ANY_NUMBER,
  BRANCH,
  barrier,
  does,
  InstructionTable,
  instructions,
  type MemoryEffect,
  memoryAccess,
  NO_ACCESS,
  type TableRow,
} from "../../isa/table.ts";

export const REGISTER = /^(?:[xfv]\d+|f?[ast]\d+|zero|ra|[sgtf]p)$/i;

const ACQUIRE = "\\.aq";
const RELEASE = "\\.rl";
const BOTH = "\\.aq\\.?rl";
/** What each annotation adds to the name of an atomic's access. */
const ORDERS = Object.entries({ "": "", [ACQUIRE]: ".acq", [RELEASE]: ".rel", [BOTH]: ".acqrel" });
/** People leave the width out. */
const WIDTH = "(?:\\.[bhwdq])?";

const ARITHMETIC = `
  (?:add|sub|sll|srl|sra|rol|ror|neg|mul|divu?|remu?|clz|ctz|cpop|pack)i?w? addi(?:4spn|16sp) (?:and|x?or)[in]? xnor not
  mulh(?:s?u)? s(?:lt|gt)i?u? s(?:eq|ne|lt|gt)z mv move li lui auipc lla la\\.tls\\.gd [sz]ext\\.[bhw] (?:min|max)u?
  (?:sh[123])?add(?:\\.uw)? slli\\.uw b(?:clr|ext|inv|set)i? clmul[hr]? orc\\.b b?rev8 czero\\.(?:eq|ne)z packh
  f(?:n?m(?:add|sub)|add|sub|mul|div|sqrt|sgnj[nx]?|minm?|maxm?|mv|cvt(?:mod)?|abs|neg|eq|l[tei]q?|g[te]|class|round(?:nx)?)(?:\\.\\w+)+
  f[rs](?:csr|rm|flags) rd(?:cycle|time|instret)h? csrr[wsc]?i? vseti?vli?`;

type Operands = readonly string[];

/** The register in brackets. */
export function addressRegister(operands: Operands): string | undefined {
  return operands.map((operand) => /\(\s*(\w+)\s*\)$/.exec(operand)?.[1]).find((name) => REGISTER.test(name ?? ""));
}

const onRegister = ([first = ""]: Operands): boolean => REGISTER.test(first);

/** Each of these may also be written in its compressed form. */
function compressible(mnemonics: string, effect: MemoryEffect, fits?: TableRow["fits"]): TableRow {
  return instructions(`(?:c\\.)?(?:${mnemonics.trim().split(/\s+/).join("|")})`, effect, fits);
}

/** Device input and output, `i` and `o`, are no part of the model. */
function fence({ operands }: Spelling): MemoryEffect | undefined {
  const sets = (operands.length === 0 ? ["rw", "rw"] : operands).map((set) => set.toLowerCase());
  if (sets.length !== 2 || !sets.every((set) => /^(?:i?o?r?w?|0|unknown)$/.test(set))) return undefined;
  const memory = sets.map((set) => /r?w?$/.exec(set)?.[0]);
  return barrier(memory.every(Boolean) ? `fence.${memory.join(".")}` : undefined);
}

export const table = new InstructionTable(() => [
  instructions("fence", fence),
  instructions("fence\\.tso", barrier("fence.tso")),
  instructions("fence\\.i", barrier()),

  // `la` reads the global offset table in position-independent code.
  compressible("l[bhwd]u?(?:sp)? lg?a la\\.tls\\.ie", does("ld"), onRegister),
  compressible("s[bhwd](?:sp)?", does("st"), onRegister),
  compressible("fl[hwdq](?:sp)?", does("ld", { plainOnly: true }), onRegister),
  compressible("fs[hwdq](?:sp)?", does("st", { plainOnly: true }), onRegister),
  instructions(
    "vl(?:[ou]x|s)?(?:seg\\d)?ei?\\d+(?:ff)?\\.v vlm\\.v vl\\dr(?:e\\d+)?\\.v",
    does("ld", ANY_NUMBER),
    onRegister,
  ),
  instructions("vs(?:[ou]x|s)?(?:seg\\d)?ei?\\d+\\.v vsm\\.v vs\\dr\\.v", does("st", ANY_NUMBER), onRegister),
  instructions("cbo\\.zero", { accesses: [memoryAccess("st")], plainOnly: true }),

  // Zalasr, whose annotations are RCsc. The model has no load that releases, and no store that acquires.
  instructions(`l[bhwd]u?${ACQUIRE}`, does("ld.acq"), onRegister),
  instructions(`s[bhwd]${RELEASE}`, does("st.rel"), onRegister),
  instructions(`l[bhwd]u?${BOTH}`, does("ld.acqrel"), onRegister),
  instructions(`s[bhwd]${BOTH}`, does("st.acqrel"), onRegister),

  // Without the other bit, `lr.rl` and `sc.aq` order nothing.
  instructions(`lr${WIDTH}(?:${RELEASE})?`, does("ld.excl"), onRegister),
  instructions(`lr${WIDTH}${ACQUIRE}`, does("ld.excl.acq"), onRegister),
  instructions(`lr${WIDTH}${BOTH}`, does("ld.excl.acqrel"), onRegister),
  instructions(`sc${WIDTH}(?:${ACQUIRE})?`, does("st.excl"), onRegister),
  instructions(`sc${WIDTH}${RELEASE}`, does("st.excl.rel"), onRegister),
  instructions(`sc${WIDTH}${BOTH}`, does("st.excl.acqrel"), onRegister),
  ...ORDERS.flatMap(([mark, order]) => [
    instructions(`amo(?:swap|add|and|x?or|minu?|maxu?)${WIDTH}${mark}`, does(`rmw${order}`), onRegister),
    instructions(`amocas${WIDTH}${mark}`, does(`cas.amo${order}`), onRegister),
  ]),

  compressible("b(?:eq|ne|[lg][te])[uz]? j jr jalr? ret call tail jump", BRANCH),
  compressible(
    "nop pause csr[wsc]i? fs(?:rm|flags)i prefetch\\.[irw] lpad ntl\\.\\w+ wrs\\.[ns]to ecall ebreak unimp",
    NO_ACCESS,
  ),
  compressible(ARITHMETIC, NO_ACCESS, onRegister),
  // Every vector access has its address in brackets, so vector arithmetic needs no list.
  instructions("v\\w+\\.[\\w.]+", ({ operands }) =>
    onRegister(operands) && !addressRegister(operands) ? NO_ACCESS : undefined,
  ),
]);
