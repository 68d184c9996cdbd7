import type { Spelling } from "../../isa/spelling.ts";
import {
  BRANCH,
  barrier,
  does,
  InstructionTable,
  instructions,
  type MemoryEffect,
  NO_ACCESS,
} from "../../isa/table.ts";

const SAME_ADDRESS_HINT = 0x700;
const LAST_ORDERING_HINT = 0x1f;
/** By two bits of a hint, in which a zero means ordered: the higher for reads, the lower for writes. */
const SETS = ["rw", "r", "w", undefined];
/** People leave the width out. */
const WIDTH = "(?:\\.[bhwd]u?)?";
const UPDATE = "(?:swap|add|and|x?or|max|min)";

const ARITHMETIC = `
  (?:addi?|sub|alsl|mulh?|div|mod|s[lr]li?|srai?|rotri?|c[lt][oz]|bytepick|bstr(?:ins|pick)|bitrev|rev[bh])\\.\\w+
  addu16i\\.d mulw\\.d\\.wu? ext\\.w\\.[bh] lu12i\\.w lu[35]2i\\.d li\\.[wd] sltu?i? (?:and|or)[in]? xori? nor move mask(?:eq|ne)z
  pcadd(?:i|u1[28]i) pcalau12i la\\.(?:abs|local|pcrel|tls\\.(?:le|ld|gd)) crcc?\\.w\\.[bhwd]\\.w rdtime[lh]?\\.[wd] cpucfg
  rdcnt(?:id|v[lh])\\.w asrt(?:le|gt)\\.d mov(?:[gf]r|frh|fcsr|cf)2\\w+(?:\\.[swd])? fsel
  f(?:n?m(?:add|sub)|add|sub|mul|div|m(?:ax|in)a?|abs|neg|r?sqrte?|recipe?|scaleb|logb|copysign|class|cmp|cvt|fint|tint\\w*|rint|mov)(?:\\.\\w+)+`;

const onRegister = ([first = ""]: readonly string[]): boolean => first[0] === "$";

/** Bits 3 and 2 of a hint speak of earlier accesses, and bits 1 and 0 of later ones. Bit 4 only spares the wait. */
function dataBarrier({ operands }: Spelling): MemoryEffect | undefined {
  const hint =
    operands.length === 1 && /^(?:0|[1-9]\d*|0x[\da-f]+|0b[01]+)$/i.test(operands[0]) ? Number(operands[0]) : -1;
  if (hint === SAME_ADDRESS_HINT) return barrier("dbar.0x700");
  if (hint < 0 || hint > LAST_ORDERING_HINT) return undefined;
  const [earlier, later] = [SETS[(hint >> 2) & 3], SETS[hint & 3]];
  return barrier(earlier && later && `dbar.${earlier}.${later}`);
}

export const table = new InstructionTable(() => [
  instructions("dbar", dataBarrier),
  instructions("ibar", barrier()),

  // These forms of `la` read the global offset table.
  instructions(`ld(?:x|ptr|gt|le)?${WIDTH} la(?:\\.(?:global|got|tls\\.ie))?`, does("ld"), onRegister),
  instructions(`st(?:x|ptr|gt|le)?${WIDTH}`, does("st"), onRegister),
  instructions("fld(?:x|gt|le)?\\.[sd] x?vldx? x?vldrepl\\.[bhwd]", does("ld", { plainOnly: true }), onRegister),
  instructions("fst(?:x|gt|le)?\\.[sd] x?vstx? x?vstelm\\.[bhwd]", does("st", { plainOnly: true }), onRegister),

  // The model promises no ordering for a pair, with `llacq` and `screl` or without.
  instructions(`ll${WIDTH} llacq\\.[wd]`, does("ld.excl"), onRegister),
  instructions(`sc${WIDTH} sc\\.q screl\\.[wd]`, does("st.excl"), onRegister),
  instructions(`am${UPDATE}${WIDTH}`, does("rmw"), onRegister),
  instructions(`am${UPDATE}_db${WIDTH}`, does("rmw.acqrel"), onRegister),
  instructions(`amcas${WIDTH}`, does("cas.amo"), onRegister),
  instructions(`amcas_db${WIDTH}`, does("cas.amo.acqrel"), onRegister),

  instructions("bl? b(?:eq|ne|[lg][te])[uz]? bc(?:eq|ne)z jirl jr ret call36 tail36", BRANCH),
  instructions("nop preldx? syscall break", NO_ACCESS),
  instructions(ARITHMETIC, NO_ACCESS, onRegister),
  // Every vector access is named above, so vector arithmetic needs no list.
  instructions("x?v(?!st|ld)[\\w.]+ x?vldi", ({ operands }) => (onRegister(operands) ? NO_ACCESS : undefined)),
]);
