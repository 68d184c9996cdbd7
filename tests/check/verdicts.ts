import { codeText } from "./shapes.ts";

/** Whether each model allows a shape with given links. Those of a dialect's own model agree with herd7 7.57. */
const TABLE = `
X86_64  x86    SB   allowed   po & po
X86_64  x86    SB   allowed   sfence & mfence
X86_64  x86    SB   forbidden mfence & mfence
X86_64  x86    R    allowed   po & po
X86_64  x86    MP   forbidden po & po
X86_64  x86    IRIW forbidden po & po
X86_64  sc     SB   forbidden po & po
X86_64  pso    MP   allowed   po & po
X86_64  pso    MP   forbidden sfence & po
X86_64  pso    LB   forbidden po & po
X86_64  rmo    LB   allowed   po & po
X86_64  rmo    CoRR allowed   po
X86_64  rmo    CoRR forbidden mfence
X86_64  power  MP   allowed   po & po
PPC     power  CoRR forbidden po
PPC     power  MP   allowed   lwsync & po
PPC     power  MP   allowed   lwsync & ctrl
PPC     power  MP   allowed   lwsync & isync
PPC     power  MP   forbidden lwsync & ctrl+isync
PPC     power  MP   forbidden eieio & addr
PPC     power  SB   allowed   lwsync & lwsync
PPC     power  SB   forbidden sync & sync
PPC     power  LB   forbidden data & ctrl
PPC     power  WRC  allowed   data & addr
PPC     power  WRC  forbidden lwsync & addr
PPC     power  ISA2 forbidden lwsync & data & addr
PPC     power  2+2W forbidden lwsync & lwsync
PPC     power  R    allowed   lwsync & sync
PPC     power  IRIW allowed   lwsync & lwsync
PPC     power  IRIW forbidden sync & sync
PPC     rmo    IRIW forbidden addr & addr
PPC     tso    SB   allowed   lwsync & lwsync
PPC     sc     SB   forbidden lwsync & po
ARM     armv7  MP   forbidden DMB ST & ctrl+ISB
ARM     armv7  MP   allowed   DMB & DMB ST
ARM     armv7  IRIW allowed   addr & addr
ARM     armv7  IRIW forbidden DMB & DMB ISH
ARM     aarch64 IRIW forbidden addr & addr
AArch64 aarch64 IRIW forbidden addr & DMB LD
AArch64 aarch64 MP  forbidden DMB ISHST & ctrl+ISB
AArch64 aarch64 MP  allowed   DMB ST & ctrl
AArch64 aarch64 MP  allowed   DMB LD & DMB LD
AArch64 aarch64 MP  allowed   DMB NSH & addr
AArch64 aarch64 SB  allowed   DMB ST & DMB SY
AArch64 aarch64 SB  forbidden DSB ST & DMB SY
AArch64 aarch64 LB  forbidden ctrl & data
RISCV   riscv  CoRR forbidden po
RISCV   riscv  MP   forbidden fence w,w & addr
RISCV   riscv  MP   allowed   fence w,w & ctrl+fence.i
RISCV   riscv  MP   forbidden fence.tso & fence r,r
RISCV   riscv  SB   allowed   fence.tso & fence w,r
RISCV   riscv  LB   forbidden ctrl & data
RISCV   riscv  WRC  forbidden data & addr
RISCV   riscv-ztso MP forbidden po & po
RISCV   riscv-ztso SB allowed po & po`;

export const VERDICTS = TABLE.trim()
  .split("\n")
  .map((line) => {
    const [dialect, model, shape, verdict, ...links] = line.split(/ +/);
    return { dialect, model, shape, verdict, links: links.join(" ").split(" & ") };
  });

const POINTERS = { AArch64: ["X8", "X9"], RISCV: ["x8", "x9"], PPC: ["r8", "r9"], ARM: ["R8", "R9"], X86_64: [] };
const A64_WRITER = "MOV W0,#1; STR W0,[X8]; STLR W0,[X9]";
const A64_RELAY = "LDAR W0,[X9]; MOV W1,#1; STR W1,[X8]";
const RV_RELAY = "lw.aq x1,0(x9); li x2,1; sw x2,0(x8)";

