/** The classic litmus shapes in any dialect, with any link between the two accesses of a thread. */

// `Wx2` writes 2 to x, and `Rx2` is a read that must see 2. What follows `=>` must hold at the end too.
const SHAPES = {
  SB: "Wx1 Ry0 | Wy1 Rx0",
  MP: "Wx1 Wy1 | Ry1 Rx0",
  LB: "Rx1 Wy1 | Ry1 Wx1",
  R: "Wx1 Wy1 | Wy2 Rx0 => y=2",
  S: "Wx2 Wy1 | Ry1 Wx1 => x=2",
  "2+2W": "Wx2 Wy1 | Wy2 Wx1 => x=2 y=2",
  CoRR: "Wx1 | Rx1 Rx0",
  WRC: "Wx1 | Rx1 Wy1 | Ry1 Rx0",
  RWC: "Wx1 | Rx1 Ry0 | Wy1 Rx0",
  ISA2: "Wx1 Wy1 | Ry1 Wz1 | Rz1 Rx0",
  IRIW: "Wx1 | Rx1 Ry0 | Wy1 | Ry1 Rx0",
};

// Registers 1 to 3 point at x, y and z, 4 and 5 take the loads, and 6 and 7 are spare.
const ARM_LIKE = { set: "MOV D,#N", cancel: "EOR D,S,S", add: "ADD D,S,#N", load: "LDR D,[A]", store: "STR S,[A]" };
const SYNTAX = {
  AArch64: { ...ARM_LIKE, word: "W", pointer: "X", index: "ADD D,A,S,SXTW", branch: "CBNZ S,L" },
  ARM: { ...ARM_LIKE, word: "R", pointer: "R", index: "ADD D,A,S", branch: "CMP S,S;BNE L" },
  PPC: {
    word: "r",
    pointer: "r",
    set: "li D,N",
    cancel: "xor D,S,S",
    add: "addi D,S,N",
    index: "add D,A,S",
    load: "lwz D,0(A)",
    store: "stw S,0(A)",
    branch: "cmpw S,S;beq L",
  },
  RISCV: {
    word: "x",
    pointer: "x",
    set: "li D,N",
    cancel: "xor D,S,S",
    add: "addi D,S,N",
    index: "add D,A,S",
    load: "lw D,0(A)",
    store: "sw S,0(A)",
    branch: "bne S,x0,L",
  },
};

function x86Access({ writes, variable, value, position }) {
  return [writes ? `movq $${value},(${variable})` : `movq (${variable}),%${["rax", "rbx"][position]}`];
}

function riscAccess(syntax, { writes, variable, value, position, thread }, link) {
  const { word, pointer } = syntax;
  const code = [];
  const emit = (name, parts) => code.push(...syntax[name].replace(/\b[DSANL]\b/g, (part) => parts[part]).split(";"));
  const [first, spare] = [`${word}4`, `${word}6`];
  let A = pointer + ("xyz".indexOf(variable) + 1);
  if (link === "addr" || link === "data") emit("cancel", { D: spare, S: first });
  if (link === "addr") {
    emit("index", { D: `${pointer}7`, A, S: spare });
    A = `${pointer}7`;
  }
  if (link?.startsWith("ctrl")) {
    emit("branch", { S: first, L: `L${thread}` });
    code.push(`L${thread}:`, ...link.split("+").slice(1));
  }
  if (writes) emit(link === "data" ? "add" : "set", { D: spare, S: spare, N: value });
  emit(writes ? "store" : "load", { D: word + (4 + position), S: spare, A });
  return code;
}

/** Columns of instructions as the code of a test. */
export function codeText(columns) {
  const rows = Array.from({ length: Math.max(...columns.map((column) => column.length)) }, (_, row) =>
    columns.map((column) => column[row] ?? ""),
  );
  return [columns.map((_, thread) => `P${thread}`), ...rows].map((cells) => `${cells.join(" | ")} ;`).join("\n");
}

/** A link is `po`, `addr`, `data`, `ctrl`, `ctrl+FENCE` or a fence. There is one for each thread with two accesses. */
export function shapeText(dialect, shape, links, name = shape) {
  const [code, finals] = SHAPES[shape].split(" => ");
  const syntax = SYNTAX[dialect];
  const terms = finals?.split(" ") ?? [];
  const remaining = [...links];
  const columns = code.split(" | ").map((accesses, thread) =>
    accesses.split(" ").flatMap(([kind, variable, value], position) => {
      const access = { writes: kind === "W", variable, value, position, thread };
      const link = position > 0 ? remaining.shift() : undefined;
      if (!access.writes)
        terms.push(`${thread}:${syntax ? syntax.pointer + (4 + position) : ["rax", "rbx"][position]}=${value}`);
      const fence = link && !/^(po|addr|data|ctrl)/.test(link) ? [link] : [];
      return [...fence, ...(syntax ? riscAccess(syntax, access, link) : x86Access(access))];
    }),
  );
  const pointers = syntax
    ? columns.flatMap((_, thread) =>
        [..."xyz"].map((variable, index) => `${thread}:${syntax.pointer}${index + 1}=${variable};`),
      )
    : [];
  return `${dialect} ${name}\n{ ${pointers.join(" ")} }\n${codeText(columns)}\nexists (${terms.join(" /\\ ")})\n`;
}

const FENCES = {
  X86_64: ["mfence"],
  AArch64: ["DMB SY", "DMB LD", "DMB ST"],
  ARM: ["DMB", "DMB ST"],
  PPC: ["sync", "lwsync", "eieio"],
  RISCV: ["fence rw,rw", "fence r,rw", "fence w,w"],
};

/** Every shape with every choice of fences and dependencies, as texts. */
export function everyShape(dialect) {
  const dependencies = dialect === "X86_64" ? {} : { RR: ["addr", "ctrl"], RW: ["addr", "data", "ctrl"] };
  return Object.entries(SHAPES).flatMap(([shape, code]) => {
    let choices = [[]];
    for (const [, first, second] of code.matchAll(/([RW])\w\d ([RW])/g)) {
      const links = ["po", ...FENCES[dialect], ...(dependencies[first + second] ?? [])];
      choices = choices.flatMap((choice) => links.map((link) => [...choice, link]));
    }
    return choices.map((links) =>
      shapeText(dialect, shape, links, [dialect, shape, ...links].join("+").replace(/[ ,]/g, ".")),
    );
  });
}
