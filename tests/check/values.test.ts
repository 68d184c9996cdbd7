import { expect, test } from "vitest";
import { logEntry } from "../../src/check/log.ts";
import { readLitmus, runLitmus } from "../../src/index.ts";
import { codeText } from "./shapes.ts";

function run(dialect, initial, code, closing, options) {
  const columns = code.split(" | ").map((thread) => thread.split("; "));
  return runLitmus(readLitmus(`${dialect} T\n{ ${initial} }\n${codeText(columns)}\n${closing}`, "f"), options);
}

test.each([
  ["AArch64", "", "MOV W0,#-1; ADD W0,W0,#2", "0:X0", "1"],
  ["AArch64", "", "MOV W0,#-1", "0:X0", "-1"],
  ["AArch64", "int64_t 0:X0", "MOV W0,#-1", "0:X0", "4294967295"],
  ["AArch64", "uint64_t 0:X0", "MOV W1,#-2; SXTW X0,W1", "0:X0", "18446744073709551614"],
  ["AArch64", "int64_t 0:X0; x=-3; 0:X1=x", "LDRSW X0,[X1]", "0:X0", "-3"],
  ["AArch64", "uint8_t x; 0:X1=x", "MOV W0,#511; STRB W0,[X1]", "x", "255"],
  ["AArch64", "x=-3; 0:X1=x", "MOV W0,#2; STSMAX W0,[X1]", "x", "2"],
  ["AArch64", "x=-3; 0:X1=x", "MOV W0,#2; STUMAX W0,[X1]", "x", "-3"],
  ["AArch64", "x=7; 0:X1=x", "MOV W0,#2; STCLR W0,[X1]", "x", "5"],
  ["AArch64", "", "MOV W1,#-1; CMP W1,#1; CSET W0,LT; CSET W2,HI; ADD W0,W0,W2,LSL #1", "0:X0", "3"],
  ["AArch64", "", "MOVZ W1,#0x7fff,LSL #16; ADDS W1,W1,W1; CSET W0,VS", "0:X0", "1"],
  ["AArch64", "", "MOV W1,#10; L: ADD W0,W0,#3; SUBS W1,W1,#1; B.NE L", "0:X0", "30"],
  ["AArch64", "0:X1=x", "LDR W0,[X1],#4", "0:X1", "x+4"],
  ["AArch64", "0:X1=-4; 0:X2=1", "ORN W0,W2,W1,LSL #1", "0:X0", "7"],
  ["AArch64", "0:X1=-4; 0:X2=1", "EON W0,W2,W1", "0:X0", "2"],
  ["AArch64", "", "MOVN W0,#1,LSL #16", "0:X0", "-65537"],
  ["AArch64", "0:X1=3", "NEGS W0,W1,LSL #1; CINC W0,W0,MI", "0:X0", "-5"],
  ["AArch64", "0:X1=3", "LSLV W0,W1,W1; B.AL L; MOV W0,#1; L:", "0:X0", "24"],
  ["AArch64", "0:X1=3", "CMP W1,#4; CSETM W0,LT", "0:X0", "-1"],
  ["AArch64", "int64_t 0:X0; 0:X1=510", "SXTB X0,W1", "0:X0", "-2"],
  ["AArch64", "int64_t 0:X0; 0:X1=-2", "UXTH W0,W1", "0:X0", "65534"],
  ["AArch64", "int64_t 0:X0; 0:X1=-2; 0:X2=1", "ADD X0,X2,W1,SXTW #2", "0:X0", "-7"],
  ["AArch64", "int64_t 0:X0; 0:X1=-2; 0:X2=1", "ADD X0,X2,W1,UXTW", "0:X0", "4294967295"],
  ["AArch64", "0:X1=258; 0:X2=2", "CMP W2,W1,UXTB; CSET W0,EQ", "0:X0", "1"],
  ["AArch64", "x=7; 0:X1=x", "LDR W0,[X1,WZR,SXTW]; LDR W2,[X1,W2,UXTW #2]; ADD W0,W0,W2", "0:X0", "14"],
  ["AArch64", "int64_t 0:X0; int8_t x=-2; 0:X1=x", "LDRSB W0,[X1]", "0:X0", "4294967294"],
  ["PPC", "0:r2=-1", "cmplwi r2,1; bng L; li r1,1; bnl L; li r1,2; L:", "0:r1", "1"],
  ["PPC", "int64_t 0:r1; x=-1; 0:r2=x", "lwa r1,0(r2)", "0:r1", "-1"],
  ["PPC", "0:r0=5", "addi r1,r0,2", "0:r1", "2"],
  ["PPC", "0:r2=x", "stwcx. r1,r0,r2; bgt L; li r1,1; L:", "0:r1", "1"],
  ["PPC", "0:r2=x", "stwcx. r1,r0,r2; ble L; li r1,1; L:", "0:r1", "0"],
  ["PPC", "", "bgt L; blt L; beq L; li r1,1; L:", "0:r1", "1"],
  ["X86_64", "", "jge L; jgt L; movl $1,%eax; L:", "0:rax", "1"],
  ["RISCV", "", "li x0,4; addi x1,x0,1; slli x1,x1,3", "0:x1", "8"],
  ["RISCV", "int *p=y; y=6; 0:x1=p", "ld x2,0(x1); lw x3,0(x2)", "0:x3", "6"],
  ["X86_64", "x=4; 0:rbx=3", "lock xaddl %ebx,(x); addl (x),%ebx", "0:rbx", "11"],
  ["X86_64", "0:rbx=-3", "cmpl $5,%ebx; jge L; movl $1,%eax; L:", "0:rax", "1"],
  ["AArch64", "0:X1=-3", "ASR W0,W1,#1", "0:X0", "-2"],
  ["AArch64", "0:X1=3", "CMP W1,#2; CSET W0,GE", "0:X0", "1"],
  ["X86_64", "x=1", "lock decl (x); jne L; movl $7,%eax; L:", "0:rax", "7"],
])("%s {%s} %s leaves %s=%s", (dialect, initial, code, place, value) => {
  expect(run(dialect, initial, code, `locations [${place}]`).states).toEqual([[value]]);
});

