import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import fc from "fast-check";
import { expect, test } from "vitest";
import { outcomesOf } from "../../src/check/outcomes.ts";
import { printLitmus } from "../../src/litmus/print.ts";
import { readLitmus } from "../../src/litmus/read.ts";
import { InputError } from "../../src/text/errors.ts";
import { ROOT } from "../support/run.ts";

const FOLDER = join(ROOT, "examples/litmus");
const EXAMPLES = readdirSync(FOLDER)
  .filter((file) => file.endsWith(".litmus"))
  .map((file) => readFileSync(join(FOLDER, file), "utf8"));
const tidied = (text) => printLitmus(readLitmus(text));
const one = (dialect, instruction, initial = "", closing = "") =>
  `${dialect} T\n{ ${initial} }\nP0;\n${instruction};\n${closing}`;

test("headers, comments, types, symbolic registers and every closing clause are read", () => {
  const text = `ppc Demo (alias) "a { in a description"
    Cycle=Rfe {Fre}
    (* a comment (* nested *) with { and ; *)
    { %p=x; int *q = &y; uint64_t y; [y]=0x10; P1:r1=q }
    P0            | P1  ; // a remark
    L: lwz r1,0(%p) | LD R2, 0 ( r1 ) ;
    /* nothing */ | lwz r3,0,%p
    locations [y; 1:r2;]
    filter 0:r1 != 3
    ~exists 0:r1=1 /\\ ~(x=2 \\/ true) ;
    <<
    show 0
    >>`;
  expect(tidied(text)).toBe(
    [
      "PPC Demo",
      '"a { in a description"',
      "{",
      " 0:r2=x;",
      " 1:r4=x;",
      " int* q=y; uint64_t y=16;",
      " 1:r1=q;",
      "}",
      " P0           | P1           ;",
      " L:           | ld r2,0(r1)  ;",
      " lwz r1,0(r2) | lwz r3,0(r4) ;",
      "locations [y; 1:r2;]",
      "filter (not (0:r1=3))",
      "~exists (0:r1=1 /\\ not ([x]=2 \\/ true))",
      "",
    ].join("\n"),
  );
});

test.each([
  ["X86_64", "lock; cmpxchgq %rcx,(x)", "lock cmpxchgq (x),%rcx"],
  ["X86_64", "xchg (x),%ebx", "xchgl %ebx,(x)"],
  ["X86_64", "mov (%rdi),%r8", "movq (%rdi),%r8"],
  ["X86_64", "mov $1,(%rdi)", "movl $1,(%rdi)"],
  ["X86_64", "incq (x)", "movq (x),%rax; addq $1,%rax; movq %rax,(x)"],
  ["X86", "xchg eax, [x]", "XCHG [x],EAX"],
  ["AArch64", "stadd w1, [x2, #0]", "LDADD W1,WZR,[X2]"],
  ["AArch64", "LDR W0,[X1],#4", "LDR W0,[X1]; ADD X1,X1,#4"],
  ["RISCV", "amoadd.w.aqrl zero,t0,(a0)", "amoadd.w.aq.rl x0,x5,0(x10)"],
  ["RISCV", "fence iorw, ow", "fence rw,w"],
  ["PPC", "subf r1,r2,r3", "sub r1,r3,r2"],
  ["ARM", "DMB SY", "DMB"],
])("in %s, `%s` is `%s`", (dialect, written, meant) => {
  expect(readLitmus(one(dialect, written)).threads).toEqual(readLitmus(one(dialect, meant)).threads);
});

test("line ends, a byte-order mark, tabs and letter case change nothing", () => {
  for (const text of EXAMPLES) {
    expect(tidied(`\uFEFF${text.replaceAll("\n", "\r\n").replaceAll(" | ", "\t|\t")}`)).toBe(tidied(text));
    expect(tidied(text.replace(/^\w+|exists|forall|movq|%rax|lwz|uint64_t/g, (word) => word.toUpperCase()))).toBe(
      tidied(text),
    );
  }
});

