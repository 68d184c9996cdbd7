/** The accesses to shared memory and the fences that a linked program executes, read from qemu's log of each step. */
import { readFileSync } from "node:fs";
import { spell } from "../../src/isa/spelling.ts";
import { getModel } from "../../src/model/catalogue.ts";
import { processorOf } from "../../src/processors/index.ts";
import { mustRun } from "../support/run.ts";
import { OFFSETS, SHARED_ADDRESS, SHARED_SIZE } from "./programs.ts";

const signed = (text = "0") => (text.startsWith("-") ? -BigInt(text.slice(1)) : BigInt(text || "0"));

/** How each processor's disassembly spells an address, and how qemu's log names its registers. */
const SYNTAX = {
  x86: {
    counter: "RIP=",
    address(text, comment, register) {
      const value = (name) => (name ? register(`${name.slice(1).toUpperCase().padEnd(3)}=`) : 0n);
      if (text.includes("%rip")) return BigInt(comment.match(/0x\w+/)[0]);
      const [, offset, base, index, scale = "1"] =
        text.match(/(-?0x\w+|)\((%\w+)?(?:,(%\w+))?(?:,(\d))?\)/) ?? text.match(/(?<!\$-?)(0x\w+)/) ?? [];
      return signed(offset) + value(base) + value(index) * BigInt(scale);
    },
  },
  aarch64: {
    counter: "PC=",
    address(text, _, register) {
      const value = (name) => (/^[xw]\d/.test(name ?? "") ? register(`X${name.slice(1).padStart(2, "0")}=`) : 0n);
      const [, base, offset, index, shift = "0"] = text.match(/\[(\w+)(?:, #(-?\w+)|, (\w+)(?:, \w+(?: #(\d))?)?)?\]/);
      return value(base) + signed(offset) + (value(index) << BigInt(shift));
    },
  },
  riscv: {
    counter: "pc ",
    address(text, _, register) {
      const [, offset, base] = text.match(/(-?\w*)\((\w+)\)/);
      return signed(offset) + register(`/${base} `);
    },
  },
};

function disassemble(program, model) {
  const processor = processorOf(getModel(model));
  const listing = mustRun("llvm-objdump-19", ["-d", "--no-show-raw-insn", "-j", "traced", program]);
  const instructions = new Map();
  let lock: string | undefined;
  for (const [, hex, line] of listing.matchAll(/^ *([\da-f]+): *\t(.*)$/gm)) {
    const [code, comment] = line.replaceAll("\t", " ").split(/ (?:#|\/\/) /);
    if (code.trim() === "lock") lock = hex;
    else {
      const text = `${lock ? "lock " : ""}${code.trim()}`;
      instructions.set(BigInt(`0x${lock ?? hex}`), {
        text,
        comment,
        effect: processor.table.describe(spell(text, processor)),
      });
      lock = undefined;
    }
  }
  return instructions;
}

/** An exclusive pair is one access, and where the model has no such loop it counts as the weakest one. */
function formOfLoop(model, instructions, address, operation) {
  const halves = [...instructions].filter(([at, { effect }]) => at >= address && effect?.exclusive).slice(0, 2);
  const names = halves.map(([, { effect }]) => effect.accesses[0].name).join();
  const loops = getModel(model).accesses.filter((access) => access.operation === operation && access.loop);
  return loops.find(({ loop }) => loop.join() === names)?.name ?? "unknown loop";
}

/** Events are `{ fence }` or `{ offset, operation, form }`. */
export function traceOf(program, { model, qemu }) {
  const instructions = disassemble(program, model);
  const addresses = [...instructions.keys()];
  const range = [addresses[0], addresses.at(-1)].map((address) => `0x${address.toString(16)}`).join("..");
  const oneStep = mustRun(qemu, ["-h"]).includes("-one-insn-per-tb") ? "-one-insn-per-tb" : "-singlestep";
  mustRun(qemu, [oneStep, "-d", "cpu,nochain", "-dfilter", range, "-D", `${program}.log`, program]);
  const log = readFileSync(`${program}.log`, "latin1");
  const syntax = SYNTAX[model];
  const events = [];
  for (const state of log.split(/^(?=RAX=| PC=| pc )/m)) {
    const register = (label) => {
      const at = state.indexOf(label);
      return BigInt(`0x${state.slice(at + label.length, at + 40).match(/[\da-f]+/)[0]}`);
    };
    if (!state.includes(syntax.counter)) continue;
    const here = register(syntax.counter);
    const { text, comment, effect } = instructions.get(here);
    if (!effect) throw new Error(`unknown instruction ${text}`);
    if (effect.fence) events.push({ fence: effect.fence });
    for (const { name, operation, address } of effect.exclusive === "store" ? [] : effect.accesses) {
      const offset = address === "operand" ? Number(syntax.address(text, comment, register)) - SHARED_ADDRESS : -1;
      if (offset < 0 || offset >= SHARED_SIZE) {
        if (effect.fullyOrdered) events.push({ fence: "mfence" });
      } else if (effect.exclusive) {
        const atomic = offset === OFFSETS.word ? "cas" : "rmw";
        events.push({ offset, operation: atomic, form: formOfLoop(model, instructions, here, atomic) });
      } else events.push({ offset, operation, form: name });
    }
  }
  return events;
}
