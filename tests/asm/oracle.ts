// Finds unordered pairs in a linked program's disassembly. It shares no code or table with src/: it sees what the
// assembler and linker made, and walks every path on from each access.

const ALL = ["rr", "rw", "wr", "ww"];
/** The pairs that a model keeps in order, and those that x86's locked instructions add. */
const ORDERS = { sc: ALL, x86: ["rr", "rw", "ww"] };

function x86(text) {
  const [, mnemonic, operands] = /^(?:(?:lock|rep\w*|data16|cs|notrack|rex\.?\w*) )*(\S+)\s*(.*)/.exec(text);
  const memory = /\(|%fs:/.test(operands) && !/^(?:lea|nop)/.test(mnemonic);
  if (mnemonic === "mfence" || text.startsWith("lock") || (mnemonic === "xchg" && memory)) return { orders: ALL };
  if (/^ret/.test(mnemonic)) return { access: "r", leaves: true, ends: true };
  if (/^(?:call|j)/.test(mnemonic)) {
    const indirect = operands.startsWith("*");
    const access = indirect && memory ? "r" : "";
    return mnemonic === "call"
      ? { access, calls: true }
      : { access, jumps: !indirect, leaves: indirect, ends: mnemonic === "jmp" };
  }
  if (mnemonic === "push") return { access: memory ? "rw" : "w" };
  if (mnemonic === "pop" || mnemonic === "leave") return { access: "r" };
  if (!memory) return {};
  if (/^movs[bwlq]$/.test(mnemonic)) return { access: "rw" };
  if (!/(?:\)|%fs:\w+)$/.test(operands) || /^(?:cmp|test|i?div|i?mul)/.test(mnemonic)) return { access: "r" };
  return { access: /^(?:mov|set|stos)/.test(mnemonic) ? "w" : "rw" };
}

function aarch64(text) {
  const [mnemonic, option] = text.split(/\s+/);
  if (mnemonic === "dmb") return { orders: { ish: ALL, ishld: ["rr", "rw"], ishst: ["ww"] }[option] };
  if (/^lda?xr/.test(mnemonic)) return { access: "rw", atomic: true, opens: true };
  if (/^stl?xr/.test(mnemonic)) return { closes: true };
  if (/^(?:cas|swp|ldadd|stadd)/.test(mnemonic)) return { access: "rw", atomic: true };
  if (/^(?:ld|st)/.test(mnemonic)) return { access: mnemonic[0] === "l" ? "r" : "w" };
  if (/^blr?$/.test(mnemonic)) return { calls: true };
  if (/^(?:ret|br)$/.test(mnemonic)) return { leaves: true, ends: true };
  return /^(?:b$|b\.|[ct]bn?z)/.test(mnemonic) ? { jumps: true, ends: mnemonic === "b" } : {};
}

function riscv(text) {
  const [mnemonic, operands = "rw,rw"] = text.split(/\s+/);
  if (mnemonic === "fence.tso") return { orders: ORDERS.x86 };
  if (mnemonic === "fence") {
    const [before, after] = operands.split(",");
    return { orders: ALL.filter(([first, second]) => before.includes(first) && after.includes(second)) };
  }
  if (mnemonic.startsWith("lr.")) return { access: "rw", atomic: true, opens: true };
  if (mnemonic.startsWith("sc.")) return { closes: true };
  // One event, which a fence orders as a load or as a store.
  if (mnemonic.startsWith("amo")) return { access: "rw", atomic: true, single: true };
  if (/^f?[ls][bhwd]u?$/.test(mnemonic)) return { access: /^f?l/.test(mnemonic) ? "r" : "w" };
  if (/^jalr?$/.test(mnemonic)) return { calls: true };
  if (/^(?:ret|jr)$/.test(mnemonic)) return { leaves: true, ends: true };
  return /^(?:j$|b)/.test(mnemonic) ? { jumps: true, ends: mnemonic === "j" } : {};
}

function power(text, before = "") {
  const [mnemonic] = text.split(/\s+/);
  // Both upstream models make a store visible to all other cores at once, which only sync gives.
  if (mnemonic === "hwsync") return { orders: ALL };
  if (/^l.arx/.test(mnemonic)) return { access: "rw", atomic: true, opens: true };
  if (/^st.cx/.test(mnemonic)) return { closes: true };
  if (/^(?:bl|bctrl)\b/.test(before) && /^ld\s+r2,/.test(text)) return {};
  if (/^(?:l(?!is?$|wsync)|st)/.test(mnemonic)) return { access: mnemonic[0] === "l" ? "r" : "w" };
  if (/^(?:bl|bctrl)$/.test(mnemonic)) return { calls: true };
  if (/^b.*(?:lr|ctr)[+-]?$/.test(mnemonic)) return { leaves: true, ends: /^b(?:lr|ctr)$/.test(mnemonic) };
  if (mnemonic === ".long") return { ends: true };
  return mnemonic[0] === "b" ? { jumps: true, ends: mnemonic === "b" } : {};
}