test("the log has herd7's lines, with numbers before addresses", () => {
  const outcomes = run(
    "RISCV",
    "int *p=z; 0:x5=p; 1:x5=p; 1:x6=y",
    "ld x7,0(x5) | sd x6,0(x5); sd x0,0(x5)",
    "locations [p]\n~exists 0:x7=0",
  );
  expect(logEntry(outcomes).split("\n")).toEqual([
    "Test T Forbidden",
    "States 3",
    "0:x7=0; [p]=0;",
    "0:x7=y; [p]=0;",
    "0:x7=z; [p]=0;",
    "No",
    "Witnesses",
    "Positive: 2 Negative: 1",
    "Condition ~exists (0:x7=0)",
    "Observation T Sometimes 1 2",
    "",
  ]);
});

test("a filter drops executions, and its places are not shown", () => {
  const outcomes = run(
    "X86",
    "",
    "MOV [x],$1; MOV [y],$1 | MOV EAX,[y]; MOV EBX,[x]",
    "filter 1:EAX=1\nforall 1:EBX=1",
  );
  expect(outcomes).toMatchObject({ places: ["1:EBX"], states: [["1"]], ok: true, observation: "Always" });
});

test("a loop is unrolled to the bound, and says so only if it could go on", () => {
  const spin = (unroll) =>
    run("X86", "", "L: INC EBX; MOV EAX,[x]; CMP EAX,$0; JE L | MOV [x],$1", "exists 0:EBX=4", { unroll });
  expect(spin(undefined)).toMatchObject({ states: [["1"], ["2"], ["3"]], loopBoundHit: true });
  expect(logEntry(spin(3))).toContain("\nLoop Ok\n");
  expect(spin(3).warnings).toEqual([expect.stringContaining("f:7: this loop can jump back more than 3 times")]);
  expect(run("X86", "x=1", "L: MOV EAX,[x]; CMP EAX,$0; JE L", "").loopBoundHit).toBe(false);
});

test("executions that follow a null pointer are left out, with a warning", () => {
  const outcomes = run("PPC", "0:r5=p; 1:r5=p; 1:r6=y", "ld r7,0(r5); lwz r6,0(r7) | std r6,0(r5)", "exists 0:r7=0");
  expect(outcomes).toMatchObject({
    states: [["y"]],
    warnings: [expect.stringContaining("f:5: this access can be to a number")],
  });
});

test.each([
  [
    "AArch64",
    "0:X1=x",
    "STR W0,[X1] ; LDRB W2,[X1]",
    'f:5: not modelled: mixed sizes, as "x" is accessed as 4 and as 1 bytes',
  ],
  ["AArch64", "0:X1=x", "LDR W0,[X1,#4]", "f:4: not modelled: an access at an offset"],
  ["AArch64", "0:X1=x; 0:X2=y; y=4", "LDR W3,[X2]; LDR W0,[X1,W3,SXTW]", "f:5: not modelled: an access at an offset"],
  ["RISCV", "0:x1=x; 0:x2=y", "blt x1,x2,L; nop; L:", "f:4: not modelled: this rests on arithmetic on an address"],
  ["AArch64", "", "L: CBZ W0,L", "f:4: a thread runs more than the limit of 500 instructions"],
  [
    "X86",
    "",
    Array.from({ length: 30 }, (_, n) => `CMP [x],$${n}; JE L${n}; NOP; L${n}:`).join("; "),
    "too many branches",
  ],
])("%s {%s} refuses what it cannot run (%#)", (dialect, initial, code, message) => {
  expect(() => run(dialect, initial, code, "")).toThrow(message);
});

test("candidates that explode stop at the limit", () => {
  const code = Array(6).fill("MOV [x],$1; MOV EAX,[x]; MOV [x],$2; MOV EBX,[x]").join(" | ");
  expect(() => run("X86", "", code, "", { limit: 5000 })).toThrow(
    "f: stopped at the limit of 5000 candidate executions",
  );
});
