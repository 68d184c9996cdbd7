import { describe, expect, test } from "vitest";
import { cases, fenceText } from "./support.ts";

describe("weakly ordered stores get mfence itself on both sides", () => {
  const stores = [
    "movntiq %rax, z",
    "vmovntdq %ymm0, z",
    "movntps %xmm0, z",
    "maskmovdqu %xmm0, %xmm1",
    "movdiri %rax, z",
    "movdir64b (%rsi), %rdi",
    "enqcmd (%rsi), %rdi",
    "clzero",
  ];
  const between = Object.fromEntries(
    stores.map((store) => [store, `movl $1, x | +mfence | ${store} | +mfence | movl $1, y | mfence | ret`]),
  );
  cases("sc", "x86", between, { substitute: true });
  cases("tso", "x86", {
    "under a model that asks nothing else": "movl $1, x | +mfence | movnti %eax, z | +mfence | movl $1, y | ret",
    "two share the fence between them": "+mfence | movnti %eax, x | +mfence | movnti %eax, y | +mfence | ret",
    "a locked instruction is not enough": "lock incl x | +mfence | movnti %eax, z | +mfence | lock incl x | ret",
    "one in the code is": "mfence | movnti %eax, z | mfence | ret",
  });

  test("in race-free code too, whose stores stay before the unlock that follows", () => {
    const { text } = fenceText("movnti %eax, z\nret\n", "sc", "x86", { raceFree: ["all"] });
    expect(text).toMatch(/movnti %eax, z\n\tmfence\nret/);
  });
});

describe("what is unknown gets the full fence on both sides", () => {
  for (const up of ["sc", "tso"]) {
    cases(up, "x86", {
      [`bytes after a load, as ${up}`]:
        "mfence | movl y, %eax | +mfence | .byte 0x0f, 0xc3 | .byte 0x37 | +mfence | ret",
      [`a name, as ${up}`]: "mfence | movl y, %eax | +mfence | frob %rax | +mfence | nop | ret",
      [`bytes after a call, as ${up}`]: "mfence | call g | +mfence | .byte 0x0f, 0xc3, 0x37 | +mfence | ret",
    });
  }

  test("the warning claims no fence where there is none", () => {
    const [own, stronger] = ["x86", "tso"].map((up) => fenceText("nop\nfrob\nret\n", up, "x86"));
    expect([own.inserted, own.warnings[0].message]).toEqual([{}, expect.not.stringMatching(/fenced/)]);
    expect([stronger.inserted, stronger.warnings[0].message]).toEqual([{ mfence: 2 }, expect.stringMatching(/fenced/)]);
  });
});

describe("each word that control reaches is an instruction", () => {
  const [first, second] = ["0x90a40008", "0x90a60010"];
  cases("sc", "power", {
    "in a row": `.globl f | .type f, @function | f: | +sync | .long ${first} | +sync | .long ${second} | +sync | blr`,
    "after a call": `sync | bl g | nop | +sync | .long ${first} | +sync | blr`,
    "at a debugger's label": `nop | .LVL1: | +sync | .long ${first} | +sync | .LVL2: | .long ${second} | +sync | blr`,
    "as an expression": `nop | +sync | .long (36 << 26) + 8 | +sync | .long ${second} | +sync | blr`,
    "under an exported name": `.globl f | f: | +sync | .long ${first} | +sync | .long ${second} | +sync | blr`,
    "by a symbol": "nop | +sync | .long STW + 8 | +sync | .long STW + 16 | +sync | blr",
    "in halves": "nop | +sync | .short 8 | .short 0x90a4 | +sync | .byte 16, 0, 0xa6, 0x90 | +sync | blr",
    "with its prefix": `nop | +sync | .long 0x06000000 | .long ${first} | +sync | blr`,
    "but not a traceback table": "sync | bl abort | nop | .long 0 | .byte 0, 0, 0, 1",
    "nor what a call skips": "sync | bcl 20, 31, 1f | .long 5 | .long 6 | 1: | +sync | blr",
    "nor a table that is addressed": "sync | la 3, .LT@l(3) | sc | +sync | .LT: | .long 5 | .long 6 | +sync",
  });
  cases("x86", "aarch64", {
    ".inst": "nop | +dmb ish | .inst 0xb9000020 | +dmb ish | .word 0xb9000040 | +dmb ish | ret",
  });
  cases("sc", "riscv", {
    "of either length":
      "nop | +fence rw,rw | .half 0xc108 | +fence rw,rw | .half 0xa023 | .half 0x00a5 | +fence rw,rw | ret",
  });
  cases("sc", "x86", {
    "but not the data before the next function": "mfence | call abort | .p2align 4 | .long 7 | g: | +mfence | ret",
  });

  test.for([
    ["power", `nop\n.long ${first}, ${second}\nblr`],
    ["aarch64", "nop\n.inst 0xb9000020, 0xb9000040\nret"],
  ])("several in one directive are refused on %s", ([on, text]) => {
    expect(() => fenceText(text, "sc", on)).toThrow(/t.s:2: this \.\w+ holds several instructions/);
  });
});

