/**
 * Any locked instruction orders write-back memory as `mfence` does, in a fraction of its time. `not` is the one that
 * changes no register and no flag, so it fits anywhere without a liveness analysis. It flips a byte just below the red
 * zone, where a signal may overwrite anything and so no data can live. A byte never straddles two cache lines.
 */
import type { FenceSubstitute } from "../../isa/assembly.ts";

export const LOCKED_NO_OP = "lock notb -136(%rsp)";
const RED_ZONE = 128;
const STACK_POINTER = /^%(?:[re]?sp|spl)$/i;

export const lockedNot: FenceSubstitute = {
  text: LOCKED_NO_OP,

  isRuledOutBy({ mnemonic, operands, prefixes }) {
    if (/^(?:\.code32|(?:pushf?|popf?|call|ret)l)$/.test(mnemonic)) return true;
    if (/^(?:push|pop)$/.test(mnemonic) && /^%e/i.test(operands[0] ?? "")) return true;
    if (mnemonic.startsWith("lea") || prefixes.includes("lock")) return false;
    // Addresses of 32 bits may mean that there is no %rsp. Code that reaches below the red zone may keep data there.
    return operands.some(
      (operand) => /\(\s*%e(?!ip)/i.test(operand) || Number(/^-(\w+)\(%rsp\)$/i.exec(operand)?.[1]) > RED_ZONE,
    );
  },

  stackPointerSource({ mnemonic, operands }) {
    if (mnemonic.startsWith("leave")) return "frame";
    const index = operands.findLastIndex((operand) => STACK_POINTER.test(operand));
    if (index < 0 || /^(?:push|cmp[wlq]?$|test)/.test(mnemonic)) return undefined;
    if (index < operands.length - 1) return /^(?:xchg|xadd|mulx)/.test(mnemonic) ? "other" : undefined;
    const [source] = operands;
    if (operands[index].toLowerCase() !== "%rsp" || STACK_POINTER.test(source)) return "other";
    if (/^(?:add|sub|and)q?$/.test(mnemonic)) return undefined;
    const copied = /^leaq?$/.test(mnemonic) ? /\((%\w+)\)$/.exec(source)?.[1] : /^movq?$/.test(mnemonic) ? source : "";
    if (copied?.toLowerCase() === "%rsp") return undefined;
    return copied?.toLowerCase() === "%rbp" ? "frame" : "other";
  },
};