test.each([
  ["", "f:1: empty"],
  ["\n\nAArch46 T\n{}", 'f:3: unknown litmus dialect "AArch46"; did you mean "AArch64"?'],
  ["C T\n{}", "f:1: not modelled: the C dialect"],
  ["PPC\n{}", "f:1: the test needs a name"],
  ["PPC T\n\n{ x=1;\nP0;", "f:3: the initial state has no closing"],
  ["PPC T\n{}\nP0 | P2;", "f:3: expected the heading P1"],
  ["PPC T\n{}\nP0 | P1;\nsync | sync\nsync | sync;", "f:4: this row has 3 columns for 2 threads"],
  ["AArch64 T\nVariant=memtag\n{}\nP0;", 'f:2: not modelled: the variant "memtag"'],
  [one("AArch64", "LD1 V0.4S,[X1]"), "f:4: not modelled: vectors"],
  [one("AArch64", "TLBI VMALLE1"), "f:4: not modelled: page tables"],
  [one("AArch64", "NOP", "0:X1=PTE(x)"), "f:2: not modelled: page tables"],
  [one("AArch64", "NOP", "int t[2]={1,2}"), "f:2: not modelled: arrays"],
  [one("X86_64", "movb $1,(x)"), "f:4: not modelled: mixed sizes"],
  [one("X86_64", "movq %xmm0,%rax"), "f:4: not modelled: vectors"],
  [one("X86_64", "movq (x),%eax"), "f:4: the operands of"],
  [one("X86_64", "movq (x),%rxa"), "f:4: the operands of"],
  [one("X86_64", "movq 8,%rax"), "f:4: the operands of"],
  [one("ARM", "STREQ R0,[R1]"), "f:4: not modelled: predicated instructions"],
  [one("PPC", "lwsnyc"), 'f:4: unknown or unmodelled PPC instruction "lwsnyc"; did you mean "lwsync"?'],
  [one("PPC", "b Out"), 'f:4: unknown label "Out"'],
  [one("PPC", "L: nop;\nL:"), 'f:5: the label "L" is defined twice'],
  [one("PPC", "nop", "1:r1=x"), "f:2: there is no thread 1"],
  [one("PPC", "nop", "x=1;\nx=2"), "f:3: this place already has another initial value"],
  [one("PPC", "nop", "x=18446744073709551616"), "f:2: expected a number of up to 64 bits"],
  [one("PPC", "nop", "", "exists\n(0:r32=1)"), 'f:6: unknown or unmodelled PPC register "r32"'],
  [one("PPC", "nop", "", "exists (x=1"), "f:5: expected `)`, but nothing follows"],
  [one("PPC", "nop", "", "exists (x=1) y=2"), "f:5: expected the end of the test"],
  [one("PPC", "nop", "", `exists ${"(".repeat(9000)}`), "f:5: a condition nests deeper than the limit of 200"],
  [one("PPC", "nop;\n".repeat(2000)), "f:1004: a thread has more instructions than the limit of 1000"],
])("a fault is refused with its line and cause (%#)", (text, message) => {
  expect(() => readLitmus(text, "f")).toThrow(message);
});

test("a mangled test runs, or gives an error with a line", () => {
  const debris = fc.constantFrom(
    ...'|;:,(){}[]"%$#~=*-\n',
    "",
    "(*",
    "*)",
    "/\\",
    "exists",
    "P1",
    "99999999999999999999999",
    "constructor",
    "__proto__",
  );
  const edit = fc.tuple(fc.nat(10_000), fc.nat(12), fc.oneof(debris, fc.string({ unit: "binary", maxLength: 3 })));
  const mangled = fc
    .tuple(fc.constantFrom(...EXAMPLES), fc.array(edit, { minLength: 1, maxLength: 3 }))
    .map(([original, edits]) =>
      edits.reduce(
        (text, [at, cut, pasted]) => text.slice(0, at % text.length) + pasted + text.slice((at % text.length) + cut),
        original,
      ),
    );
  let refused = 0;
  fc.assert(
    fc.property(mangled, (text) => {
      try {
        outcomesOf(readLitmus(text, "f"));
      } catch (error) {
        expect(error).toBeInstanceOf(InputError);
        expect(error.message).toMatch(/^f:\d+: /);
        refused++;
      }
    }),
    { numRuns: 2000 },
  );
  expect(refused).toBeGreaterThan(700);
  expect(refused).toBeLessThan(1950);
});