/** Corners of the dialects, with herd7's verdicts. Registers 8 and 9 point at x and y. */
export const CORNERS = [
  [
    "a release, then an acquire",
    "AArch64",
    false,
    "MOV W0,#1; STLR W0,[X8]; LDAR W1,[X9] | MOV W0,#1; STLR W0,[X9]; LDAR W1,[X8]",
    "0:X1=0 /\\ 1:X1=0",
  ],
  [
    "a release, then an RCpc acquire",
    "AArch64",
    true,
    "MOV W0,#1; STLR W0,[X8]; LDAPR W1,[X9] | MOV W0,#1; STLR W0,[X9]; LDAR W1,[X8]",
    "0:X1=0 /\\ 1:X1=0",
  ],
  ["an acquiring add", "AArch64", false, `${A64_WRITER} | MOV W0,#2; LDADDA W0,W2,[X9]; LDR W1,[X8]`, "y=3 /\\ 1:X1=0"],
  [
    "an acquiring add into the zero register",
    "AArch64",
    true,
    `${A64_WRITER} | MOV W0,#2; LDADDA W0,WZR,[X9]; LDR W1,[X8]`,
    "y=3 /\\ 1:X1=0",
  ],
  [
    "a CASAL that succeeds",
    "AArch64",
    false,
    "MOV W0,#1; STR W0,[X8]; CASAL W1,W0,[X9] | MOV W0,#2; STLR W0,[X9]; LDAR W1,[X8]",
    "0:X1=0 /\\ 1:X1=0",
  ],
  [
    "a CASAL that fails",
    "AArch64",
    true,
    "MOV W0,#1; STR W0,[X8]; MOV W1,#7; CASAL W1,W0,[X9] | MOV W0,#2; STLR W0,[X9]; LDAR W1,[X8]",
    "0:X1=0 /\\ 1:X1=0",
  ],
  [
    "a pick dependency to a store",
    "AArch64",
    false,
    `LDR W0,[X8]; CMP W0,#1; MOV W2,#1; CSEL W1,W2,W2,EQ; STR W1,[X9] | ${A64_RELAY}`,
    "0:X0=1 /\\ 1:X0=1",
  ],
  [
    "a pick dependency to a load",
    "AArch64",
    true,
    `${A64_WRITER} | LDR W0,[X9]; CMP W0,#1; CSEL W2,WZR,WZR,EQ; LDR W1,[X8,W2,SXTW]`,
    "1:X0=1 /\\ 1:X1=0",
  ],
  [
    "a dependency on a status",
    "AArch64",
    true,
    `LDXR W0,[X8]; MOV W3,#2; STXR W1,W3,[X8]; ADD W1,W1,#1; STR W1,[X9] | ${A64_RELAY}`,
    "0:X0=1 /\\ 1:X0=1 /\\ x=2",
  ],
  [
    "a dependency on a status",
    "RISCV",
    false,
    `lr.w x1,0(x8); li x3,2; sc.w x2,x3,0(x8); addi x2,x2,1; sw x2,0(x9) | ${RV_RELAY}`,
    "0:x1=1 /\\ 1:x1=1 /\\ x=2",
  ],
  [
    "a store inside another's exclusive pair",
    "PPC",
    false,
    "lwarx r1,r0,r8; li r2,1; stwcx. r2,r0,r8 | li r1,2; stw r1,0(r8)",
    "0:r1=0 /\\ x=1",
  ],
  ["a store-exclusive that fails for no reason", "ARM", true, "LDREX R0,[R8]; STREX R1,R0,[R8]", "0:R1=1"],
  ["a store-exclusive to another variable", "ARM", false, "LDREX R0,[R8]; STREX R1,R0,[R9]", "0:R1=0"],
  ["a second store-exclusive", "RISCV", false, "lr.w x1,0(x8); sc.w x2,x1,0(x8); sc.w x3,x1,0(x8)", "0:x3=0"],
  [
    "an own store inside an exclusive pair",
    "AArch64",
    true,
    "LDXR W0,[X8]; STR W0,[X8]; MOV W2,#1; STXR W1,W2,[X8] | MOV W0,#2; STR W0,[X8]",
    "0:X0=0 /\\ x=1",
  ],
  [
    "the read of an AMO behind a store fence",
    "RISCV",
    false,
    "li x1,1; sw x1,0(x8); fence w,w; amoor.w x2,x0,(x9); fence r,r; lw x3,0(x9) | li x1,1; sw x1,0(x9); fence w,r; lw x3,0(x8)",
    "0:x3=0 /\\ 1:x3=0",
  ],
  ...[
    [".rl", true],
    [".aq.rl", false],
  ].map(([mark, allowed]) => [
    `a store, then lr${mark}`,
    "RISCV",
    allowed,
    `li x1,1; sw x1,0(x8); lr.w${mark} x2,0(x9) | li x1,1; sw x1,0(x9); fence w,r; lw x2,0(x8)`,
    "0:x2=0 /\\ 1:x2=0",
  ]),
  ...[
    [".aq", true],
    [".aq.rl", false],
  ].map(([mark, allowed]) => [
    `sc${mark}, then a load`,
    "RISCV",
    allowed,
    `li x1,1; lr.w x2,0(x8); sc.w${mark} x3,x1,0(x8); lw x2,0(x9) | li x1,1; sw x1,0(x9); fence w,r; lw x2,0(x8)`,
    "x=1 /\\ 0:x2=0 /\\ 1:x2=0",
  ]),
  [
    "a plain release, then a plain acquire",
    "RISCV",
    false,
    "li x1,1; sw.rl x1,0(x8); lw.aq x2,0(x9) | li x1,1; sw.rl x1,0(x9); lw.aq x2,0(x8)",
    "0:x2=0 /\\ 1:x2=0",
  ],
  [
    "a locked compare-and-swap that fails",
    "X86_64",
    false,
    "movl $1,(x); movl $9,%eax; lock cmpxchgl (z),%ecx; movl (y),%ebx | movl $1,(y); mfence; movl (x),%ebx",
    "0:rbx=0 /\\ 1:rbx=0",
  ],
  ["a lost increment", "X86_64", true, "incl (x) | incl (x)", "x=1"],
  ["a lost increment under lock", "X86_64", false, "lock incl (x) | lock incl (x)", "x=1"],
  [
    "an unlocked compare-and-swap that two threads win",
    "X86_64",
    true,
    "movl $1,%ecx; cmpxchgl (x),%ecx | movl $1,%ecx; cmpxchgl (x),%ecx",
    "0:rax=0 /\\ 1:rax=0",
  ],
].map(([what, dialect, allowed, code, condition]) => {
  const columns = code.split(" | ").map((thread) => thread.split("; "));
  const initial = columns.flatMap((_, thread) =>
    POINTERS[dialect].map((name, index) => `${thread}:${name}=${"xy"[index]};`),
  );
  return {
    what,
    dialect,
    allowed,
    text: `${dialect} T\n{ ${initial.join(" ")} }\n${codeText(columns)}\nexists (${condition})\n`,
  };
});
