import { USUAL_CONVENTIONS } from "../../isa/conventions.ts";
import { byName, type Dialect, entries, lazyRows, numbered, range, row } from "../../isa/dialect.ts";
import type { Arithmetic } from "../../isa/instruction.ts";
import { address, immediate, label, oneOf, register } from "../../isa/operands.ts";
import { table } from "./instructions.ts";

const NAMES = [...numbered("R", 13), "SP", "LR"];
const NUMBERS = byName(NAMES).set("ip", 12);
const REGISTER = register(NAMES, NUMBERS);
const NUMBER = immediate("#");
const EITHER = oneOf(REGISTER, NUMBER);

const BASE = oneOf(address("[base]", { base: REGISTER }), address("base", { base: REGISTER }));
const INDEXED = oneOf(BASE, address("[base,index]", { base: REGISTER, index: REGISTER }));
const OFFSET = address("[base,offset]", { base: REGISTER, offset: NUMBER });

const ARITHMETIC: Record<string, Arithmetic> = { ADD: "add", SUB: "sub", AND: "and", ORR: "or", EOR: "xor" };
const size = 4;
const load = { target: REGISTER, address: BASE };
const store = { source: REGISTER, address: BASE };

export const dialect: Dialect = {
  name: "ARM",
  model: "armv7",
  table,
  conventions: { ...USUAL_CONVENTIONS, status: "operands" },
  wordSize: size,
  registers: NAMES,
  general: range(0, 12),
  registerNames: NUMBERS,
  rows: lazyRows(() => [
    row("LDR", { ...load, address: oneOf(INDEXED, OFFSET) }, { kind: "load", size }),
    row("STR", { ...store, address: INDEXED }, { kind: "store", size }),
    row("STR", { ...store, address: OFFSET }, { kind: "store", size }, true),
    row("LDA", load, { kind: "load", size }),
    row("STL", store, { kind: "store", size }),
    row("LDREX", load, { kind: "load-exclusive", size }),
    row("LDAEX", load, { kind: "load-exclusive", size }),
    row("STREX", { status: REGISTER, ...store }, { kind: "store-exclusive", size }),
    row("STLEX", { status: REGISTER, ...store }, { kind: "store-exclusive", size }),
    row("MOV", { target: REGISTER, source: EITHER }, { kind: "move", size }),
    row("MOVW", { target: REGISTER, source: NUMBER }, { kind: "move", size }),
    ...entries(ARITHMETIC).flatMap(([name, op]) =>
      [REGISTER, NUMBER].flatMap((right) => {
        const operands = { target: REGISTER, left: REGISTER, right };
        // herd7 has AND and ORR with a number only, and EOR with a register only.
        const beyondHerd = right === NUMBER ? op === "xor" : op === "and" || op === "or";
        return [
          row(name, operands, { kind: "compute", op, size }, beyondHerd),
          row(`${name}S`, operands, { kind: "compute", op, size, setsFlags: true }, beyondHerd || op === "or"),
        ];
      }),
    ),
    row("CMP", { left: REGISTER, right: EITHER }, { kind: "compare", size }),
    row("B", { label }, { kind: "jump" }),
    ...(["eq", "ne", "lt", "ge", "gt", "le"] as const).map((condition, index) =>
      row(`B${condition.toUpperCase()}`, { label }, { kind: "branch", condition }, index > 1),
    ),
    row("CBZ", { left: REGISTER, label }, { kind: "compare-branch", condition: "eq", right: 0n, size }),
    row("CBNZ", { left: REGISTER, label }, { kind: "compare-branch", condition: "ne", right: 0n, size }),
    ...["DMB", "DSB"].flatMap((name) => [
      row(name, {}, { kind: "fence", name: name.toLowerCase() }),
      row(`${name} SY`, {}, { kind: "fence", name: name.toLowerCase() }),
      ...["ST", "ISH", "ISHST", "OSH", "OSHST", "NSH", "NSHST"].map((option) =>
        row(`${name} ${option}`, {}, { kind: "fence", name: `${name}.${option}`.toLowerCase() }),
      ),
    ]),
    row("ISB", {}, { kind: "fence", name: "isb" }),
    row("NOP", {}, { kind: "nop" }, true),
  ]),
  idioms: [[/^XOR(S? .*)$/i, "EOR$1"]],
  unmodelled: [
    [/^V/i, "vectors"],
    [/^(LDM\w*|STM\w*|(LDR|STR)(EX)?[DBH]) /i, "mixed sizes"],
    [/^(BX|BLX?) /i, "calls and code addresses"],
    [/^\w{3,}(EQ|NE) /i, "predicated instructions"],
  ],
};