describe("repeated accesses", () => {
  const triple = (name, operands) => ["p", "m", "e"].map((stage) => `${name}${stage} ${operands}`).join(" | ");
  const [copy, set] = [triple("cpy", "[x3]!, [x4]!, x5!"), triple("set", "[x3]!, x4!, x5")];
  cases("x86", "aarch64", {
    "a copy stays together": `dmb ish | ldr x0, [x1] | +dmb ishld | ${copy} | +dmb ish | stadd w0, [x1] | dmb ish | ret`,
    "so does a fill": `dmb ish | str x0, [x1] | +dmb ishst | ${set} | +dmb ishst | str x0, [x2] | dmb ish | ret`,
  });
  cases("sc", "riscv", {
    "vector accesses are accesses":
      "fence | vse32.v v1, (a0) | +fence w,r | vluxei32.v v2, (a1), v3 | vadd.vv v1, v1, v2 | fence | ret",
  });

  test("a copy counts once", () => {
    expect(fenceText(`${copy.replaceAll(" | ", "\n")}\nret\n`, "x86", "aarch64").accesses).toBe(2);
  });
});

describe("loads from read-only data", () => {
  const data = `
    .section .rodata.cst8,"aM",@progbits,8\n.LC0: .long 1\n.globl shared\nshared: .long 1
    .section .data.rel.ro.local,"aw"\nrelocated: .long 1
    .section .rodata.patched,"aw"\npatched: .long 1
    .section own,"a"\nmerged: .long 1
    .section .toc,"aw"\n.LT0: .long 1
    .section .rodata.part,"aw"\n.subsection 1\ninherited: .long 1
    .section .rodata\n.sect .data\nvariable: .long 1\n`;
  const readOnly = (on, load, options) => fenceText(`${load}\n${data}`, "sc", on, options).readOnly;

  test.for([
    ["x86", "movsd .LC0(%rip), %xmm0"],
    ["x86", "addl 4+.LC0(%rip), %eax"],
    ["x86", "movq relocated(%rip), %rax"],
    ["x86", "call *variable@GOTPCREL(%rip)"],
    ["aarch64", "ldr d0, [x0, #:lo12:.LC0]"],
    ["aarch64", "ldr x0, [x0, :got_lo12:variable]"],
    ["aarch64", "ldr x0, =0x123456789"],
    ["riscv", "fld fa0, .LC0, a5"],
    ["riscv", "la a0, variable"],
    ["riscv", ".Lhi: auipc a0, %pcrel_hi(.LC0)\nld a0, %pcrel_lo(.Lhi)(a0)"],
    ["power", "lfd 0, .LC0@toc@l(9)"],
    ["power", "ld 9, .LT0@toc@l(9)"],
    ["loongarch", "ld.d $a0, $a0, %got_pc_lo12(variable)"],
    ["loongarch", "fld.d $fa0, $a0, %pc_lo12(.LC0)"],
  ])("on %s, %j is one", ([on, load]) => {
    expect([readOnly(on, load), readOnly(on, load, { orderReadOnly: true })]).toEqual([1, 0]);
  });

  test.for([
    ["x86", "movl variable(%rip), %eax"],
    ["x86", "movl elsewhere(%rip), %eax"],
    ["x86", "movl shared(%rip), %eax"],
    ["x86", "movl patched(%rip), %eax"],
    ["x86", "movl inherited(%rip), %eax"],
    ["x86", "movl merged(%rip), %eax"],
    ["x86", "movl .LC0(,%rax,4), %eax"],
    ["x86", "movl .LC0-4(%rip), %eax"],
    ["x86", "movl %fs:.LC0(%rip), %eax"],
    ["aarch64", "ldr x0, [x0, :lo12:variable]"],
    ["riscv", ".Lhi: auipc a0, %pcrel_hi(variable)\nld a0, %pcrel_lo(.Lhi)(a0)"],
    ["power", "lwz 3, variable@toc@l(9)"],
    ["loongarch", "ld.d $a0, $a0, %pc_lo12(variable)"],
  ])("on %s, %j is not", ([on, load]) => expect(readOnly(on, load)).toBe(0));

  cases("sc", "x86", {
    "the fence waits for the next load":
      "mfence | movl $1, x | movq y@GOTPCREL(%rip), %rax | movl $1, x | +mfence | movl (%rax), %eax | ret",
  });

  test("the assumption is stated where it is used", () => {
    const stated = (load) =>
      fenceText(`${load}\n${data}`, "sc", "x86").assumptions.some((own) => /^Read-only/.test(own));
    expect([stated("movl .LC0(%rip), %eax"), stated("movl variable(%rip), %eax")]).toEqual([true, false]);
  });
});

