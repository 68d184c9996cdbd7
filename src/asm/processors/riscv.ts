import { type Access, type Base, type Effect, oneOf, PLAIN, type Processor, type Spelling } from "../processor.ts";

const KIBIBYTE = 2 ** 10;
const REGISTER = /^(?:[xfv]\d+|f?[ast]\d+|zero|ra|[sgtf]p)$/;
const ZERO_REGISTER = /^(?:zero|x0)$/;
const STACK_REGISTER = /^(?:sp|x2)$/;
const FRAME_REGISTER = /^(?:s0|fp|x8)$/;

const ARITHMETIC = oneOf(`
  (?:add|sub|sll|srl|sra|rol|ror|neg|mul|divu?|remu?|clz|ctz|cpop|pack)i?w? addi(?:4spn|16sp) (?:and|x?or)[in]? xnor not
  mulh(?:s?u)? s(?:lt|gt)i?u? s(?:eq|ne|lt|gt)z mv move li lui auipc lla la\\.tls\\.gd [sz]ext\\.[bhw] (?:min|max)u?
  (?:sh[123])?add(?:\\.uw)? slli\\.uw b(?:clr|ext|inv|set)i? clmul[hr]? orc\\.b b?rev8 czero\\.(?:eq|ne)z
  f(?:n?m(?:add|sub)|add|sub|mul|div|sqrt|sgnj[nx]?|min|max|mv|cvt|abs|neg|eq|l[tei]|g[te]|class|round)(?:\\.\\w+)+
  f[rs](?:csr|rm|flags) rd(?:cycle|time|instret)h? csrr[wsc]?i? vseti?vli?`);
const BARE = oneOf("nop pause fence\\.i csr[wsc]i? fs(?:rm|flags)i prefetch\\.[irw] lpad");
// `la` reads the global offset table in position-independent code.
const LOAD = oneOf("l[bhwd]u?(?:sp)? fl[hwdq](?:sp)? lg?a la\\.tls\\.ie");
const STORE = oneOf("s[bhwd](?:sp)? fs[hwdq](?:sp)?");
const BRANCH = oneOf("b(?:eq|ne|[lg][te])[uz]?");
const ORDERED = "\\.[bhwdq](?:\\.(?:aq|rl|aqrl))?";
const ATOMIC = oneOf("amo(?:swap|add|and|x?or|minu?|maxu?|cas) lr sc", ORDERED);
const ANNOTATED = oneOf("[ls][bhwd]\\.(?:aq|rl|aqrl)");

function addressRegister(operands: readonly string[]): string | undefined {
  return operands.map((operand) => /\(\s*(\w+)\s*\)$/.exec(operand)?.[1]).find((name) => REGISTER.test(name ?? ""));
}

function baseOf(operands: readonly string[]): Base {
  const register = addressRegister(operands) ?? "";
  if (STACK_REGISTER.test(register)) return "stack";
  return FRAME_REGISTER.test(register) ? "frame" : "other";
}

function fenceOf(operands: readonly string[]): Effect {
  const sets = (operands.length === 0 ? ["rw", "rw"] : operands).map((set) => set.toLowerCase().replace(/[^rw]/g, ""));
  return sets.length === 2 && sets.every((set) => /^(?:r|w|rw)$/.test(set))
    ? { fence: `fence.${sets.join(".")}` }
    : PLAIN;
}

function memoryEffect(mnemonic: string, operands: readonly string[]): Effect | undefined {
  const access = (operation: Access["operation"], synchronises = false): Effect => ({
    accesses: [{ operation, base: baseOf(operands), synchronises }],
  });
  if (LOAD.test(mnemonic)) return access("ld");
  if (STORE.test(mnemonic)) return access("st");
  if (ANNOTATED.test(mnemonic)) return access(mnemonic[0] === "l" ? "ld" : "st", true);
  if (ATOMIC.test(mnemonic)) {
    if (mnemonic.startsWith("sc")) return { exclusive: "store" };
    if (mnemonic.startsWith("lr")) return { ...access("cas", true), exclusive: "load" };
    return access(mnemonic.startsWith("amocas") ? "cas" : "rmw", true);
  }
  if (!/^v\w+\.[\w.]+$/.test(mnemonic)) return undefined;
  if (addressRegister(operands) === undefined) return PLAIN;
  return /^v[ls]/.test(mnemonic) ? access(mnemonic[1] === "l" ? "ld" : "st") : undefined;
}

function controlEffect(mnemonic: string, operands: readonly string[], isCompressed: boolean): Effect | undefined {
  const [first, target] = [operands[0] ?? "", operands.at(-1)];
  const links = operands.length < 2 || !ZERO_REGISTER.test(first);
  if (mnemonic === "ret") return { control: "return" };
  if (mnemonic === "ecall" || mnemonic === "ebreak") return { control: "trap" };
  if (mnemonic === "unimp") return { control: "stop" };
  if (target === undefined) return undefined;
  if (mnemonic === "call" || (mnemonic === "jal" && links)) return { control: "call", target };
  if (mnemonic === "tail" || mnemonic === "jump") return { control: "jump", target: first };
  if (mnemonic === "j" || mnemonic === "jal") {
    return { control: "jump", target, range: isCompressed ? 2 * KIBIBYTE : KIBIBYTE ** 2, relaxes: isCompressed };
  }
  if (mnemonic === "jalr" && links) return { control: "call" };
  if (mnemonic === "jr" || mnemonic === "jalr") return { control: "indirect" };
  if (!BRANCH.test(mnemonic) || !REGISTER.test(first)) return undefined;
  return { control: "jump", conditional: true, target, range: isCompressed ? 256 : 4 * KIBIBYTE, relaxes: true };
}

function frameAfter(mnemonic: string, operands: readonly string[]): Effect["frame"] {
  if (!FRAME_REGISTER.test(operands[0]) || STORE.test(mnemonic)) return undefined;
  return /^(?:addi?|addi4spn|mv)$/.test(mnemonic) && STACK_REGISTER.test(operands[1]) ? "sets" : "clobbers";
}

function decode({ mnemonic: written, operands }: Spelling): Effect | undefined {
  const mnemonic = written.replace(/^c\./, "");
  if (BARE.test(mnemonic)) return PLAIN;
  if (mnemonic === "fence") return fenceOf(operands);
  if (mnemonic === "fence.tso") return { fence: mnemonic };
  const control = controlEffect(mnemonic, operands, mnemonic !== written);
  if (control || !REGISTER.test(operands[0] ?? "")) return control;
  const effect = ARITHMETIC.test(mnemonic) ? PLAIN : memoryEffect(mnemonic, operands);
  return effect && { ...effect, frame: frameAfter(mnemonic, operands) };
}

export const riscv: Processor = {
  name: "RISC-V",
  models: ["riscv", "riscv-ztso"],
  comment: "#",
  word: 4,
  fullFence: "fence.rw.rw",
  anchor: oneOf("auipc lpad"),
  decode,
  size({ mnemonic, operands }) {
    if (mnemonic.startsWith("c.")) return [2, 2];
    if (mnemonic.startsWith("fence")) return [4, 4];
    if (mnemonic === "li") return [2, Math.abs(Number(operands[1])) < 2 * KIBIBYTE ? 4 : 32];
    const isAccess = LOAD.test(mnemonic) || STORE.test(mnemonic);
    const isPair = isAccess ? !addressRegister(operands) : /^(?:call|tail|jump|lla|la\.|[sz]ext)/.test(mnemonic);
    return [2, isPair ? 8 : 4];
  },
};