function loongarch(text) {
  const [mnemonic, operand] = text.split(/[\s,]+/);
  // As on Power, only the full barrier is known to be cumulative.
  if (mnemonic === "dbar") return operand === "0" || operand === "16" ? { orders: ALL } : {};
  if (mnemonic.startsWith("ll.")) return { access: "rw", atomic: true, opens: true };
  if (mnemonic.startsWith("sc.")) return { closes: true };
  if (mnemonic.startsWith("am")) return { access: "rw", atomic: true };
  if (/^f?(?:ld|st)/.test(mnemonic)) return { access: mnemonic.includes("ld") ? "r" : "w" };
  if (mnemonic === "bl" || mnemonic === "jirl" || mnemonic === "syscall") return { calls: true };
  if (mnemonic === "ret" || mnemonic === "jr") return { leaves: true, ends: true };
  return /^b(?:$|c?eq|c?ne|lt|ge|gt|le)/.test(mnemonic) ? { jumps: true, ends: mnemonic === "b" } : {};
}

/** The instructions of the functions whose names start with t_, by address. */
export function readDisassembly(output, processor) {
  const decode = { x86, aarch64, riscv, power, loongarch }[processor];
  const code = new Map();
  let [name, previous, isFirst] = ["", undefined, false];
  for (const line of output.split("\n")) {
    const heading = /^\w+ <([^.$].*)>:$/.exec(line);
    if (heading) [name, previous, isFirst] = [heading[1], undefined, !heading[1].includes(".cold")];
    const [, address, rest] = /^\s*(\w+): *\t(.*)/.exec(line) ?? [];
    if (!address || !name.startsWith("t_")) continue;
    const text = rest.replace(/\s+(?:# |\/\/).*/, "");
    const target = /(\w+) <[^>]*>$/.exec(text)?.[1];
    const instruction = { ...decode(text, previous?.text), address, name, text, target, isFirst, next: undefined };
    if (previous && !previous.ends) previous.next = instruction;
    code.set(address, instruction);
    [previous, isFirst] = [instruction, false];
  }
  // What can reach a store-exclusive without passing its load is inside a pair, and counts as a part of it.
  for (let grew = true; grew; ) {
    const isInside = (instruction) => instruction?.closes || instruction?.inside;
    const more = [...code.values()].filter(
      (at) => !at.inside && !at.opens && !at.closes && (isInside(at.next) || isInside(code.get(at.target))),
    );
    for (const instruction of more) Object.assign(instruction, { inside: true, access: undefined });
    grew = more.length > 0;
  }
  return code;
}

/** What lies between each load-exclusive and the store-exclusive below it, with the branch that retries. */
export function exclusiveLoops(code) {
  return [...code.values()]
    .filter(({ opens }) => opens)
    .map((load) => {
      const loop = [load];
      while (!loop.at(-1).closes && loop.at(-1).next) loop.push(loop.at(-1).next);
      const check = loop.at(-1).next;
      return check?.target === load.address ? [...loop, check] : loop;
    });
}

export function unorderedPairs(code, upstream, processor) {
  const given = ORDERS[processor] ?? [];
  const retries = new Set(exclusiveLoops(code).map((loop) => loop.at(-1)));
  const faults = [];

  /** `first` is an access, or stands for any that came before an entry or happened in a call. */
  const walk = (first, from) => {
    const unmet = (second, orders) => {
      const pairs = [...first.access].flatMap((a) => [...second.access].map((b) => a + b));
      const isKept = (pair) =>
        orders.includes(pair) ||
        (first.single && orders.some((own) => own[1] === pair[1])) ||
        (second.single && orders.some((own) => own[0] === pair[0])) ||
        (first.single && second.single && orders.length > 0);
      return pairs.some((pair) => (first.atomic || second.atomic || ORDERS[upstream].includes(pair)) && !isKept(pair));
    };
    const seen = new Set();
    const waiting = [[from, given]];
    for (const [at, earlier] of waiting) {
      if (!at || seen.has(at.address + earlier)) continue;
      seen.add(at.address + earlier);
      const orders = ALL.filter((pair) => earlier.includes(pair) || at.orders?.includes(pair));
      const target = at.jumps && !retries.has(at) ? code.get(at.target) : undefined;
      const escapes = at.calls || at.leaves || (at.jumps && !retries.has(at) && (!target || target.isFirst));
      if ((at.access && unmet(at, orders)) || (escapes && unmet({ access: "rw", atomic: true }, orders))) {
        faults.push(`${at.name}: ${first.text} ... ${at.address} ${at.text}`);
      } else if (orders.length < ALL.length) waiting.push([at.next, orders], [target, orders]);
    }
  };
  const anything = { access: "rw", atomic: true, text: "anything" };
  for (const instruction of code.values()) {
    if (instruction.isFirst) walk(anything, instruction);
    if (instruction.calls) walk(anything, instruction.next);
    else if (instruction.access) walk(instruction, instruction.next);
  }
  return faults;
}