describe("x86's full fence", () => {
  const LOCKED = "+lock notb -136(%rsp)";
  const pair = (fence) => `movl $1, x | ${fence} | movl y, %eax`;
  const after = (code, fence) => `mfence | ${code} | ${pair(fence)} | ret`;
  cases(
    "sc",
    "x86",
    {
      "is a locked instruction, with flags live": `mfence | cmpl $1, %eax | ${pair(LOCKED)} | sete %al | ret`,
      "in a frame of any size": after("subq %rax, %rsp | andq $-32, %rsp | leaq 8(%rsp), %rsp", LOCKED),
      "after the frame pointer restores the stack": after("movq %rsp, %rbp | leaq -16(%rbp), %rsp | leave", LOCKED),
      "but not after another value does": after("movq %rdi, %rbp | movq %rbp, %rsp", "+mfence"),
      "nor after a move": after("movq %rdi, %rsp", "+mfence"),
      "nor after an exchange": after("xchgq %rsp, %rdi", "+mfence"),
      "nor after a pop": after("popq %rsp", "+mfence"),
      "only from there on": `mfence | ${pair(LOCKED)} | movq %rdi, %rsp | ${pair("+mfence")} | ret`,
      "and round a loop": `mfence | 1: | ${pair("+mfence")} | movq %rdi, %rsp | jne 1b | ret`,
      "and into a function that is jumped to":
        "mfence | movq %rdi, %rsp | jmp g | .type g, @function | g: | +mfence | ret",
      "and into the cases of a switch": `mfence | movq %rdi, %rsp | jmp *%rax | .L5: | ${pair("+mfence")} | ret | .section .rodata | .quad .L5`,
      "nor where data lives below the red zone": after("movl -200(%rsp), %ecx", "+mfence"),
      "nor in 32-bit code": after("movl 4(%esp), %ecx", "+mfence"),
      "nor under .code32": after(".code32", "+mfence"),
    },
    { substitute: true },
  );

  test("is mfence on request, and for the smallest code", () => {
    const substituted = (options) => fenceText("movl $1, x\nret\n", "sc", "x86", options).substituted;
    expect([{}, { substitute: false }, { objective: "size" }].map(substituted)).toEqual([1, 0, 0]);
  });
});

describe("a split stack's prologue and its call stay as the linker expects", () => {
  const body = [".L1:", "movl y, %eax", "ret", ".L2:", "call __morestack", "ret", "jmp .L1"];
  test.for(["cmpq %fs:112, %rsp", "leaq -4096(%rsp), %r11\ncmpq %fs:112, %r11"])("%j", (prologue) => {
    const { text } = fenceText(["f:", prologue, "jb .L2", ...body, ""].join("\n"), "sc", "x86");
    expect(text.startsWith(`f:\n${prologue}\n`)).toBe(true);
    expect(text).toContain("call __morestack\nret\n");
  });
});

describe("so do Power's", () => {
  cases("sc", "power", {
    prologue: "f: | ld 0,-0x7040(13) | addi 12,1,-32 | nop | cmpld 7,12,0 | +sync | blr",
    call: "+sync | bl __morestack | ld 0,16(1) | mtlr 0 | blr",
  });
});

test.for([
  ["x86", "leaq 7(%rip), %rax\nret"],
  ["x86", "f: leaq f+7(%rip), %rax\nret"],
  ["riscv", "auipc t0, 0\nlw a0, 16(t0)\nret"],
])("on %s, an address that counts bytes of code gets a warning: %j", ([on, text]) => {
  expect(fenceText(text, "sc", on).warnings).toEqual([{ line: 1, message: expect.stringMatching(/counts bytes/) }]);
});

describe("x86 on LoongArch", () => {
  const FULL = "dbar 0x10";
  cases("x86", "loongarch", {
    "fences in the code count": `dbar 0 | st.d $a0, $a1, 0 | ld.w $a0, $a2, 0 | +${FULL} | vst $vr0, $a1, 0 | dbar 16 | ret`,
    "a far call stays together": `+${FULL} | pcaddu18i $ra, %call36(g) | jirl $ra, $ra, 0 | +${FULL} | jr $ra`,
    "an exclusive loop": `+${FULL} | .L1: | ll.w $a0, $a1, 0 | sc.w $a0, $a1, 0 | beqz $a0, .L1 | +${FULL} | b %plt(g)`,
  });
});

test.for([
  ["bcl 20,31,.+4\nmflr 3\nstw 4,0(5)\naddi 3,3,16\nblr", [/counts bytes/]],
  ["bcl 20,31,.+4\n1: mflr 3\naddi 3,3,2f-1b\n2: blr", []],
  [".globl f\nf: .long 0x90a30000\n.long 0x4e800020", [/taken for data/]],
  [".globl f\n.type f, @object\nf: .long 0x90a30000\n.long 0x4e800020", []],
  [".data\n.globl f\nf: .long 0x90a30000", []],
])("what may be code that fences cannot keep right gets a warning: %j", ([text, expected]) => {
  const messages = fenceText(`${text}\n`, "sc", "power").warnings.map(({ message }) => message);
  expect(messages).toEqual(expected.map((pattern) => expect.stringMatching(pattern)));
});
